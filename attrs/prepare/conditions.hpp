// Windows' preprocessor: *Ifdef, *Elseifdef, *Else, *Endif, *Define and *Undefine.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "attrs/prepare/document.hpp"

namespace winppd {

bool is_condition(std::string_view keyword);

class Conditions {
 public:
  Conditions(Document& document, const ReadOptions& options);

  [[nodiscard]] bool skipping() const { return !open_.empty() && !open_.back().active; }
  /// Obeys an entry for which is_condition() holds.
  void apply(const Entry& directive);
  /// Ends what `file` left open.
  void end_file(std::uint16_t file);

 private:
  struct Level {
    Entry ifdef;
    bool active;
    bool settled;  ///< No later branch can be taken.
  };

  Document& document_;
  std::set<std::string, std::less<>> symbols_{"WINNT_40", "WINNT_50", "WINNT_51", "WINNT_60"};
  std::vector<Level> open_;
};

}  // namespace winppd
