#include <fmt/core.h>

#include <map>
#include <span>

#include "filter/accounts/job_template.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/account_option.hpp"
#include "parity/like/extras.hpp"

namespace winppd {
namespace {

void add(const Extra& extra, TemplateDraft& draft) {
  const auto first_line = static_cast<unsigned>(std::ranges::count(draft.text, '\n')) + 1;
  for (const auto& value : values_in(extra.text)) {
    const auto privacy = privacy_of(value);
    if (contains(value.raw, "${") ||
        (privacy != Privacy::Account && privacy != Privacy::Login && privacy != Privacy::Secret))
      continue;
    const auto line =
        first_line + static_cast<unsigned>(std::count(extra.text.data(), value.raw.data(), '\n'));
    if (draft.code_lines.empty() || draft.code_lines.back().line != line)
      draft.code_lines.push_back({line, std::string(value.key)});
  }
  draft.text += extra.text + '\n';
}

// The job's code for the PPD's own option, and the pieces that carry it.
struct OwnCode {
  List lines;
  std::set<const Piece*> pieces;
};

// A plug-in writes the code with the same key that the PPD's option has.
void find_in_extras(const Model& ppd, const VendorOption& option, std::vector<Extra>& extras, OwnCode& own) {
  const auto text = lower_case(ppd.document().untouched);
  std::erase_if(extras, [&](const Extra& extra) {
    for (const auto& value : values_in(extra.original)) {
      const auto code = value.text();
      if (privacy_of(value) != Privacy::Account || !contains(text, lower_case(value.key)) ||
          !option.why_unfit(code).empty() || !std::ranges::all_of(code, is_digit) || date_at(code).length > 0)
        continue;
      own.lines = {fmt::format("{}={}", option.keyword(), code)};
      own.pieces.insert(extra.pieces.begin(), extra.pieces.end());
      return true;
    }
    return false;
  });
}

OwnCode own_code_of(const Model& ppd, const DeviceControl& job, std::vector<Extra>& extras) {
  OwnCode own;
  const auto account = account_option_of(ppd);
  if (!account) return own;
  const auto option = VendorOption::named(ppd, account->features.front()).front();
  std::map<std::string_view, std::string> chosen;
  for (const Entry* sent : options_sent(job, ppd)) chosen[sent->keyword] = sent->option;
  for (const auto& piece : job.pieces) {
    if (piece.part != Part::Feature || std::ranges::count(account->features, piece.name) == 0) continue;
    chosen[piece.name] = piece.value;
    own.pieces.insert(&piece);
  }
  const auto& code = chosen[account->features.front()];
  if (option.means_no_code(code) || !option.why_unfit(code).empty()) {
    own = {};
    if (account->lines.size() == 1) find_in_extras(ppd, option, extras, own);
  } else if (option.takes_any_code()) {
    const auto digits = code.substr(code.find_last_not_of("0123456789") + 1);
    own.lines = {fmt::format("{}={}", option.keyword(), option.why_unfit(digits).empty() ? digits : code)};
  } else {
    std::string digits;
    for (const auto& feature : std::span(account->features).subspan(1)) digits += chosen[feature];
    own.lines = {account->lines.front(), replace_all(account->lines.back(), "${code}", digits)};
  }
  return own;
}

void add_options(Round& round, const OwnCode& own, TemplateDraft& draft) {
  if (own.lines.empty()) return;
  draft.text += "\n[options]\n" + join(own.lines, "\n") + '\n';
  const auto name = own.lines.back().substr(0, own.lines.back().find('='));
  draft.code_lines.push_back({static_cast<unsigned>(std::ranges::count(draft.text, '\n')), name});
  round.draft.note(nullptr, "like", fmt::format("took the code as the PPD's own option {}", name),
                   Basis::Observed);
}

}  // namespace

TemplateDraft draft_template(Round& round, const Example& example, DeviceControl& rest) {
  auto extras = find_extras(round.model, example);
  const OwnCode own = own_code_of(round.model, example.job, extras);
  std::erase_if(extras, [&](const Extra& extra) { return own.pieces.contains(extra.pieces.front()); });
  extras = sift_extras(round, example, std::move(extras));
  if (extras.empty() && own.lines.empty()) return {};
  TemplateDraft draft{std::string(kTemplateHeading)};
  add_options(round, own, draft);
  auto taken = own.pieces;
  for (const auto& section : kTemplateSections) {
    if (std::ranges::count(extras, section.name, &Extra::section) > 0)
      draft.text.append("\n[").append(section.name).append("]\n");
    for (const auto& extra : extras) {
      if (extra.section == section.name) add(extra, draft);
      taken.insert(extra.pieces.begin(), extra.pieces.end());
    }
  }
  for (const Piece* piece : own.pieces) draft.own_features.push_back(piece->name);
  rest.pieces.clear();
  std::ranges::copy_if(example.job.pieces, std::back_inserter(rest.pieces),
                       [&](const Piece& piece) { return !taken.contains(&piece); });
  return draft;
}

}  // namespace winppd
