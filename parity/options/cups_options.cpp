#include "parity/options/cups_options.hpp"

#include <cups/ipp.h>
#include <fmt/core.h>

#include <array>
#include <charconv>

#include "attrs/model/driver_features.hpp"
#include "attrs/model/selection.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {
namespace {

enum class Takes { Text, Switch, Number, Enum, Enums, Keyword, Banners, Pages };

struct StandardRow {
  std::string_view names;
  Takes takes;
  std::string_view keywords;
  int least = 0, most = 0;
};

constexpr auto kStandardRows = std::to_array<StandardRow>({
    {"collate fit-to-page fitplot landscape mirror wrap prettyprint raw fill crop-to-fit pdfAutorotate "
     "cupsEvenDuplex "
     "winppd-error-handler",
     Takes::Switch},
    {"copies", Takes::Number, "", 1, 9999},
    {"job-priority", Takes::Number, "", 1, 100},
    {"columns scaling natural-scaling ppi brightness gamma", Takes::Number, "", 1, 10'000},
    {"job-cancel-after notify-lease-duration page-bottom page-left page-right page-top "
     "pdftops-max-image-resolution "
     "winppd-job-timeout winppd-wait-timeout",
     Takes::Number, "", 0, 2'147'483'647},
    {"print-quality orientation-requested", Takes::Enum},
    {"finishings", Takes::Enums},
    {"job-sheets", Takes::Banners},
    {"page-ranges", Takes::Pages},
    {"number-up", Takes::Keyword, "1 2 4 6 9 16"},
    {"number-up-layout", Takes::Keyword, "lrtb lrbt rltb rlbt tblr tbrl btlr btrl"},
    {"print-color-mode", Takes::Keyword, "color monochrome auto"},
    {"print-scaling", Takes::Keyword, "auto auto-fit fill fit none"},
    {"print-content-optimize", Takes::Keyword, "auto graphic photo text text-and-graphic"},
    {"outputorder output-order", Takes::Keyword, "normal reverse"},
    {"page-delivery", Takes::Keyword,
     "same-order reverse-order same-order-face-down same-order-face-up reverse-order-face-down "
     "reverse-order-face-up"},
    {"page-set", Takes::Keyword, "all even odd"},
    {"page-border", Takes::Keyword, "none single single-thick double double-thick"},
    {"multiple-document-handling", Takes::Keyword,
     "separate-documents-collated-copies separate-documents-uncollated-copies single-document "
     "single-document-new-sheet"},
    {"pdftops-renderer", Takes::Keyword, "gs pdftops pdftocairo acroread mupdf hybrid"},
    {"booklet", Takes::Keyword, "on off shuffle-only"},
    {"cupsPrintQuality", Takes::Keyword, "Draft Normal High"},
    {"cpi lpi position page-label output-bin media-col document-format job-hold-until "
     "job-billing job-name "
     "job-account-id job-accounting-user-id job-password job-password-encryption print-rendering-intent "
     "notify-events "
     "AP_FIRSTPAGE_InputSlot AP_FIRSTPAGE_ManualFeed",
     Takes::Text},
});

const StandardRow* standard_row(std::string_view name) {
  const auto* row = std::ranges::find_if(kStandardRows, [&](const StandardRow& one) {
    return std::ranges::any_of(words(one.names),
                               [&](std::string_view own) { return equal_ignoring_case(own, name); });
  });
  return row != kStandardRows.end() ? row : nullptr;
}

[[noreturn]] void refuse_value(std::string_view name, std::string_view value,
                               const std::vector<std::string>& allowed) {
  constexpr std::size_t kMostListed = 9;
  const auto near = nearest_word(value, allowed);
  throw std::runtime_error(fmt::format(
      "-o {} does not take \"{}\". It takes {}{}", name, value,
      allowed.size() <= kMostListed ? join(allowed, ", ") : "IPP's keywords, such as " + allowed[1],
      near.empty() || is_digit(near.front()) ? "" : ". Did you mean " + near + "?"));
}

std::string enum_number(const std::string& name, std::string_view value) {
  constexpr int kFirst = 3;
  constexpr int kLast = 101;
  std::vector<std::string> keywords;
  for (int number = kFirst; number <= kLast; ++number) {
    const std::string keyword = ippEnumString(name.c_str(), number);
    if (!is_letter(keyword.front())) continue;
    if (equal_ignoring_case(value, keyword) || value == std::to_string(number)) return std::to_string(number);
    keywords.push_back(keyword);
  }
  refuse_value(name, value, keywords);
}

}  // namespace

bool is_standard_option(std::string_view name) { return standard_row(name) != nullptr; }

std::vector<std::string> standard_option_names() {
  std::vector<std::string> names{"media", "sides"};
  for (const auto& row : kStandardRows) {
    for (const auto name : words(row.names)) names.emplace_back(name);
  }
  return names;
}

std::string standard_value(std::string_view name, std::string_view value) {
  const StandardRow* row = standard_row(name);
  const auto listed = replace_all(std::string(value), ",", "\n");
  switch (row != nullptr ? row->takes : Takes::Text) {
    case Takes::Switch:
      if (const auto is_on = parse_switch(value)) return *is_on ? "true" : "false";
      refuse_value(name, value, {"true", "false"});
    case Takes::Number: {
      int number = -1;
      if (std::from_chars(value.begin(), value.end(), number).ptr != value.end() || number < row->least ||
          number > row->most)
        refuse_value(name, value, {fmt::format("{} to {}", row->least, row->most)});
      return name == "copies" && number == 1 ? "" : std::to_string(number);
    }
    case Takes::Enum:
      return enum_number(lower_case(name), value);
    case Takes::Enums: {
      std::vector<std::string> numbers;
      for (const auto one : lines_of(listed)) numbers.push_back(enum_number(lower_case(name), one));
      return join(numbers, ",");
    }
    case Takes::Keyword: {
      const auto keywords = words(row->keywords);
      const auto found =
          std::ranges::find_if(keywords, [&](auto one) { return equal_ignoring_case(one, value); });
      if (found == keywords.end()) refuse_value(name, value, {keywords.begin(), keywords.end()});
      return std::string(*found);
    }
    case Takes::Pages:
      if (value.find_first_not_of("0123456789-,") != npos) refuse_value(name, value, {"pages such as 1,3-5"});
      return std::string(value);
    case Takes::Banners: {
      const auto both = std::string(value) + (contains(value, ",") ? "" : ",none");
      return both == "none,none" ? "" : both;
    }
    default:
      return std::string(value);
  }
}

bool selects_nothing(const Model& ppd, const std::string& name, const std::string& value) {
  const auto text = job_option(name, value);
  return !is_standard_option(name) && text != "sides=one-sided" && choices_for(ppd, text).empty() &&
         ppd.reading().library().marks_of(text).empty();
}

}  // namespace winppd
