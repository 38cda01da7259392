#include "parity/jobs/verify_job.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "attrs/model/driver_features.hpp"
#include "attrs/model/rules.hpp"

#include "filter/postscript.hpp"

namespace winppd {
namespace {

class Verifier {
 public:
  Verifier(const CapturedJob& job, const Model& ppd) : job_(job), ppd_(ppd) {}

  std::vector<Verdict> run() && {
    check_target_device();
    for (const auto& feature : {kJobTimeout, kWaitTimeout}) {
      const std::string name(feature.keyword.substr(1));
      const auto set = job_.timeouts.find(name);
      compare(name, std::get<std::string>(initial_option(ppd_, feature).data),
              set != job_.timeouts.end() ? set->second : "absent");
    }
    compare("error handler", data_of<bool>({ppd_}, "PrintPSErrors") ? "present" : "absent",
            job_.error_handler ? "present" : "absent");
    check_features();
    check_order();
    check_bounding_boxes();
    return std::move(verdicts_);
  }

 private:
  void judge(bool matches, std::string subject, std::string expected, std::string found) {
    verdicts_.push_back({matches ? Verdict::Result::Matched : Verdict::Result::Differs, std::move(subject),
                         std::move(expected), std::move(found)});
  }
  void compare(std::string subject, const std::string& expected, const std::string& found) {
    judge(expected == found, std::move(subject), expected, found);
  }
  void skip(std::string subject, std::string reason) {
    verdicts_.push_back({Verdict::Result::Unchecked, std::move(subject), std::move(reason)});
  }

  void check_target_device() {
    const auto expected = target_device(ppd_);
    if (expected.empty()) return skip("TargetDevice", "the PPD has no *Product or *PSVersion");
    const auto found = job_.target_device.value_or("absent");
    judge(words(found) == words(expected) || found == comment_text(expected), "TargetDevice", expected,
          found);
  }

  [[nodiscard]] Fact code_of(const SentFeature& sent) const {
    const auto name = original_name(sent.option);
    const Feature* feature = ppd_.find(sent.keyword);
    const Option* option = feature != nullptr ? feature->find(name) : nullptr;
    return option != nullptr && option->code ? option->code : ppd_.fact(sent.keyword, name);
  }

  [[nodiscard]] std::string text_of(const Fact& code) const {
    return std::string(trim(with_lf_line_ends(ppd_.invocation(code))));
  }

  void check_features() {
    std::set<std::string> seen;
    std::set<std::string_view> keywords;
    for (const auto& section : job_.sections) {
      for (const auto& sent : section) {
        keywords.insert(sent.keyword);
        const auto subject = name_of({sent.keyword, sent.option});
        if (seen.insert(subject + '\n' + sent.code).second) check_code(subject, sent);
      }
    }
    List unsent;
    for (const auto& feature : ppd_.features()) {
      if (keywords.contains(feature.keyword) || feature.installable != nullptr ||
          feature.keyword == "PageRegion")
        continue;
      if (!check_jcl(feature)) unsent.emplace_back(feature.keyword);
    }
    if (!unsent.empty()) skip("other features", "the job has no code for " + join(unsent, ", "));
  }

  void check_code(const std::string& subject, const SentFeature& sent) {
    if (sent.option == kFormTrayOption)
      return skip(subject, "the tray comes from Windows' form-to-tray table");
    const Fact code = code_of(sent);
    if (!code) return judge(false, subject, "no such option in the PPD", std::string(trim(sent.code)));
    const auto expected = text_of(code);
    // Parameters stand before custom code, and patches are sent together.
    const bool partial = !ppd_.document().is_option(*code.entry);
    judge(partial ? contains(sent.code, expected) : trim(sent.code) == expected, subject, expected,
          std::string(trim(sent.code)));
  }

  // PJL has no comments around it, so the most that can be said is which option's lines are there.
  bool check_jcl(const Feature& feature) {
    const auto sent = std::ranges::find_if(feature.options, [&](const Option& option) {
      if (!option.code || !ppd_.document().is_jcl(*option.code.entry)) return false;
      const auto code = text_of(option.code);
      return !code.empty() && contains(join(job_.pjl, "\n") + '\n', code + '\n');
    });
    if (sent == feature.options.end()) return false;
    judge(true, name_of({feature.keyword, sent->keyword}), text_of(sent->code), text_of(sent->code));
    return true;
  }

  [[nodiscard]] const Order* order_of(const SentFeature& sent) const {
    const Order* order = ppd_.order(sent.keyword, original_name(sent.option));
    if (order == nullptr) order = ppd_.order(sent.keyword);
    return order;
  }

  [[nodiscard]] bool is_cups_job() const { return job_.through_cups; }

  void check_order() {
    std::size_t ascending = 0;
    bool split_by_section = false;
    for (const auto& section : job_.sections) {
      const Order* previous = nullptr;
      for (const auto& sent : section) {
        const Order* order = order_of(sent);
        const Order* before = order != nullptr ? std::exchange(previous, order) : nullptr;
        if (before == nullptr) continue;
        if (order->value.truncated() >= before->value.truncated()) {
          ++ascending;
        } else if (is_cups_job() && order->section != before->section) {
          split_by_section = true;
        } else {
          return judge(false, "feature order",
                       fmt::format("{} ({}) before {} ({})", name_of(order->target), order->value.truncated(),
                                   name_of(before->target), before->value.truncated()),
                       "the reverse");
        }
      }
    }
    if (ascending == 0) {
      skip("feature order", "no two features that the PPD orders stand together");
    } else {
      judge(true, "feature order", "ascending", split_by_section ? "ascending in each section" : "ascending");
    }
    if (split_by_section)
      skip("order across sections",
           "CUPS sends one section after another; see section-order in `winppd parity`");
  }

  void check_bounding_boxes() {
    const std::string subject = "bounding box";
    if (job_.bounding_boxes.empty()) return skip(subject, "the job has none");
    const auto sizes = job_.page_sizes();
    if (sizes.size() != 1)
      return skip(subject, sizes.empty() ? "the job selects no page size" : "the job mixes page sizes");
    const auto size = original_name(sizes.front());
    const auto area = rules::imageable_points(ppd_.fact("ImageableArea", size));
    if (!area) return skip(subject, fmt::format("the PPD has no *ImageableArea for {}", size));

    // Windows gives the upright sheet's box on a landscape job too.
    const auto [left, bottom, right, top] = *area;
    const auto expected = fmt::format("{} {} {} {}", left, bottom, right, top);
    const bool matches = job_.bounding_boxes == List{expected};
    if (!matches && is_cups_job())
      return skip(subject, "in a CUPS job it comes from the document, not from the PPD");
    judge(matches, subject, expected, join(job_.bounding_boxes, ", "));
  }

  const CapturedJob& job_;
  const Model& ppd_;
  std::vector<Verdict> verdicts_;
};

}  // namespace

std::vector<Verdict> verify_job(const CapturedJob& job, const Model& ppd) { return Verifier(job, ppd).run(); }

}  // namespace winppd
