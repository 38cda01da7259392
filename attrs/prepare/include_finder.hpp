// Finds the file that an *Include names, within the folders that may be read.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "winppd/reading.hpp"

namespace winppd {

class IncludeFinder {
 public:
  enum class Outcome { Found, Missing, Outside };
  struct Result {
    Outcome outcome;
    std::filesystem::path path;      ///< As it is shown to the user.
    std::filesystem::path resolved;  ///< With links followed.
  };

  /// `folder` is the PPD's own, if it has one.
  IncludeFinder(const std::optional<std::filesystem::path>& folder, const ReadOptions& options);

  /// `folder` is that of the including file. Names match in any letter case, and may use backslashes.
  Result find(std::string name, const std::optional<std::filesystem::path>& folder);

 private:
  std::filesystem::path match_case(std::filesystem::path folder, const std::filesystem::path& name);
  [[nodiscard]] bool may_read(const std::filesystem::path& resolved) const;

  std::vector<std::filesystem::path> search_folders_;
  std::vector<std::filesystem::path> readable_folders_;
  std::map<std::filesystem::path, std::map<std::string, std::string>> names_by_lower_case_;
};

}  // namespace winppd
