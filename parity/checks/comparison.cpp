#include "parity/checks/comparison.hpp"

namespace winppd {
namespace {

template <typename Map, typename Name>
typename Map::mapped_type find_or_null(const Map& map, const Name& name) {
  const auto found = map.find(name);
  return found == map.end() ? nullptr : found->second;
}

}  // namespace

Comparison::Comparison(const Model& model) : Comparison(model, model.document().untouched) {}

Comparison::Comparison(const Model& model, std::string_view cups_text)
    : own_reading_(model.reading().is_untouched() && cups_text == model.document().untouched
                       ? nullptr
                       : std::make_unique<const LibraryPpd>(cups_text)),
      windows(model),
      cups(own_reading_ ? *own_reading_ : model.reading().library()) {
  for (const auto& entry : document().entries) {
    if (entry.duplicate) repeated_.insert(key_of(entry));
  }
  if (cups.refusal()) return;
  options_ = cups.options();
  choices_.reserve(document().firsts.size());
  for (const auto& option : options_) {
    options_by_keyword_.try_emplace(option.keyword, &option);
    for (const auto& choice : option.choices) {
      if (choice.keyword != "Custom") {
        choices_.try_emplace({option.keyword, original_name(choice.keyword)}, &choice);
      } else if (option.keyword == "PageSize") {
        choices_.try_emplace({"CustomPageSize", "True"}, &choice);
      }
    }
  }
  for (const auto& size : cups.page_sizes()) {
    if (size.name != "Custom") sizes_.try_emplace(original_name(size.name), size);
  }
}

const LibraryPpd::Option* Comparison::cups_option(std::string_view keyword) const {
  return find_or_null(options_by_keyword_, keyword);
}

const LibraryPpd::Option* Comparison::cups_option(const Feature& feature) const {
  const Entry* chosen = feature.default_option().code.entry;
  const bool merged = chosen != nullptr && feature.keyword.ends_with("Resolution");
  return cups_option(merged ? chosen->keyword : feature.keyword);
}

const LibraryPpd::Choice* Comparison::cups_choice(const Key& key) const {
  return find_or_null(choices_, key);
}

const LibraryPpd::PageSize* Comparison::cups_size(std::string_view name) const {
  const auto found = sizes_.find(name);
  return found == sizes_.end() ? nullptr : &found->second;
}

const DeviceControl& Comparison::cups_job() {
  return cups_job_ ? *cups_job_ : cups_job_.emplace(predict_cups(cups, {}));
}

const std::vector<Slot>& Comparison::slots() {
  return slots_ ? *slots_ : slots_.emplace(slots_in_order(windows));
}

bool is_for_pscript(const Model& ppd) {
  return ppd.gets_postscript() && !parse_boolean(ppd.fact("MSIsXPSDriver").value).value_or(false);
}

std::string why_not_compared(const Model& ppd) {
  return ppd.gets_postscript() ? "the PPD is for a v4 or XPS driver. It makes a working PostScript queue, "
                                 "but Windows writes its jobs in another way than winppd knows"
                               : "Windows' PostScript driver would not drive this printer";
}

}  // namespace winppd
