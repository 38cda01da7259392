#include "filter/accounts/job_template.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/extras.hpp"

namespace winppd {
namespace {

constexpr std::string_view kHeading =
    "# Lines that winppd adds to each PostScript job of this queue. See winppd.job(5).\n"
    "# ${code} stands for the column \"code\" of accounts.csv. After a change, run `winppd status`.\n";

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

}  // namespace

TemplateDraft draft_template(Round& round, const Example& example, DeviceControl& rest) {
  const auto extras = sift_extras(round, example);
  if (extras.empty()) return {};
  TemplateDraft draft{std::string(kHeading)};
  std::set<const Piece*> taken;
  for (const auto& section : kTemplateSections) {
    if (std::ranges::count(extras, section.name, &Extra::section) > 0)
      draft.text.append("\n[").append(section.name).append("]\n");
    for (const auto& extra : extras) {
      if (extra.section == section.name) add(extra, draft);
      taken.insert(extra.pieces.begin(), extra.pieces.end());
    }
  }
  rest.pieces.clear();
  std::ranges::copy_if(example.job.pieces, std::back_inserter(rest.pieces),
                       [&](const Piece& piece) { return !taken.contains(&piece); });
  return draft;
}

}  // namespace winppd
