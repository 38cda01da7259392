#include <fmt/core.h>

#include "attrs/model/selection.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/standard_options.hpp"
#include "parity/jobs/vendor_features.hpp"
#include "parity/notices/causes.hpp"

namespace winppd {
namespace {

Choices choices_of(const JobCase& job) {
  return choices_of_job(job.ppd, options_text(job.options.to_send()));
}

std::string text_of(const Model& ppd, Choice choice) {
  return fmt::format("{}={}", ppd.key(choice).keyword, ppd.key(choice).option);
}

// The installed options that forbid `wanted`, and the first others of their features that allow it.
struct Lack {
  List reasons;
  OptionValues to_install;
};

Lack lack_of(const Model& ppd, Choices choices, Choice wanted) {
  Lack lack;
  choices[wanted.feature] = wanted.option;
  for (const auto reason : ppd.constraints().reasons(choices, wanted)) {
    const Feature& unit = ppd.features()[reason.feature];
    if (!unit.is_installable) continue;
    lack.reasons.push_back(text_of(ppd, reason));
    for (auto& chosen = choices[reason.feature] = 0; chosen < unit.options.size(); ++chosen) {
      if (std::ranges::count(ppd.constraints().reasons(choices, wanted), reason.feature, &Choice::feature) >
          0)
        continue;
      lack.to_install.emplace(unit.keyword, unit.options[chosen].keyword);
      break;
    }
  }
  return lack;
}

std::string needs_text(const Lack& lack) {
  return fmt::format("is not allowed with {}, which is what the queue has installed",
                     join(lack.reasons, " and "));
}

constexpr std::string_view kCheckHardware = " Name the unit that the printer really has.";

Notice notice_of(const JobCase& job, const IdleOption& idle) {
  const auto typed = fmt::format("{}={}", idle.name, idle.value);
  if (idle.feature == nullptr) {
    return {.topic = meaning_of(idle.name).topic,
            .sentence = typed + " does nothing, as it selects no option of this PPD.",
            .is_final = true};
  }
  Notice notice{meaning_of(idle.feature->keyword).topic};
  if (idle.option == nullptr) {
    notice.sentence =
        fmt::format("{0} does nothing. Choose an option of {1}; `winppd show --feature {1}` lists them.",
                    typed, idle.feature->keyword);
    notice.remedies = {Remedy()};
    return notice;
  }
  const auto choice = job.ppd.find_choice(idle.feature->keyword, idle.option->keyword).value();
  const Lack lack = lack_of(job.ppd, choices_of(job), choice);
  notice.sentence = fmt::format("{} does nothing. This printer needs {}", typed, text_of(job.ppd, choice));
  notice.sentence +=
      lack.reasons.empty() ? "." : fmt::format(", and that {}.{}", needs_text(lack), kCheckHardware);
  if (idle.name != "media") notice.remedies.push_back({Remedy::Way::Fix, lack.to_install});
  notice.remedies.push_back(
      {Remedy::Way::JobOption, {{std::string(idle.feature->keyword), std::string(idle.option->keyword)}}});
  return notice;
}

void add_conflicts(const JobCase& job, std::vector<Notice>& notices) {
  const Choices choices = choices_of(job);
  const Choices defaults = job.ppd.defaults();
  for (const auto& feature : job.ppd.features()) {
    const Choice choice{job.ppd.index_of(feature), choices[job.ppd.index_of(feature)]};
    if (feature.is_installable || choice.option == kNoOption) continue;
    const Lack lack = lack_of(job.ppd, choices, choice);
    const auto topic = meaning_of(feature.keyword).topic;
    const bool shows =
        choice.option != defaults[choice.feature] ||
        (topic != Topic::None && std::ranges::count(job.differences, topic, causes::topic_of) > 0);
    if (lack.reasons.empty() || !shows) continue;
    notices.push_back(
        {topic, fmt::format("{} {}.{}", text_of(job.ppd, choice), needs_text(lack), kCheckHardware)});
    if (!lack.to_install.empty()) notices.back().remedies = {{Remedy::Way::Fix, lack.to_install}};
  }
}

// cupsd's own map for finishings, which the library does not have.
bool is_mapped_finishing(const Model& ppd, std::string_view number) {
  if (!ppd.all_facts("cupsIPPFinishings").empty())
    return static_cast<bool>(ppd.fact("cupsIPPFinishings", number));
  return std::ranges::any_of(built_in_finishings(), [&](const BuiltInFinishing& one) {
    return one.number == number && ppd.find_choice(one.feature, one.option);
  });
}

std::optional<IdleOption> idle_value(const Model& ppd, const Choices& choices, const std::string& name,
                                     std::string_view value) {
  if (name == "finishings" && (value == "3" || is_mapped_finishing(ppd, value))) return std::nullopt;
  auto vendors = vendor_feature_for(ppd, name, value);
  // The PPD's own map is surer than the vocabulary.
  for (const auto& standard : standard_options(ppd)) {
    if (standard.name != name || standard.value != value || name == "collate") continue;
    if (choices[standard.choice.feature] == standard.choice.option) return std::nullopt;
    return IdleOption{name, std::string(value), &ppd.features()[standard.choice.feature],
                      &ppd.option(standard.choice)};
  }
  if (!vendors)
    return name == "finishings" ? std::optional(IdleOption{name, std::string(value)}) : std::nullopt;
  if (does_as_asked(ppd, choices, name, value)) return std::nullopt;
  return IdleOption{name, std::string(value), vendors->feature, vendors->option};
}

}  // namespace

std::vector<IdleOption> idle_options(const Model& ppd, const TrialOptions& options) {
  const Choices choices = choices_of_job(ppd, options_text(options.to_send()));
  std::vector<IdleOption> idle;
  for (const auto& [name, value, origin] : options.all()) {
    if (origin != TrialOption::Origin::Typed) continue;
    const auto listed = replace_all(value, ",", "\n");
    bool is_known = false;
    for (const auto part : lines_of(listed)) {
      is_known = is_known || vendor_feature_for(ppd, name, part);
      if (auto one = idle_value(ppd, choices, name, part)) idle.push_back(std::move(*one));
    }
    if (!is_known && selects_nothing(ppd, name, value)) idle.push_back({name, value});
  }
  return idle;
}

std::vector<Notice> causes::typed_options(const JobCase& job) {
  std::vector<Notice> notices;
  for (const auto& idle : job.idle) notices.push_back(notice_of(job, idle));
  add_conflicts(job, notices);
  return notices;
}

}  // namespace winppd
