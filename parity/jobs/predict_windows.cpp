// docs/windows-job.md gives these rules.
#include <fmt/core.h>

#include <utility>

#include "attrs/library/job_options.hpp"
#include "attrs/model/custom_size.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/stream/dsc.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/predict.hpp"
#include "parity/options/standard_options.hpp"

namespace winppd {
namespace {

bool asks_for_collation(const JobOptions& options) {
  if (const auto collate = options.find("Collate")) return parse_switch(*collate).value_or(true);
  return options.find("multiple-document-handling") != "separate-documents-uncollated-copies";
}

// Windows checks the settings once more for the job, and resolves what conflicts.
Dialog as_printed(Dialog dialog) {
  dialog.set_options({}, OnConflict::Resolve);
  return dialog;
}

class Prediction {
 public:
  Prediction(const Dialog& dialog, const JobRequest& request)
      : ppd_(dialog.ppd()), dialog_(as_printed(dialog)), request_(request), options_(request.options) {}

  DeviceControl run() && {
    job_.is_eps = is("%OutputFormat", "EPS");
    if (!job_.is_eps) add_start();
    set("error handler", is(kErrorHandler.keyword, "True") ? "yes" : "no", Basis::Documented);
    add_features("Prolog", Place::Prolog);
    for (const auto& timeout : {kJobTimeout, kWaitTimeout}) {
      if (controls_device())
        set(timeout.keyword.substr(1), dialog_.driver_option(timeout.keyword), Basis::Documented);
    }
    add_features("DocumentSetup", Place::Setup);
    add_features("PageSetup", Place::Page);
    add_layout();
    add_other_driver_features();
    if (!job_.is_eps) add_end();
    return std::move(job_);
  }

 private:
  [[nodiscard]] bool is(std::string_view feature, std::string_view option) const {
    return dialog_.driver_option(feature) == option;
  }

  [[nodiscard]] bool controls_device() const { return !job_.is_eps && !is("%OutputFormat", "Archive"); }

  [[nodiscard]] bool uses_ctrl_d() const {
    return controls_device() && (is("%OutputProtocol", "ASCII") || is("%OutputProtocol", "BCP"));
  }

  void add_start() {
    auto start = windows_wrapper(ppd_, "JCLBegin");
    for (const auto& slot : slots_) {
      const Option* option =
          slot.section == "JCLSetup" ? option_sent(ppd_, dialog_.choices(), slot) : nullptr;
      if (option != nullptr && speaks_pjl(ppd_)) start += Model::invocation(option->code);
    }
    start += windows_wrapper(ppd_, "JCLToPSInterpreter");
    if (is("%OutputProtocol", "TBCP")) start += "\x01M";
    if (is("%CtrlDBefore", "True") && uses_ctrl_d()) start += '\x04';
    add(wrapper_pieces(start, Place::Before));
    add(windows_patches(ppd_));
  }

  void add_end() {
    std::string end;
    if (is("%OutputProtocol", "TBCP")) end = kUniversalExit;
    if (is("%CtrlDAfter", "True") && uses_ctrl_d()) end = '\x04';
    add(wrapper_pieces(end + windows_wrapper(ppd_, "JCLEnd"), Place::After));
  }

  void add_features(std::string_view section, Place place) {
    for (const auto& slot : slots_) {
      const Option* option = slot.section == section ? option_sent(ppd_, dialog_.choices(), slot) : nullptr;
      if (option == nullptr || (!controls_device() && !(job_.is_eps && place == Place::Prolog))) continue;
      Piece piece{.part = Part::Feature,
                  .place = place,
                  .name = std::string(slot.feature->keyword),
                  .value = std::string(option->keyword),
                  .code = with_lf_line_ends(Model::invocation(option->code)),
                  .page = place == Place::Page ? 1U : 0U,
                  .basis = Basis::Observed};
      if (piece.name == "PageSize" && piece.value == "CustomPageSize") give_operands(piece);
      job_.pieces.push_back(std::move(piece));
    }
  }

  void give_operands(Piece& piece) const {
    std::string operands;
    if (const auto size = CustomSize::parse(dialog_.driver_option("%CustomPageSize"))) {
      for (const auto operand : size->operands(ppd_)) operands += fmt::format("{} ", operand);
    }
    piece.name = std::exchange(piece.value, "");
    piece.code.insert(0, operands + '\n');
  }

  // These change how pages are drawn, so each stands under its own name.
  void add_other_driver_features() {
    for (const auto& feature : kDriverFeatures) {
      const auto& option = dialog_.driver_option(feature.keyword);
      if (!starts_with_one_of(feature.keyword, {"%CtrlD", "%MetafileSpooling", "%CustomPageSize"}) &&
          !cups_option_for(feature, option) &&
          option != std::get<std::string>(initial_option(ppd_, feature, dialog_.choices()).data))
        set(feature.keyword, option, Basis::Documented);
    }
  }

  void add_layout() {
    set("copies", std::to_string(request_.copies), Basis::Observed);
    if (request_.copies > 1)
      set("collation", dialog_.collates() && asks_for_collation(options_) ? "collated" : "uncollated",
          Basis::Documented);

    const auto requested = options_.find("orientation-requested");
    const bool landscape = options_.find("landscape")
                               ? parse_switch(*options_.find("landscape")).value_or(true)
                               : requested == "4" || requested == "5";
    set("orientation", landscape ? "landscape" : "portrait", Basis::Documented);
    const bool plus = data_of<std::string>({ppd_}, "LandscapeOrientation") == "Plus90";
    if (landscape) set("landscape turn", plus != (requested == "5") ? "+90" : "-90", Basis::Observed);

    Dialog ordered = dialog_;
    if (const auto order = options_.find("OutputOrder"))
      ordered.set_options(
          {{"%PageOrder", equal_ignoring_case(*order, "Reverse") ? "BackToFront" : "FrontToBack"}},
          OnConflict::Keep);
    set("page order", ordered.spooler_reverses() ? "descending" : "ascending", Basis::Observed);
    std::ranges::move(imposition(request_), std::back_inserter(job_.pieces));
  }

  void set(std::string_view name, std::string value, Basis basis) {
    job_.pieces.push_back({.part = Part::Setting,
                           .place = Place::Setup,
                           .name = std::string(name),
                           .value = std::move(value),
                           .basis = basis});
  }

  void add(std::vector<Piece> pieces) {
    for (auto& piece : pieces) {
      piece.basis = Basis::Observed;
      job_.pieces.push_back(std::move(piece));
    }
  }

  const Model& ppd_;
  Dialog dialog_;
  const JobRequest& request_;
  JobOptions options_;
  std::vector<Slot> slots_ = slots_in_order(ppd_);
  DeviceControl job_{.is_windows_prediction = true};
};

}  // namespace

Choices windows_choices(const Model& ppd, const JobRequest& request) {
  Choices choices = fresh_choices(ppd);
  const auto choose = [&](Choice choice) { choices[choice.feature] = choice.option; };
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
