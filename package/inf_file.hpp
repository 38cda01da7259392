// The syntax of a Windows INF file: sections of lines, with %strings% put in.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

class InfFile {
 public:
  /// `key = field, field`, in UTF-8 and without quotes. A line with no = has no key.
  struct Line {
    std::string key;
    std::vector<std::string> fields;  ///< Never empty.
    unsigned number = 0;
  };
  using Section = std::vector<Line>;

  /// Throws PackageError past the limit.
  explicit InfFile(std::string bytes);

  /// Names match in any case, and sections of one name are one. Null if there is none.
  [[nodiscard]] const Section* section(std::string_view name) const;

 private:
  void put_in_strings();

  std::map<std::string, Section> sections_;
};

}  // namespace winppd
