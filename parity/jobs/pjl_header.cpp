#include "parity/jobs/pjl_header.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {

bool is_well_formed(std::string_view header) {
  const auto text = replace_all(with_lf_line_ends(header), kUniversalExit, "\n");
  const auto lines = lines_of(text);
  if (!lines.empty() && !text.ends_with('\n') && contains(lines.back(), "@PJL")) return false;
  return std::ranges::all_of(lines, [](std::string_view line) {
    const auto command = line.rfind("@PJL");
    if (command == std::string_view::npos) return true;
    const auto before = trim(line.substr(0, command));
    const bool is_in_string = std::ranges::count(before, '"') % 2 == 1;
    return (before.empty() || is_in_string) &&
           (contains(line, "COMMENT") || std::ranges::count(line, '"') % 2 == 0);
  });
}

std::optional<std::string> options_that_break_header(const LibraryPpd& before, const LibraryPpd& after) {
  constexpr std::size_t kMostTried = 2'000;
  std::vector<std::string> trials{""};
  for (const auto& option : before.options()) {
    for (const auto& choice :
         option.section == "JCLSetup" ? option.choices : std::vector<LibraryPpd::Choice>()) {
      if (trials.size() < kMostTried && choice.keyword != "Custom")
        trials.push_back(job_option(option.keyword, choice.keyword));
    }
  }
  for (const auto& options : trials) {
    if (!is_well_formed(after.emit(options, 1).before) && is_well_formed(before.emit(options, 1).before))
      return options;
  }
  return std::nullopt;
}

}  // namespace winppd
