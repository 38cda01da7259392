// docs/attributes.md says which of these rules real jobs confirm.
#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/predict.hpp"
#include "parity/jobs/standard_options.hpp"

namespace winppd {
namespace {

constexpr std::int64_t kLast = std::numeric_limits<std::int64_t>::max();

bool asks_for_collation(const JobOptions& options) {
  if (const auto collate = options.find("Collate")) return parse_switch(*collate).value_or(true);
  return options.find("multiple-document-handling") != "separate-documents-uncollated-copies";
}

Place place_of(const Model& ppd, const Entry& entry, const Order* order) {
  const auto section = order != nullptr ? order->section : "";
  if (ppd.document().is_jcl(entry) || section == "ExitServer") return Place::Before;
  if (section == "Prolog") return Place::Prolog;
  return section == "PageSetup" ? Place::Page : Place::Setup;
}

class Prediction {
 public:
  Prediction(const Dialog& dialog, const JobRequest& request)
      : ppd_(dialog.ppd()),
        dialog_(dialog),
        request_(request),
        options_(request.options),
        choices_(dialog.choices()) {}

  DeviceControl run() && {
    const auto features = features_in_order();
    const auto add_features = [&](Place place) {
      for (const auto& feature : features) {
        if (feature.place != place) continue;
        place == Place::Before ? add_wrapper(feature.code, place, feature.basis)
                               : job_.pieces.push_back(feature);
      }
    };
    add_wrapper(wrapper_text(ppd_, "JCLBegin"), Place::Before, Basis::Observed);
    add_features(Place::Before);
    add_wrapper(wrapper_text(ppd_, "JCLToPSInterpreter"), Place::Before, Basis::Observed);
    if (dialog_.driver_option("%CtrlDBefore") == "True") add_wrapper("\x04", Place::Before, Basis::Assumed);
    for (const auto& patch : ppd_.all_facts("JobPatchFile"))
      job_.pieces.push_back({Part::Patch, Place::Header, "JobPatchFile", std::string(patch.entry->option),
                             std::string(patch.value), 0, Basis::Observed});
    set("error handler", driver_option(kErrorHandler) == "True" ? "yes" : "no", Basis::Documented);
    add_features(Place::Prolog);
    set("JobTimeout", driver_option(kJobTimeout), Basis::Documented);
    set("WaitTimeout", driver_option(kWaitTimeout), Basis::Documented);
    add_features(Place::Setup);
    add_features(Place::Page);
    add_layout();
    add_other_driver_features();
    const auto end = wrapper_text(ppd_, "JCLEnd");
    add_wrapper(
        end.starts_with('\x04') || dialog_.driver_option("%CtrlDAfter") == "False" ? end : '\x04' + end,
        Place::After, Basis::Observed);
    return std::move(job_);
  }

 private:
  [[nodiscard]] std::string driver_option(const DriverFeature& feature) const {
    return dialog_.driver_option(feature.keyword);
  }

  // How Windows spells these in a job is not known, so each stands under its own name.
  void add_other_driver_features() {
    for (const auto& feature : kDriverFeatures) {
      const auto option = driver_option(feature);
      if (!cups_option_for(feature, option) &&
          !starts_with_one_of(feature.keyword, {"%CtrlD", "%MetafileSpooling"}) &&
          option != std::get<std::string>(initial_option(ppd_, feature, choices_).data))
        set(feature.keyword, option, Basis::Documented);
    }
  }

  // With a tray chosen that requires it, *PageRegion takes the place of *PageSize.
  [[nodiscard]] Item size_item() const {
    const Item size = selected_item(ppd_, choices_, "PageSize");
    const Item tray = selected_item(ppd_, choices_, "InputSlot");
    if (size.option == nullptr || tray.option == nullptr || !tray.option->code ||
        !data_of<bool>(tray, "RequiresPageRegion"))
      return size;
    const auto region = ppd_.find_choice("PageRegion", size.option->keyword);
    return region ? Item{ppd_, &ppd_.features()[region->feature], &ppd_.option(*region)} : size;
  }

  // By ascending order, and those with none last.
  [[nodiscard]] std::vector<Piece> features_in_order() const {
    std::vector<Piece> pieces;
    for (const auto& feature : ppd_.features()) {
      if (feature.keyword == "PageRegion" || is_only_listed(feature.keyword)) continue;
      const Item item =
          feature.keyword == "PageSize" ? size_item() : selected_item(ppd_, choices_, feature.keyword);
      if (!item.option->code) continue;
      const Entry& entry = *item.option->code.entry;
      const Order* order = ppd_.order(*item.feature, *item.option);
      if (order == nullptr) order = ppd_.order(entry.keyword);
      if (order == nullptr) order = ppd_.order(item.feature->keyword);
      const Place place = place_of(ppd_, entry, order);
      // No job shows a chosen tray, a custom size, the other sections, or a default that the PPD fails to
      // name.
      const bool unseen =
          is_one_of(entry.keyword, {"InputSlot", "ManualFeed", "PageRegion", "CustomPageSize"}) ||
          place == Place::Prolog || place == Place::Page ||
          (feature.default_entry == nullptr && item.option == &feature.default_option());
      pieces.push_back({.part = Part::Feature,
                        .place = place,
                        .name = std::string(entry.keyword),
                        .value = std::string(entry.option),
                        .code = ppd_.invocation(item.option->code),
                        .page = place == Place::Page ? 1U : 0U,
                        .basis = unseen ? Basis::Assumed : Basis::Observed,
                        .rank = order != nullptr ? order->value.truncated() : kLast});
      if (entry.keyword == "Collate") pieces.back().basis = Basis::Documented;
    }
    std::ranges::stable_sort(pieces, {}, &Piece::rank);
    return pieces;
  }

  void add_layout() {
    set("copies", std::to_string(request_.copies), Basis::Assumed);
    if (request_.copies > 1)
      set("collation", asks_for_collation(options_) ? "collated" : "uncollated", Basis::Documented);
    const auto requested = options_.find("orientation-requested");
    const bool landscape = options_.find("landscape")
                               ? parse_switch(*options_.find("landscape")).value_or(true)
                               : requested == "4" || requested == "5";
    set("orientation", landscape ? "landscape" : "portrait", Basis::Documented);
    const bool plus = data_of<std::string>({ppd_}, "LandscapeOrientation") == "Plus90";
    if (landscape) set("landscape turn", plus != (requested == "5") ? "+90" : "-90", Basis::Observed);
    bool reversed = printer_reverses(ppd_, choices_);
    if (const auto order = options_.find("OutputOrder")) reversed = equal_ignoring_case(*order, "Reverse");
    set("page order", reversed && ppd_.find("OutputOrder") == nullptr ? "descending" : "ascending",
        Basis::Assumed);
    std::ranges::move(imposition(request_), std::back_inserter(job_.pieces));
  }

  void set(std::string_view name, std::string value, Basis basis) {
    job_.pieces.push_back({.part = Part::Setting,
                           .place = Place::Setup,
                           .name = std::string(name),
                           .value = std::move(value),
                           .basis = basis});
  }

  void add_wrapper(std::string_view bytes, Place place, Basis basis) {
    for (auto& piece : wrapper_pieces(bytes, place)) {
      piece.basis = basis;
      job_.pieces.push_back(std::move(piece));
    }
  }

  const Model& ppd_;
  const Dialog& dialog_;
  const JobRequest& request_;
  JobOptions options_;
  const Choices& choices_;
  DeviceControl job_{.is_windows_prediction = true};
};

}  // namespace

std::string wrapper_text(const Model& ppd, std::string_view keyword) {
  return decode_hex(ppd.fact(keyword).value);
}

Choices windows_choices(const Model& ppd, const JobRequest& request) {
  Choices choices = ppd.defaults();
  const auto choose = [&](Choice choice) { choices[choice.feature] = choice.option; };
  if (const auto automatic = ppd.find_choice("InputSlot", kFormTrayOption)) choose(*automatic);
  // Where the printer's own collation is constrained, the spooler collates.
  if (const auto on = ppd.find_choice("Collate", "True");
      on && choices[on->feature] != on->option && ppd.constraints().reasons(choices, *on).empty())
    choose(*on);
  const JobOptions options(request.options);
  for (const auto& standard : standard_options(ppd)) {
    const auto values =
        replace_all(lower_case(options.find(std::string(standard.name).c_str()).value_or("")), ",", " ");
    if (std::ranges::count(words(values), standard.value) > 0) choose(standard.choice);
  }
  std::ranges::for_each(choices_for(ppd, request.options), choose);
  return choices;
}

DeviceControl predict_windows(const Model& ppd, const JobRequest& request) {
  return predict_windows(Dialog(ppd, windows_choices(ppd, request), request.options), request);
}

DeviceControl predict_windows(const Dialog& dialog, const JobRequest& request) {
  return Prediction(dialog, request).run();
}

}  // namespace winppd
