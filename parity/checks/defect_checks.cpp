#include <set>

#include "attrs/model/devmode.hpp"
#include "attrs/model/forms.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

void find_omitted_duplex(const Comparison& comparison, Differences& differences) {
  const auto* duplex = comparison.cups_option("Duplex");
  if (duplex == nullptr) return;
  for (const auto& choice : duplex->choices) {
    const auto own = comparison.windows.find_choice("Duplex", choice.keyword);
    if (!trim(choice.code).empty() && (!own || !comparison.windows.option(*own).code))
      differences.push_back(
          {name_of({"Duplex", choice.keyword}), comparison.document().first({"Duplex", choice.keyword}),
           "knows only None, DuplexNoTumble and DuplexTumble", "sends its code", Basis::Observed});
  }
}

void find_garbled_jcl(Comparison& comparison, Differences& differences) {
  const auto has_hex = [](const Option& option) {
    return decode_hex(option.code.value) != option.code.value;
  };
  for (const auto& slot : comparison.slots()) {
    const Feature& feature = *slot.feature;
    const auto* option = comparison.cups_option(feature);
    if (slot.option != nullptr || option == nullptr || option->section != "JCLSetup" || !has_code(feature))
      continue;
    if (slot.order == nullptr) {
      differences.push_back({name_of({feature.keyword}), feature.header,
                             "sends its PJL as PostScript, for lack of an order", "sends it in the wrapper",
                             Basis::Observed});
    } else if (speaks_pjl(comparison.windows) && !option->keyword.starts_with("JCL") &&
               std::ranges::any_of(feature.options, has_hex)) {
      differences.push_back({name_of({feature.keyword}), feature.header,
                             "leaves its hex undecoded, as the keyword does not start with JCL", "decodes it",
                             Basis::Observed});
    }
  }
}

void find_garbled_sizes(const Comparison& comparison, Differences& differences) {
  const Model& ppd = comparison.windows;
  const Feature* sizes = ppd.find("PageSize");
  if (sizes == nullptr) return;
  for (const auto& size : sizes->options) {
    if (size.keyword == "CustomPageSize" || comparison.cups_size(size.keyword) == nullptr) continue;
    const Item item{ppd, sizes, &size};
    if (!fits_a_form_name(size.label != nullptr ? size.label->translation : "") &&
        !fits_a_form_name(data_of<Unicode>(item, "DisplayName").utf8))
      differences.push_back({name_of({"PageSize", size.keyword}), size.label,
                             "prints on its first paper, as the label is over 31 characters",
                             "prints on this size", Basis::Observed});
    const Fact area = ppd.fact("ImageableArea", size.keyword);
    if (area && rules::imageable_area(item, "ImageableArea").origin != Origin::Ppd)
      differences.push_back({name_of(key_of(*area.entry)), area.entry,
                             "takes the whole sheet, as the area is not within it", std::string(area.value),
                             Basis::Observed});
  }
}

// Windows stores a resolution by its dots per inch, and a page size by its label.
void find_replaced_options(const Model& ppd, Differences& differences) {
  Choices choices(ppd.features().size(), kNoOption);
  for (const auto& feature : ppd.features()) {
    if (feature.keyword != "PageSize" && !is_resolution(feature.keyword)) continue;
    std::set<std::string_view> labels;
    auto& chosen = choices[ppd.index_of(feature)];
    for (std::size_t i = 0; i < feature.options.size(); ++i) {
      const Option& option = feature.options[i];
      const auto label = option.label != nullptr ? option.label->translation : option.keyword;
      const bool is_plain_size =
          feature.keyword == "PageSize" && labels.insert(label).second && !built_in_form(label);
      if (is_plain_size || !option.code || !fits_a_form_name(label) || option.keyword == "CustomPageSize")
        continue;
      chosen = i;
      pass_through_devmode(ppd, choices);
      if (chosen != i)
        differences.push_back({name_of({feature.keyword, option.keyword}), option.code.entry,
                               "sends " + std::string(feature.options[chosen].keyword) + " in its place",
                               "sends its code", Basis::Observed});
    }
    chosen = kNoOption;
  }
}

}  // namespace

const Entry* stray_default(const Model& ppd, const Feature& feature) {
  if (feature.default_entry != nullptr) return nullptr;
  const Fact named = ppd.fact(std::string("Default").append(feature.keyword));
  const Option* option = feature.find(name_in(named.value));
  return option != nullptr && option != &feature.default_option() ? named.entry : nullptr;
}

Differences windows_omits(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  const bool lacks_pjl = !speaks_pjl(ppd) && ppd.fact("JCLBegin") && ppd.fact("JCLToPSInterpreter");
  const std::string no_pjl = "not sent, as *Protocols lacks PJL";
  Differences differences;
  if (lacks_pjl)
    differences.push_back(
        {"*JCLBegin", ppd.fact("JCLBegin").entry, no_pjl, "sends the wrapper", Basis::Observed});
  for (const auto& slot : comparison.slots()) {
    const bool is_omitted = slot.section == "ExitServer" || (slot.section == "JCLSetup" && lacks_pjl);
    if (is_omitted && slot.option == nullptr && has_code(*slot.feature) &&
        comparison.cups_option(*slot.feature) != nullptr)
      differences.push_back({name_of({slot.feature->keyword}), slot.feature->header,
                             slot.section == "ExitServer" ? "not sent, as it is in ExitServer" : no_pjl,
                             "sends its code", Basis::Observed});
  }
  find_omitted_duplex(comparison, differences);
  return differences;
}

Differences windows_garbles(Comparison& comparison) {
  Differences differences;
  find_garbled_jcl(comparison, differences);
  find_garbled_sizes(comparison, differences);
  find_replaced_options(comparison.windows, differences);
  for (const auto& feature : comparison.windows.features()) {
    for (const auto& option : feature.options) {
      if (!option.code && option.label != nullptr && option.label->keyword == "PageStackOrder")
        differences.push_back({name_of({feature.keyword, option.keyword}), option.label,
                               "offers this bin, which has no code", "has no such bin", Basis::Observed});
    }
    if (const Entry* entry = stray_default(comparison.windows, feature))
      differences.push_back({name_of({entry->keyword}), entry, "ignores a default outside its *OpenUI block",
                             std::string(entry->value), Basis::Observed});
  }
  return differences;
}

}  // namespace winppd::checks
