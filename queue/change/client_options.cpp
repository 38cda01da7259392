#include "queue/change/client_options.hpp"

#include <fmt/core.h>

#include "attrs/prepare/prepare.hpp"
#include "parity/align/live_queue.hpp"
#include "parity/like/account_option.hpp"
#include "parity/options/vendor_features.hpp"
#include "queue/change/own_lines.hpp"

namespace winppd {
namespace {

using ClientState = ClientOption::State;

// Grey and colour are left alone while the queue's default and its PPD's disagree.
bool needs_a_colour_chosen(const QueueState& state, const Model& ppd, const VendorFeatures& vendors) {
  const auto mode = value_in(state.defaults, kColourMode);
  if (vendors.is_met(ppd.defaults(), {kColourMode, "monochrome"}))
    return !mode.empty() && mode != "monochrome";
  return mode == "monochrome" && cupsd_imposes_grey(ppd);
}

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
  const auto guesses = row.state == ClientState::PrinterHasNone && first != nullptr
                           ? vendors.could_be_meant(*first)
                           : std::vector<const Feature*>();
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
      !marked_features(text).empty() || contains(lines.text.value_or(""), "${code"))
    return {"account", ClientState::NotConnected,
            fmt::format("sudoedit {}  # write ${{job-account-id|code}}, then run winppd enable",
                        shell_word(lines.path))};
  return account_option_of(ppd) ? ClientOption{"account", ClientState::NotConnected, fix + " --accounts"}
                                : ClientOption{"account"};
}

}  // namespace

std::vector<ClientOption> client_options(const QueueState& state) try {
  if (!state.ppd) return {};
  const Model ppd(prepare({without_filter_lines(*state.ppd), state.queue.name}, {.follow_includes = false}));
  const VendorFeatures vendors(ppd, state.record ? state.record->flags.mappings : std::vector<Mapping>());
  const auto fix = "winppd fix " + shell_word(state.queue.name);
  std::vector<ClientOption> rows;
  for (const std::string_view kind : {"sides", "colour", "staple", "punch", "fold"}) {
    const bool is_in_doubt = kind == "colour" && needs_a_colour_chosen(state, ppd, vendors);
    rows.push_back(row_for(kind, vendors, ppd, is_in_doubt ? fix + " -o print-color-mode=color" : fix));
  }
  rows.push_back(pin_row(state, ppd, fix));
  rows.push_back(account_row(state, ppd, fix));
  return rows;
} catch (const Error&) {
  return {};
}

}  // namespace winppd
