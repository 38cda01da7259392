#include "queue/change/client_options.hpp"

#include <fmt/core.h>

#include "filter/queue_ppd.hpp"
#include "parity/align/connect_options.hpp"
#include "parity/like/account_option.hpp"
#include "parity/options/vendor_features.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/template_check.hpp"

namespace winppd {
namespace {

using ClientState = ClientOption::State;

ClientOption row_for(std::string_view kind, const VendorFeatures& vendors, const Model& ppd,
                     const std::string& fix) {
  using Kind = VendorFeatures::Answer::Kind;
  ClientOption row{kind};
  const Request* first = nullptr;
  for (const auto& request : all_requests()) {
    if (request.kind() != kind) continue;
    // Every printer can do these two, so they count only where they fail.
    const bool is_a_given = is_one_of(request.value, {"one-sided", "color"});
    if (first == nullptr && !is_a_given) first = &request;
    const auto answer = vendors.find(request);
    const bool works = vendors.works(request);
    if (answer.is_found() && !works) return {kind, ClientState::NotConnected, fix};
    if (is_a_given) continue;
    if (works && (answer.is_found() || !vendors.selected_by(request).empty())) row.state = ClientState::Works;
    if (answer.kind == Kind::NotInstalled && row.state != ClientState::Works)
      row.state = ClientState::NotInstalled;
  }
  if (row.state != ClientState::PrinterHasNone || first == nullptr) return row;
  const auto guesses = vendors.could_be_meant(*first);
  const auto has_code = [&](const Feature* feature) {
    return std::ranges::any_of(feature->options,
                               [](const Option& option) { return !trim(option.code.value).empty(); }) ||
           ppd.has_vendor_filter();
  };
  if (const auto guess = std::ranges::find_if(guesses, has_code); guess != guesses.end())
    return {kind, ClientState::NotConnected,
            fmt::format("{} --map {}", fix,
                        shell_word(fmt::format("{}:{}=CHOICE", first->text(), (*guess)->keyword)))};
  return row;
}

ClientOption pin_row(const QueueState& state, const Model& ppd, const std::string& fix) {
  if (state.attached() && contains(state.ppd.value_or(""), kOffersPin)) return {"PIN", ClientState::Works};
  const auto secure = secure_print_of(ppd);
  if (!secure) return {"PIN"};
  if (!Installed(ppd).units_against(ppd.defaults(), secure->lock).empty())
    return {"PIN", ClientState::NotInstalled};
  return {"PIN", ClientState::NotConnected, fix + " --pin"};
}

ClientOption account_row(const QueueState& state, const Model& ppd, const std::string& fix) {
  const auto& text = state.ppd.value();
  if (state.attached() && contains(text, kOffersAccount)) return {"account", ClientState::Works};
  if (const auto& lines = state.server.job_template;
      !marked_features(text).empty() || template_uses(lines.text.value_or(""), "code"))
    return {"account", ClientState::NotConnected,
            fmt::format("sudoedit {}  # write ${{job-account-id|code}}, then run winppd enable",
                        shell_word(lines.path))};
  return account_option_of(ppd) ? ClientOption{"account", ClientState::NotConnected, fix + " --accounts"}
                                : ClientOption{"account"};
}

}  // namespace

std::vector<ClientOption> client_options(const QueueState& state) try {
  if (!state.ppd) return {};
  const Model ppd = model_of_queue_ppd({without_filter_lines(*state.ppd), state.queue.name});
  const FixFlags flags = state.record ? state.record->flags : FixFlags();
  const VendorFeatures vendors(ppd, flags.mappings);
  const bool is_colour_open = is_colour_in_doubt(
      ppd, vendors,
      {.queue_defaults = state.defaults, .is_colour_chosen = flags.options.contains(kColourMode)});
  const auto fix = "winppd fix " + shell_word(state.queue.name);
  std::vector<ClientOption> rows;
  for (const std::string_view kind : {"sides", "colour", "staple", "punch", "fold"}) {
    rows.push_back(row_for(kind, vendors, ppd,
                           kind == "colour" && is_colour_open ? fix + " -o print-color-mode=color" : fix));
  }
  rows.push_back(pin_row(state, ppd, fix));
  rows.push_back(account_row(state, ppd, fix));
  return rows;
} catch (const Error&) {
  return {};
}

}  // namespace winppd
