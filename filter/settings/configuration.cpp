#include "filter/settings/configuration.hpp"

#include <fmt/core.h>

#include <system_error>

#include "attrs/base/file.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/library/cups_file.hpp"

namespace winppd {
namespace {

constexpr std::size_t kLargestFile = std::size_t{1} << 20U;
constexpr std::size_t kMostWarnings = 20;

std::string_view unquoted(std::string_view text) {
  const bool quoted = text.size() >= 2 && text.starts_with('"') && text.ends_with('"');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

// libcups finds the '>' of a section only as the very last byte of its line.
std::string without_trailing_blanks(std::string_view text) {
  std::string trimmed;
  for (const char c : text) {
    while (c == '\n' && !trimmed.empty() && trimmed.back() != '\n' && is_space(trimmed.back()))
      trimmed.pop_back();
    trimmed += c;
  }
  return trimmed;
}

}  // namespace

class Configuration::Parser {
 public:
  explicit Parser(std::string name) : name_(std::move(name)) {}

  Configuration parse(std::string text) && {
    unwrap_unicode_file(text);
    std::erase_if(text, [](char c) { return c == '\0' || c == '\x1a'; });
    // The leading blank keeps libcups from taking the text for gzip.
    text = ' ' + without_trailing_blanks(with_lf_line_ends(text) + '\n');
    const auto file = cups_file_of(text, "cannot read");

    std::string directive(text.size() + 2, '\0');
    char* value = nullptr;
    while (cupsFileGetConf(file.get(), directive.data(), directive.size(), &value, &line_) != nullptr) {
      take(directive.c_str(), unquoted(trim(value != nullptr ? value : "")));
    }
    end_open_section();
    return std::move(result_);
  }

 private:
  void take(std::string_view directive, std::string_view value) {
    if (directive.starts_with("</")) {
      if (section_line_ == 0) warn(line_, fmt::format("{} closes no section", directive));
      section_line_ = 0;
      section_ = &result_.top_level_;
    } else if (directive.starts_with('<')) {
      open_section(directive, value);
    } else {
      set(directive, value);
    }
  }

  void open_section(std::string_view directive, std::string_view queue) {
    end_open_section();
    section_line_ = line_;
    if (equal_ignoring_case(directive, "<Queue") && words(queue).size() == 1) {
      section_ = &result_.queues_[lower_case(queue)];
    } else {
      warn(line_, "a section starts with <Queue name>; this one is ignored");
      section_ = nullptr;
    }
  }

  void end_open_section() {
    if (section_line_ != 0) warn(section_line_, "the section has no </Queue>");
  }

  void set(std::string_view directive, std::string_view text) {
    const auto* rule = std::ranges::find_if(kSettingRules, [&](const SettingRule& known) {
      return equal_ignoring_case(known.directive, directive);
    });
    if (rule == kSettingRules.end()) {
      return warn(line_, fmt::format("unknown setting \"{}\" is ignored; see winppd.conf(5)",
                                     abbreviate(directive, 40)));
    }
    const auto value = rule->parse(text);
    if (!value) {
      warn(line_, fmt::format("{} is ignored: \"{}\" is not {}", rule->directive, abbreviate(text, 40),
                              rule->expected));
    } else if (rule->top_level_only && section_line_ != 0) {
      warn(line_, fmt::format("{} is ignored inside a section", rule->directive));
    } else if (section_ != nullptr) {
      section_->set(rule->directive, {*value, fmt::format("{}:{}", name_, line_)});
    }
  }

  void warn(int line, std::string message) {
    auto& warnings = result_.warnings_;
    if (warnings.size() == kMostWarnings) message = "more faults follow, and are not shown";
    if (warnings.size() <= kMostWarnings)
      warnings.push_back({"configuration", name_, static_cast<unsigned>(line), std::move(message)});
  }

  std::string name_;
  Configuration result_;
  Settings* section_ = &result_.top_level_;
  int section_line_ = 0;
  int line_ = 0;
};

Configuration Configuration::parse(std::string bytes, const std::string& name) {
  return Parser(name).parse(std::move(bytes));
}

Configuration Configuration::read(const std::filesystem::path& server_root) {
  const auto path = server_root / "winppd.conf";
  std::string problem = "the file is over 1 MiB";
  try {
    auto bytes = read_up_to(File::open(path).get(), kLargestFile);
    if (bytes.size() <= kLargestFile) return parse(std::move(bytes), path);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) return {};
    problem = error.what();
  } catch (const std::runtime_error& error) {
    problem = error.what();
  }
  Configuration empty;
  empty.warnings_.push_back({"configuration", path, 0, problem + "; its settings are ignored"});
  return empty;
}

Settings Configuration::for_queue(std::string_view queue) const {
  Settings settings;
  if (const auto section = queues_.find(lower_case(queue)); section != queues_.end())
    settings = section->second;
  settings.fill_from(top_level_);
  return settings;
}

}  // namespace winppd
