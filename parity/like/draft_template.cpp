#include <fmt/core.h>

#include <map>
#include <span>
#include <utility>

#include "filter/accounts/job_template.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/account_option.hpp"
#include "parity/like/extras.hpp"
#include "parity/like/line_rules.hpp"
#include "parity/options/evidence.hpp"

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

// The job's PIN, if this line has it and nothing else that is private.
std::string_view pin_in(const Extra& extra) {
  for (const auto& value : values_in(extra.original)) {
    if (privacy_of(value) == Privacy::Secret && value.raw.size() >= 4 &&
        std::ranges::all_of(value.raw, is_digit))
      return value.raw;
  }
  return {};
}

// Takes the lines that lock the job out of `extras`, as sections for the jobs that have a PIN.
std::string take_pin_lines(std::vector<Extra>& extras, std::set<const Piece*>& taken) {
  const auto locks = [](const Extra& extra) {
    const auto pin = pin_in(extra);
    const auto is_plain = [&](const LineValue& value) {
      return value.raw == pin || privacy_of(value) == Privacy::Setting || is_switch(value.raw) ||
             meaning_of(value.raw).has(kKeeps);
    };
    return (!pin.empty() || holds_job(extra.original)) && markup_in(extra.original).empty() &&
           !contains(extra.original, "${") && std::ranges::all_of(values_in(extra.original), is_plain);
  };
  if (std::ranges::none_of(extras,
                           [&](const Extra& extra) { return locks(extra) && !pin_in(extra).empty(); }))
    return {};
  std::string text;
  std::string_view section;
  for (const auto& extra : extras) {
    if (!locks(extra)) continue;
    if (std::exchange(section, extra.section) != extra.section)
      text += fmt::format("\n[{} if job-password]\n", section);
    const auto pin = pin_in(extra);
    text += (pin.empty() ? extra.original
                         : replace_all(extra.original, pin,
                                       fmt::format("${{digits:{0}-{0}:job-password}}", pin.size()))) +
            '\n';
    taken.insert(extra.pieces.begin(), extra.pieces.end());
  }
  std::erase_if(extras, locks);
  return text;
}

}  // namespace

TemplateDraft draft_template(Round& round, const Example& example, DeviceControl& rest) {
  auto extras = find_extras(round.model, example);
  const OwnCode own = own_code_of(round.model, example.job, extras);
  std::erase_if(extras, [&](const Extra& extra) { return own.pieces.contains(extra.pieces.front()); });
  auto taken = own.pieces;
  auto pin_lines = example.takes_any_pin ? take_pin_lines(extras, taken) : "";
  if (secure_print_of(round.model)) pin_lines.clear();  // The queue's plan takes them from the PPD.
  extras = sift_extras(round, example, std::move(extras));
  if (extras.empty() && own.lines.empty() && pin_lines.empty()) return {};
  TemplateDraft draft{std::string(kTemplateHeading)};
  add_options(round, own, draft);
  for (const auto& section : kTemplateSections) {
    if (std::ranges::count(extras, section.name, &Extra::section) > 0)
      draft.text.append("\n[").append(section.name).append("]\n");
    for (const auto& extra : extras) {
      if (extra.section == section.name) add(extra, draft);
      taken.insert(extra.pieces.begin(), extra.pieces.end());
    }
  }
  draft.text += pin_lines;
  for (const Piece* piece : own.pieces) draft.own_features.push_back(piece->name);
  rest.pieces.clear();
  std::ranges::copy_if(example.job.pieces, std::back_inserter(rest.pieces),
                       [&](const Piece& piece) { return !taken.contains(&piece); });
  return draft;
}

}  // namespace winppd
