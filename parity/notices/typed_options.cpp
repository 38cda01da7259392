#include <fmt/core.h>

#include <utility>

#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/notices/causes.hpp"
#include "parity/options/cups_options.hpp"
#include "parity/options/vendor_features.hpp"

namespace winppd {
namespace {

Choices choices_of(const JobCase& job) {
  return choices_of_job(job.ppd, options_text(job.options.to_send()));
}

// The installed options that forbid `wanted`, and the first others of their features that allow it.
struct Lack {
  List reasons;
  OptionValues to_install;
};

Lack lack_of(const Model& ppd, const Installed& installed, Choices choices, Choice wanted) {
  Lack lack;
  choices[wanted.feature] = wanted.option;
  for (const auto reason : installed.units_against(choices, wanted)) {
    const Feature& unit = ppd.features()[reason.feature];
    lack.reasons.push_back(choices_text(ppd, {reason}));
    for (auto& chosen = choices[reason.feature] = 0; chosen < unit.options.size(); ++chosen) {
      if (is_off(unit.options[chosen].keyword) ||
          std::ranges::count(installed.against(choices, wanted), reason.feature, &Choice::feature) > 0)
        continue;
      lack.to_install.emplace(unit.keyword, unit.options[chosen].keyword);
      break;
    }
    if (choices[reason.feature] == unit.options.size()) choices[reason.feature] = reason.option;
  }
  return lack;
}

std::string needs_text(const Lack& lack) {
  return fmt::format("is not allowed with {}, which is what the queue has installed",
                     join(lack.reasons, " and "));
}

constexpr std::string_view kCheckHardware = " Name the unit that the printer really has.";

Notice notice_of(const JobCase& job, const Installed& installed, const IdleOption& idle) {
  const auto typed = fmt::format("{}={}", idle.name, idle.value);
  if (idle.choices.empty())
    return {.topic = meaning_of(idle.name).topic,
            .sentence = fmt::format("{} does nothing{}.", typed, idle.why),
            .is_final = true};
  Notice notice{meaning_of(idle.name).topic};
  if (!Request{idle.name}.kind().empty() || idle.name == kFinishings)
    notice.remedies.emplace_back();
  else
    notice.topic = meaning_of(job.ppd.key(idle.choices.front()).keyword).topic;
  const Lack lack = lack_of(job.ppd, installed, choices_of(job), idle.choices.front());
  notice.sentence =
      fmt::format("{} does nothing. This printer needs {}", typed, choices_text(job.ppd, idle.choices));
  notice.sentence +=
      lack.reasons.empty() ? "." : fmt::format(", and that {}.{}", needs_text(lack), kCheckHardware);
  if (!notice.remedies.empty()) notice.remedies.front().options = lack.to_install;
  if (idle.name == kColourMode) notice.remedies.push_back({Remedy::Way::Fix, {{kColourMode, "color"}}});
  notice.remedies.push_back({Remedy::Way::JobOption});
  for (const Choice choice : idle.choices)
    notice.remedies.back().options.emplace(job.ppd.key(choice).keyword, job.ppd.key(choice).option);
  return notice;
}

// A default that the hardware does not allow gives way. Only for what a job asks for is the hardware in
// doubt.
std::vector<Remedy> other_defaults(const Model& ppd, const Installed& installed, const Choices& choices,
                                   const Feature& feature) {
  for (Choice other{ppd.index_of(feature), 0}; other.option < feature.options.size(); ++other.option) {
    if (installed.against(choices, other).empty())
      return {{Remedy::Way::Fix, {{std::string(feature.keyword), std::string(ppd.option(other).keyword)}}}};
  }
  return {};
}

void add_conflicts(const JobCase& job, const Installed& installed, std::vector<Notice>& notices) {
  const Choices choices = choices_of(job);
  const Choices defaults = job.ppd.defaults();
  for (const auto& feature : job.ppd.features()) {
    const Choice choice{job.ppd.index_of(feature), choices[job.ppd.index_of(feature)]};
    if (feature.is_installable || choice.option == kNoOption) continue;
    const auto topic = meaning_of(feature.keyword).topic;
    const bool is_asked_for = choice.option != defaults[choice.feature];
    if (!is_asked_for &&
        (topic == Topic::None || std::ranges::count(job.differences, topic, causes::topic_of) == 0))
      continue;
    const Lack lack = lack_of(job.ppd, installed, choices, choice);
    if (lack.reasons.empty()) continue;
    const bool lacks_a_unit = std::ranges::any_of(installed.units_against(choices, choice), [&](Choice unit) {
      return is_off(job.ppd.option(unit).keyword);
    });
    Notice notice{topic, fmt::format("{} {}.", choices_text(job.ppd, {choice}), needs_text(lack))};
    if (is_asked_for || lacks_a_unit) {
      notice.sentence += kCheckHardware;
      if (!lack.to_install.empty()) notice.remedies = {{Remedy::Way::Fix, lack.to_install}};
    }
    if (!is_asked_for)
      std::ranges::move(other_defaults(job.ppd, installed, choices, feature),
                        std::back_inserter(notice.remedies));
    notices.push_back(std::move(notice));
  }
}

// Only what is listed here shows in the two jobs that are compared.
bool is_compared(const JobCase& job, const std::string& name) {
  if (is_one_of(name, {"output-bin", "media-col", "page-delivery"})) return job.options.is_mapped();
  return !is_standard_option(name) ||
         starts_with_one_of(lower_case(name), {"winppd-", "job-", "ap_firstpage_"}) ||
         is_one_of(lower_case(name),
                   {"collate", "copies", "finishings", "landscape", "mirror", "multiple-document-handling",
                    "number-up", "number-up-layout", "orientation-requested", "output-order", "outputorder",
                    "print-color-mode", "print-quality", "document-format", "pdftops-renderer"});
}

class IdleFinder {
 public:
  IdleFinder(const Model& ppd, const TrialOptions& options)
      : ppd_(ppd),
        options_(options),
        vendors_(ppd),
        choices_(choices_of_job(ppd, options_text(options.to_send()))) {}

  void look_at(const std::string& name, const std::string& value) {
    const auto listed = replace_all(value, ",", "\n");
    if (is_one_of(name, {kSides, kColourMode, kFinishings})) {
      for (const auto part : lines_of(listed)) look_at(Request::parse(fmt::format("{}={}", name, part)));
    } else if (is_one_of(name, {"media-source", "media-type"})) {
      idle.push_back({name, value, medium_meant(value), ", as CUPS reads it only inside media-col"});
      if (value == "manual" && ppd_.fact("ManualFeed", "True"))
        idle.back().why += ". This printer needs ManualFeed=True";
    } else if (name == "media-col") {
      look_at_members(value);
    } else if (name == "output-bin") {
      if (options_.is_mapped() && options_.find("OutputBin") == nullptr)
        idle.push_back({name, value, {}, std::string(kSelectsNothing)});
    } else if (name == "print-quality") {
      if (ppd_.find("cupsPrintQuality") == nullptr && value != "4" &&
          !contains(ppd_.document().untouched, "preset.quality high"))
        idle.push_back({name, value, {}, std::string(kSelectsNothing)});
    } else if (!(name == "media" && look_at_trays(listed)) && selects_nothing(ppd_, name, value)) {
      idle.push_back({name, value, {}, std::string(kSelectsNothing)});
    }
  }

  std::vector<IdleOption> idle;

 private:
  static constexpr std::string_view kSelectsNothing = ", as it selects no option of this PPD";

  void look_at(const Request& request) {
    if (is_one_of(request.value, {"3", "auto"}) || vendors_.is_met(choices_, request) ||
        (request.name == kFinishings && !vendors_.selected_by(request).empty()) ||
        (request.name == kColourMode && !ppd_.reading().library().fields().color_device))
      return;
    auto answer = vendors_.find(request);
    IdleOption one{request.name, request.value, answer.choices, std::string(kSelectsNothing)};
    if (answer.kind == VendorFeatures::Answer::Kind::SendsNothing) {
      one.why = fmt::format(", as the PPD's choice {} sends the printer nothing",
                            choices_text(ppd_, std::exchange(one.choices, {})));
    } else if (answer.choices.empty() && !vendors_.selected_by(request).empty()) {
      return;
    } else if (const auto guesses = vendors_.could_be_meant(request);
               answer.choices.empty() && !guesses.empty()) {
      List names;
      for (const Feature* feature : guesses) {
        for (const auto& option : feature->options) {
          if (!is_off(option.keyword))
            names.push_back(fmt::format("{}={}", feature->keyword, option.keyword));
        }
      }
      one.why = fmt::format(". If one of {} does it, say so with `winppd fix --map '{}:OPTION=CHOICE'`",
                            abbreviate(join(names, ", "), 300), request.text());
    }
    if (one.choices.empty() && request.value == "monochrome")
      one.why += ". CUPS draws a PDF in grey all the same, but PostScript stays in colour";
    idle.push_back(std::move(one));
  }

  [[nodiscard]] std::vector<Choice> medium_called(std::string_view keyword) const {
    auto choices = choices_for(ppd_, job_option("media", keyword));
    std::erase_if(choices, [&](Choice choice) { return ppd_.key(choice).keyword == "PageSize"; });
    return choices;
  }

  // A tray for manual feed often has only a label that says so.
  [[nodiscard]] std::vector<Choice> medium_meant(std::string_view keyword) const {
    auto called = medium_called(keyword);
    const Feature* trays = ppd_.find("InputSlot");
    if (!called.empty() || keyword != "manual" || trays == nullptr || ppd_.fact("ManualFeed", "True"))
      return called;
    const auto manual = std::ranges::find_if(trays->options, [](const Option& tray) {
      return tray.label != nullptr && contains(lower_case(tray.label->translation), "manual");
    });
    if (manual == trays->options.end()) return {};
    return {{ppd_.index_of(*trays), static_cast<std::size_t>(manual - trays->options.begin())}};
  }

  void look_at_members(const std::string& collection) {
    for (const JobOptions members(collection); const auto& member : members.all()) {
      if (is_one_of(member.name, {"media-source", "media-type"}) && medium_called(member.value).empty())
        idle.push_back({member.name, member.value, {}, std::string(kSelectsNothing)});
    }
  }

  // Answers whether a word of `media` names a tray.
  bool look_at_trays(std::string_view listed) {
    bool names_one = false;
    for (const auto word : lines_of(listed)) {
      const auto tray = ppd_.find_choice("InputSlot", word);
      if (!tray || ppd_.find_choice("PageSize", word) || ppd_.find_choice("MediaType", word)) continue;
      names_one = true;
      if (choices_[tray->feature] != tray->option) idle.push_back({"media", std::string(word), {*tray}});
    }
    return names_one;
  }

  const Model& ppd_;
  const TrialOptions& options_;
  VendorFeatures vendors_;
  Choices choices_;
};

}  // namespace

std::vector<IdleOption> idle_options(const Model& ppd, const TrialOptions& options) {
  std::optional<IdleFinder> finder;
  for (const auto& [name, value, origin] : options.all()) {
    if (origin == TrialOption::Origin::Typed)
      (finder ? *finder : finder.emplace(ppd, options)).look_at(name, value);
  }
  return finder ? std::move(finder->idle) : std::vector<IdleOption>();
}

std::vector<Notice> causes::typed_options(const JobCase& job) {
  const Installed installed(job.ppd);
  std::vector<Notice> notices;
  for (const auto& idle : job.idle) notices.push_back(notice_of(job, installed, idle));
  add_conflicts(job, installed, notices);
  for (const auto& [name, value, origin] : job.options.all()) {
    if (origin == TrialOption::Origin::Typed && !is_compared(job, name) && job.ppd.find(name) == nullptr)
      notices.push_back({.topic = Topic::None,
                         .sentence = fmt::format("winppd cannot tell whether {}={} takes effect, as that "
                                                 "does not show in the parts of a job that it compares.",
                                                 name, value),
                         .is_final = true});
  }
  return notices;
}

}  // namespace winppd
