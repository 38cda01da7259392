#include "queue/change/account_setup.hpp"

#include <fmt/core.h>

#include <set>

#include "attrs/prepare/prepare.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "filter/stream/marker_stage.hpp"
#include "parity/like/account_option.hpp"
#include "queue/change/template_files.hpp"
#include "queue/cupsd/trial.hpp"

namespace winppd {
namespace {

// Whether each marker comes out of the queue's own filters, at a place that the printer heeds.
bool markers_arrive(const ServerFiles& files, const Model& ppd, const std::vector<Marker>& markers) {
  std::set<std::string> missing;
  MarkerRules rules{.is_for_postscript = ppd.gets_postscript()};
  for (const auto& marker : markers) {
    const auto& feature = marker.feature;
    const auto option = VendorOption::named(ppd, feature).front();
    missing.insert(feature);
    for (const auto& place : option.places()) {
      const auto note = [&missing, feature] { return std::to_string(missing.erase(feature)); };
      if (place.is_heeded)
        rules.lines.push_back(
            {.start = option.line_with_marker(place), .behind = place.behind, .replacement = note});
    }
  }
  Trials trials({.server_root = files.server_root(), .server_bin = files.server_bin(), .is_installed = true},
                "user", "");
  TrialOptions options("");
  const auto trial =
      trials.run(with_markers(ppd.document().untouched, markers), options, Trials::Defaults::OfNewQueue);
  const File sink = File::in_memory();
  DescriptorTransport job(trial.printed.output.get(), sink.get());
  MarkerStage(job, rules).forward_rest();
  return missing.empty();
}

}  // namespace

AccountSetup AccountSetup::plan(const ServerFiles& files, const std::string& queue, const std::string& ppd) {
  AccountSetup setup;
  const auto path = template_path(files.server_root(), queue);
  if (may_exist(path)) {
    setup.notes.push_back(fmt::format("The template {} exists, and stays as it is.", path.string()));
    return setup;
  }
  const auto refuse = [&](const std::string& why) {
    throw Error({"no-account-option", queue, 0,
                 why + "; nothing was changed. `winppd setup --like` takes the code's lines from a job that "
                       "Windows printed"});
  };
  const Model model(prepare({ppd, queue}, {.follow_includes = false}));
  const auto account = account_option_of(model);
  if (!account) refuse("the PPD has no option that takes any account code");
  const AccountOption& option = account.value();
  for (const auto& feature : option.features)
    setup.markers.push_back(VendorOption::named(model, feature).front().marker());
  try {
    if (!markers_arrive(files, model, setup.markers))
      refuse(fmt::format("the PPD has {}, but its driver sends the printer no code for it",
                         option.features.front()));
  } catch (const CannotTry& reason) {
    setup.notes.push_back(
        fmt::format("The option was not tried, as {}. A job that gets no code will stop.", reason.what()));
  }
  setup.template_text = fmt::format("{}\n[options]\n{}\n", kTemplateHeading, join(option.lines, "\n"));
  const auto table = table_path(files.server_root());
  if (!may_exist(table))
    setup.table_text =
        fmt::format("user,{}\nexample-user,{}\n", join(option.columns, ","), join(option.examples, ","));
  setup.notes.push_back(fmt::format("Accounts: {} sets {}.", path.string(), join(option.lines, " and ")));
  setup.notes.push_back(fmt::format(
      "Give each user a row in {}, with the {} {}. Jobs of a user who has none wait.", table.string(),
      option.columns.size() > 1 ? "columns" : "column", join(option.columns, " and ")));
  return setup;
}

void AccountSetup::write(const ServerFiles& files, const std::string& queue) const {
  if (!table_text.empty())
    write_private_file(files, table_path(files.server_root()), table_text, Existing::Keep);
  if (!template_text.empty())
    write_private_file(files, template_path(files.server_root(), queue), template_text, Existing::Keep);
}

}  // namespace winppd
