// What the unit tests share.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <string>

#include "filter/text/describe.hpp"
#include "winppd/ppd.hpp"

namespace winppd::test {

/// `body` starts at line 2.
inline Ppd ppd_with(const std::string& body, const ReadOptions& options = {}) {
  return Ppd::parse("*PPD-Adobe: \"4.3\"\n" + body + "\n", "test.ppd", options);
}

/// A feature with empty options, and `inside` before them.
inline std::string block(const std::string& feature, const List& options, const std::string& inside = "") {
  std::string text = "*OpenUI *" + feature + ": PickOne\n" + inside;
  for (const auto& option : options)
    text.append("*").append(feature).append(" ").append(option).append(": \"\"\n");
  return text + "*CloseUI: *" + feature + "\n";
}

/// Every Windows value as text, without origins or lines, and with LF for the line ends that code keeps.
inline List all_values(const Ppd& ppd) {
  List values;
  const auto add = [&](const List& name, const std::optional<Value>& value) {
    values.push_back(join(name, " ") + " = " + with_lf_line_ends(windows_buffer(value.value().data)));
  };
  for (const auto& name : ppd.global_attribute_names()) add({name}, ppd.global_attribute(name));
  for (const auto& feature : ppd.features()) {
    for (const auto& name : ppd.feature_attribute_names(feature).value_or(List{}))
      add({feature, name}, ppd.feature_attribute(feature, name));
    for (const auto& option : ppd.options(feature).value_or(List{})) {
      for (const auto& name : ppd.option_attribute_names(feature, option).value_or(List{})) {
        add({feature, option, name}, ppd.option_attribute(feature, option, name));
      }
    }
  }
  return values;
}

/// "code@line" for each warning.
inline List warnings_of(const Ppd& ppd) {
  List found;
  for (const auto& warning : ppd.warnings())
    found.push_back(warning.code + "@" + std::to_string(warning.line));
  return found;
}

template <typename Read>
Diagnostic refusal_of(const Read& read) {
  try {
    read();
  } catch (const Error& error) {
    return error.diagnostic();
  }
  return {"it was read"};
}

/// One row of a table of rules: these entries give this value. Line 0 stands for no entry.
struct Row {
  std::string attribute;
  std::string entries;
  Data data;
  Origin origin;
  unsigned line = 0;
};

inline void expect_row(const Row& row, const std::optional<Value>& value) {
  SCOPED_TRACE(row.attribute + " from:\n" + row.entries);
  ASSERT_TRUE(value.has_value());
  EXPECT_TRUE(value->data == row.data)
      << "got " << describe(value->data, Unit::Plain) << ", not " << describe(row.data, Unit::Plain);
  EXPECT_EQ(origin_name(value->origin), origin_name(row.origin));
  EXPECT_EQ(value->line, row.line);
}

inline std::string read_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string name = testing::TempDir() + "winppd-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  std::filesystem::path write(const std::string& name, const std::string& text) {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << text;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace winppd::test
