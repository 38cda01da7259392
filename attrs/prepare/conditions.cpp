#include "attrs/prepare/conditions.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {

bool is_condition(std::string_view keyword) {
  return is_one_of(keyword, {"Ifdef", "Elseifdef", "Else", "Endif", "Define", "Undefine"});
}

Conditions::Conditions(Document& document, const ReadOptions& options) : document_(document) {
  symbols_.insert(options.define.begin(), options.define.end());
  for (const auto& symbol : options.undefine) symbols_.erase(symbol);
}

void Conditions::apply(const Entry& directive) {
  const auto keyword = directive.keyword;
  const std::string symbol(first_word(directive.value));
  if (keyword == "Define") {
    if (!skipping()) symbols_.insert(symbol);
  } else if (keyword == "Undefine") {
    if (!skipping()) symbols_.erase(symbol);
  } else if (keyword == "Ifdef") {
    if (open_.size() == limits::kConditionDepth) {
      document_.refuse(
          directive, "limit",
          fmt::format("*Ifdef is nested deeper than the limit of {} levels", limits::kConditionDepth));
    }
    const bool active = !skipping() && symbols_.contains(symbol);
    open_.push_back({directive, active, active || skipping()});
  } else if (open_.empty() || open_.back().ifdef.file != directive.file) {
    document_.warn(directive, "unmatched-condition",
                   fmt::format("*{} has no *Ifdef, and is ignored", keyword));
  } else if (keyword == "Endif") {
    open_.pop_back();
  } else {
    auto& level = open_.back();
    level.active = !level.settled && (keyword == "Else" || symbols_.contains(symbol));
    level.settled = level.settled || level.active;
  }
}

void Conditions::end_file(std::uint16_t file) {
  for (; !open_.empty() && open_.back().ifdef.file == file; open_.pop_back()) {
    document_.warn(open_.back().ifdef, "unmatched-condition", "*Ifdef has no *Endif; it ends with the file");
  }
}

}  // namespace winppd
