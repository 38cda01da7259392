// A queue's job template: lines for the filter to add, with placeholders. docs/accounts.md has the format.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "filter/accounts/surroundings.hpp"
#include "filter/stream/added_lines.hpp"

namespace winppd {

struct TemplateSection {
  enum class Syntax { Pjl, Ticket, Comments, Code, Options };
  std::string_view name;
  Syntax syntax;
  std::string AddedLines::*lines;
};

/// In the order of a job.
inline constexpr auto kTemplateSections = std::to_array<TemplateSection>({
    {"pjl", TemplateSection::Syntax::Pjl, &AddedLines::pjl},
    {"ticket", TemplateSection::Syntax::Ticket, &AddedLines::ticket},
    {"header", TemplateSection::Syntax::Comments, &AddedLines::header},
    {"prolog", TemplateSection::Syntax::Code, &AddedLines::prolog},
    {"setup", TemplateSection::Syntax::Code, &AddedLines::setup},
    {"setup-end", TemplateSection::Syntax::Code, &AddedLines::setup_end},
    {"pjl-end", TemplateSection::Syntax::Pjl, &AddedLines::pjl_end},
});

struct Placeholder {
  std::vector<std::string> names;  ///< In lower case, but for the format of a date.
  Surroundings where = Surroundings::Word;
  bool is_in_markup = false;  ///< XML, inside those surroundings.
  bool takes_utf8 = true;     ///< PJL does only where it is told so.
  unsigned line = 0;
  std::size_t fewest_digits = 0, most_digits = 0;  ///< Where the value must be a number of that length.
  std::size_t only_digit = 0;                      ///< From 1, where it stands for just one of them.
};

class JobTemplate {
 public:
  /// One of the section [options].
  struct OptionLine {
    std::string name;
    unsigned line;
    std::optional<std::string> fixed_value;  ///< Where it has no placeholder.
  };
  using TextFor = std::function<std::string(const Placeholder&)>;

  /// Throws Error. No message quotes the file, which may hold secrets.
  JobTemplate(std::string bytes, std::string file);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] std::vector<Placeholder> placeholders() const;
  /// `text_for` answers what is to stand for a placeholder, spelled for its surroundings.
  [[nodiscard]] AddedLines fill(const TextFor& text_for) const;
  [[nodiscard]] std::string fill(const OptionLine& option, const TextFor& text_for) const;
  [[nodiscard]] const std::vector<OptionLine>& options() const { return options_; }
  /// Besides its options.
  [[nodiscard]] bool has_lines() const;
  /// Whether a placeholder has this name.
  [[nodiscard]] bool uses(std::string_view name) const;

  /// The names in headings such as [pjl if job-password].
  [[nodiscard]] std::vector<std::string> conditions() const;
  void drop_sections_with(const std::string& condition);

 private:
  struct Stretch {
    const TemplateSection* section;
    std::string text;
    std::optional<Placeholder> then;
    unsigned line = 0;
    std::string condition;
  };

  void take_line(std::string_view line);
  std::string_view take_option_name(std::string_view line);
  void open_section(std::string_view heading);
  [[nodiscard]] std::string_view take_digits(std::string_view inside, Placeholder& placeholder) const;
  void end_section() const;
  void check_start(std::string_view line) const;
  [[nodiscard]] Placeholder placeholder_of(std::string_view inside, std::string_view before) const;
  [[noreturn]] void refuse(std::string message) const;

  std::string file_;
  std::vector<Stretch> stretches_;
  std::vector<OptionLine> options_;
  const TemplateSection* section_ = nullptr;
  std::string condition_;
  int open_elements_ = 0;
  bool is_pjl_in_utf8_ = false;
  CodeScanner code_;
  unsigned line_ = 0, statement_line_ = 0;
};

}  // namespace winppd
