#include "parity/jobs/verify_job.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <utility>

#include "attrs/model/driver_features.hpp"
#include "attrs/model/forms.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/misreading.hpp"
#include "filter/postscript.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {
namespace {

// The entry itself if Windows misreads it, or the one before it whose value runs on over it.
const Entry* mistake_over(const Document& document, const Entry& entry) {
  const Entry* running_on = nullptr;
  for (const auto& other : document.entries) {
    if (&other == &entry) return entry.misreading != Misreading::None ? &entry : running_on;
    if (other.quoted) running_on = other.misreading == Misreading::RunsOn ? &other : nullptr;
  }
  return nullptr;
}

class Verifier {
 public:
  Verifier(const DeviceControl& job, const Model& ppd) : job_(job), ppd_(ppd) {}

  std::vector<Verdict> run() && {
    check_target_device();
    check_wrapper();
    check_timeouts();
    check_error_handler();
    check_features();
    check_order();
    check_turn();
    job_.page_sizes().empty() ? check_margins_of_any_size() : check_bounding_boxes();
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

  // Where Windows misreads the PPD, what was meant is no measure of its job.
  void excuse_if_misread(const Entry* entry) {
    if (is_cups_job() || entry == nullptr || verdicts_.back().result != Verdict::Result::Differs) return;
    const Entry* mistake = mistake_over(ppd_.document(), *entry);
    if (mistake == nullptr) return;
    verdicts_.back() = {
        Verdict::Result::Unchecked, verdicts_.back().subject,
        fmt::format("line {} of the PPD has a mistake, and Windows {}; `winppd align` mends it",
                    mistake->line, misreading_text(mistake->misreading))};
  }

  void check_target_device() {
    const auto expected = target_device(ppd_);
    if (expected.empty()) return skip("TargetDevice", "the PPD has no *Product or *PSVersion");
    const auto found = job_.setting("target device", "absent");
    judge(words(found) == words(expected) || found == comment_text(expected), "TargetDevice", expected,
          found);
  }

  [[nodiscard]] std::set<std::string> wrapper_lines_sent() const {
    std::set<std::string> sent;
    for (const auto& piece : job_.pieces) {
      if (piece.part != Part::Pjl && piece.part != Part::Ticket) continue;
      sent.insert(comparable_line(piece));
      // An option with no line end runs into the next line.
      if (const auto at = piece.value.rfind("@PJL"); at != std::string::npos)
        sent.insert(comparable_line({Part::Pjl, piece.place, "", piece.value.substr(at)}));
    }
    return sent;
  }

  // The job may have more lines than the PPD's: a vendor's plug-in adds its own.
  void check_wrapper() {
    const auto sent = wrapper_lines_sent();
    for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"}) {
      List lines;
      List missing;
      for (const auto& piece : wrapper_pieces(
               is_cups_job() ? wrapper_text(ppd_, keyword) : windows_wrapper(ppd_, keyword), Place::Before)) {
        const auto line = comparable_line(piece);
        if (line.empty()) continue;
        lines.push_back(piece.value);
        if (std::ranges::none_of(sent, [&](const std::string& text) {
              return text == line || text.starts_with(line + " ") || text.ends_with("%" + line);
            }))
          missing.push_back(piece.value);
      }
      if (lines.empty()) continue;
      if (!missing.empty() && job_.is_eps) {
        skip(name_of({keyword}), "an EPS file often has no wrapper, or part of one");
      } else {
        judge(missing.empty(), name_of({keyword}), join(missing.empty() ? lines : missing, "\n"),
              missing.empty() ? join(lines, "\n") : "absent");
      }
    }
  }

  void check_timeouts() {
    for (const auto& feature : {kJobTimeout, kWaitTimeout}) {
      const std::string name(feature.keyword.substr(1));
      if (job_.is_eps && job_.setting(name).empty()) {
        skip(name, "in EPS mode Windows sets no timeouts");
      } else {
        compare(name, std::get<std::string>(initial_option(ppd_, feature).data),
                job_.setting(name, "absent"));
      }
    }
  }

  void check_error_handler() {
    const bool present = job_.setting("error handler") == "yes";
    if (!present && !is_cups_job() && (job_.is_eps || !ppd_.fact("PrintPSErrors")))
      return skip("error handler", "the job has none, which is a setting in Windows' dialog");
    compare("error handler", data_of<bool>({ppd_}, "PrintPSErrors") ? "present" : "absent",
            present ? "present" : "absent");
  }

  void check_turn() {
    if (job_.setting("orientation") != "landscape") return;
    const auto turn = job_.setting("landscape turn");
    if (turn.empty()) return skip("landscape direction", "the job does not show which way it turns");
    compare("landscape direction", data_of<std::string>({ppd_}, "LandscapeOrientation"),
            turn == "+90" ? "Plus90" : "Minus90");
    excuse_if_misread(ppd_.fact("LandscapeOrientation").entry);
    if (verdicts_.back().result == Verdict::Result::Differs && !is_cups_job())
      skip("rotated landscape", "that setting of Windows' dialog would turn the pages this way too");
  }

  // CUPS labels all patches as one, numbered 1, and joins them as they are.
  void check_patches() {
    std::string expected;
    std::string found;
    if (is_cups_job()) {
      for (const auto& patch : ppd_.all_facts("JobPatchFile")) expected.append(patch.value) += '\n';
    } else {
      for (const auto& patch : windows_patches(ppd_)) expected.append(patch.code) += '\n';
    }
    for (const auto& piece : job_.pieces) {
      if (piece.part == Part::Patch) found += piece.code;
    }
    if (found.empty() && !trim(expected).empty())
      return skip("*JobPatchFile", "the job has no block with that name");
    if (!found.empty())
      judge(words(found) == words(expected), "*JobPatchFile", std::string(trim(expected)),
            std::string(trim(found)));
  }

  [[nodiscard]] std::string text_of(const Fact& code) const {
    const bool cups_decodes = is_cups_job() && ppd_.document().is_jcl(*code.entry);
    return std::string(
        trim(with_lf_line_ends(cups_decodes ? decode_hex(code.value) : Model::invocation(code))));
  }

  void check_features() {
    check_patches();
    std::set<std::string> seen;
    std::set<std::string_view> keywords;
    for (const auto& sent : job_.pieces) {
      if (sent.part != Part::Feature) continue;
      keywords.insert(sent.name);
      const auto subject = name_of({sent.name, sent.value});
      if (seen.insert(subject + '\n' + sent.code).second) check_code(subject, sent);
    }
    for (const Entry* option : options_sent(job_, ppd_)) {
      if (!keywords.insert(option->keyword).second) continue;
      const auto code = text_of(ppd_.reading().fact(*option));
      compare(name_of(key_of(*option)), code, code);
    }
    List unsent;
    for (const auto& feature : ppd_.features()) {
      if (!keywords.contains(feature.keyword) && !feature.is_installable &&
          !is_only_listed(feature.keyword) && !feature.keyword.starts_with(kCarrierFeature))
        unsent.emplace_back(feature.keyword);
    }
    if (!unsent.empty()) skip("other features", "the job has no code for " + join(unsent, ", "));
  }

  void check_code(const std::string& subject, const Piece& sent) {
    if (sent.value == kFormTrayOption)
      return skip(subject, "the tray comes from Windows' form-to-tray table");
    const Fact code = code_of(sent, ppd_);
    // Windows sends an empty block for an option that has no entry of its own.
    const auto choice = sent.name == "CustomPageSize" ? ppd_.find_choice("PageSize", sent.name)
                                                      : ppd_.find_choice(sent.name, sent.value);
    if (choice && !ppd_.option(*choice).code && (sent.name == "CustomPageSize" || trim(sent.code).empty()))
      return compare(subject, "", "");
    if (!code) return judge(false, subject, "no such option in the PPD", std::string(trim(sent.code)));
    const auto expected = text_of(code);
    // Parameters stand before custom code.
    const bool partial = !ppd_.document().is_option(*code.entry);
    judge(partial ? contains(sent.code, expected) : trim(sent.code) == expected, subject, expected,
          std::string(trim(sent.code)));
    excuse_if_misread(code.entry);
  }

  [[nodiscard]] const Order* order_of(const Piece& sent) const {
    const Order* order = ppd_.order(sent.name, original_name(sent.value));
    return order != nullptr ? order : ppd_.order(sent.name == "CustomPageSize" ? "PageSize" : sent.name);
  }

  [[nodiscard]] bool is_cups_job() const { return job_.through_cups; }

  void check_order() {
    std::size_t ascending = 0;
    bool split_by_section = false;
    const Order* previous = nullptr;
    std::pair<Place, std::size_t> section;
    for (const auto& sent : job_.pieces) {
      if (sent.part != Part::Feature) continue;
      if (std::exchange(section, {sent.place, sent.page}) != std::pair(sent.place, sent.page))
        previous = nullptr;
      const Order* order = order_of(sent);
      const Order* before = order != nullptr ? std::exchange(previous, order) : nullptr;
      if (before == nullptr) continue;
      if (order->number() >= before->number()) {
        ++ascending;
      } else if (is_cups_job() && order->section != before->section) {
        split_by_section = true;
      } else {
        judge(false, "feature order",
              fmt::format("{} ({}) before {} ({})", name_of(order->target), order->number(),
                          name_of(before->target), before->number()),
              "the reverse");
        excuse_if_misread(order->entry);
        return excuse_if_misread(before->entry);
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

  // Left, bottom, right and top, in points.
  using Area = std::array<double, 4>;
  static constexpr double kPoints = 72.0 / 25'400;

  [[nodiscard]] std::optional<Area> area_of(std::string_view size) const {
    const auto choice = ppd_.find_choice("PageSize", original_name(size));
    if (!choice || size == "CustomPageSize") return std::nullopt;
    const auto area = data_of<Rect>({ppd_, ppd_.find("PageSize"), &ppd_.option(*choice)}, "ImageableArea");
    return Area{area.left * kPoints, area.bottom * kPoints, area.right * kPoints, area.top * kPoints};
  }

  // A size that is labelled as one of Windows' forms is cut to that form, from its top left corner.
  [[nodiscard]] Area within_form(std::string_view size, Area area) const {
    const Item item{ppd_, ppd_.find("PageSize"),
                    &ppd_.option(*ppd_.find_choice("PageSize", original_name(size)))};
    if (const auto form = built_in_form(data_of<Unicode>(item, "DisplayName").utf8)) {
      area[1] = std::max(area[1], (data_of<Size>(item, "PaperDimension").cy - form->cy) * kPoints);
      area[2] = std::min(area[2], form->cx * kPoints);
    }
    return area;
  }

  // The corner that is top left once the page is turned.
  [[nodiscard]] std::array<std::size_t, 2> corner() const {
    const auto turn = job_.setting("orientation") == "landscape" ? job_.setting("landscape turn") : "";
    return {turn == "-90" ? 2U : 0U, turn == "+90" ? 1U : 3U};
  }

  [[nodiscard]] bool has_origin_of(const Area& area) const {
    const bool is_mirrored = job_.setting("mirrored") == "yes";
    // A turned page starts from the edge of Windows' form, which may be a millimetre off the PPD's sheet.
    const double tolerance = job_.setting("orientation") == "landscape" || is_mirrored ? 2.9 : 0.02;
    const auto is_at = [&](std::size_t axis) {
      const auto near = [&](std::size_t edge) {
        return std::abs(job_.origin->at(axis) - area.at(edge)) < tolerance;
      };
      return near(corner().at(axis)) || (is_mirrored && near(corner().at(axis) ^ 2U));
    };
    // Older drivers give the upright sheet's corner on a turned page too.
    const bool is_upright =
        std::abs(job_.origin->at(0) - area[0]) < 0.02 && std::abs(job_.origin->at(1) - area[3]) < 0.02;
    return is_upright || (is_at(0) && is_at(1));
  }

  [[nodiscard]] std::string corner_text(double x, double y) const {
    return fmt::format("{} {:.0f}, {} {:.0f}", corner()[0] == 0 ? "left" : "right", x,
                       corner()[1] == 3 ? "top" : "bottom", y);
  }

  [[nodiscard]] std::string origin_text() const {
    return corner_text(job_.origin->at(0), job_.origin->at(1));
  }

  // Windows gives the upright sheet's box on a landscape job too.
  static std::string box_of(const Area& area) {
    return fmt::format("{:.0f} {:.0f} {:.0f} {:.0f}", area[0], area[1], area[2], area[3]);
  }

  void check_margins_of_any_size() {
    const auto box = job_.setting("bounding box");
    const Feature* sizes = ppd_.find("PageSize");
    if (sizes == nullptr || is_cups_job() || (!job_.origin && box.empty()))
      return skip("margins", "the job selects no page size, and shows no margins");
    const auto found = job_.origin ? origin_text() : box;
    for (const auto& size : sizes->options) {
      const auto area = area_of(size.keyword);
      if (area &&
          (job_.origin ? has_origin_of(*area) : contains(", " + box + ",", ", " + box_of(*area) + ",")))
        return compare("margins", fmt::format("{}, as {} has", found, size.keyword),
                       fmt::format("{}, as {} has", found, size.keyword));
    }
    if (!job_.origin && job_.is_eps) return skip("margins", "an EPS file's box is often edited");
    compare("margins", "those of one of its page sizes", found);
  }

  void check_bounding_boxes() {
    const std::string subject = "bounding box";
    const auto sizes = job_.page_sizes();
    if (sizes.size() != 1) return skip(subject, "the job mixes page sizes");
    auto area = area_of(sizes.front());
    if (!area) return skip(subject, fmt::format("the PPD has no *ImageableArea for {}", sizes.front()));
    if (const Area cut = within_form(sizes.front(), *area);
        !is_cups_job() && job_.setting(subject) == box_of(cut))
      area = cut;
    if (job_.origin)
      judge(has_origin_of(*area), "margins", corner_text(area->at(corner()[0]), area->at(corner()[1])),
            origin_text());
    const auto found = job_.setting(subject);
    if (found.empty()) return skip(subject, "the job has none");
    if (found != box_of(*area) && is_cups_job())
      return skip(subject, "in a CUPS job it comes from the document, not from the PPD");
    if (found != box_of(*area) && job_.origin && has_origin_of(*area))
      return skip(subject, "it contradicts the job's own margins, so it was edited");
    compare(subject, box_of(*area), found);
  }

  const DeviceControl& job_;
  const Model& ppd_;
  std::vector<Verdict> verdicts_;
};

}  // namespace

std::vector<Verdict> verify_job(const DeviceControl& job, const Model& ppd) {
  return Verifier(job, ppd).run();
}

}  // namespace winppd
