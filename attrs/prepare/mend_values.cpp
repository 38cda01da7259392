#include <fmt/core.h>

#include <unordered_set>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/order.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

std::size_t numbers_expected(std::string_view keyword) {
  if (keyword == "ImageableArea" || keyword == "HWMargins") return 4;
  if (keyword == "PaperDimension") return 2;
  return is_one_of(keyword, {"MaxMediaWidth", "MaxMediaHeight", "LanguageLevel", "FreeVM", "Throughput",
                             "SuggestedJobTimeout", "SuggestedWaitTimeout", "VMOption", "FCacheSize"})
             ? 1
             : 0;
}

// "13,68" becomes "13.68". A word such as "1,000,000" or "13," is left for the caller to judge.
std::string with_decimal_points(std::string_view text) {
  std::string mended;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    std::string candidate(word);
    std::ranges::replace(candidate, ',', '.');
    mended.append(mended.empty() ? "" : " ")
        .append(!word.ends_with(',') && Decimal::parse(candidate) ? candidate : word);
  }
  return mended;
}

void replace_commas(Document& document, Entry& entry, std::string mended) {
  document.rewrite(
      entry, "decimal-comma",
      fmt::format("{} has commas in its numbers; read as \"{}\"", name_of(key_of(entry)), mended),
      Cause::Number);
  entry.value = document.keep(std::move(mended));
  // Of a whole number Windows takes the digits before the comma, as we do.
  if (numbers_expected(entry.keyword) != 1 || entry.keyword.starts_with("MaxMedia"))
    entry.misreading = Misreading::Ignored;
}

void mend_decimal_commas(Document& document, Entry& entry) {
  if (!contains(entry.value, ",")) return;
  auto mended = with_decimal_points(entry.value);
  if (std::ranges::count(mended, ',') < std::ranges::count(entry.value, ','))
    replace_commas(document, entry, std::move(mended));
}

// Windows knows no plus sign, no exponent and no bare fraction.
void mend_number_forms(Document& document, Entry& entry, std::size_t count) {
  bool is_plain = true;
  auto text = entry.value;
  for (std::size_t i = 0; i < count; ++i) {
    const auto word = without_prefix(take_word(text), "-");
    is_plain = is_plain && is_digit(word.front()) && word.find_first_of("eE") == std::string_view::npos;
  }
  if (is_plain) return;
  std::vector<std::string> plain;
  for (const auto number : parse_numbers(entry.value, count))
    plain.push_back(fmt::format("{}", number.approximate()));
  entry.value = document.keep(join(plain, " "));
  document.correct(entry, Misreading::OtherValue, "loose-value",
                   fmt::format("{} is read as \"{}\"", name_of(key_of(entry)), entry.value));
}

void mend_numbers(Document& document, Entry& entry, std::size_t count) {
  if (!parse_numbers(entry.value, count).empty()) return mend_number_forms(document, entry, count);
  auto mended = with_decimal_points(entry.value);
  if (count > 1 && parse_numbers(mended, count).empty()) {
    mended = entry.value;
    std::ranges::replace(mended, ',', ' ');
  }
  if (!parse_numbers(mended, count).empty()) return replace_commas(document, entry, std::move(mended));
  document.warn(entry, "bad-number",
                fmt::format("{} needs {} but has \"{}\"; its fallback is used", name_of(key_of(entry)),
                            counted(count, "number"), abbreviate(entry.value, 40)));
  // Windows takes the leading digits, or else 0.
  const auto word = first_word(entry.value);
  if (count == 1 && (entry.keyword == "SuggestedWaitTimeout" || (!word.empty() && is_digit(word.front()))))
    entry.misreading = Misreading::OtherValue;
}

void mend_ui_type(Document& document, Entry& entry) {
  if (is_one_of(entry.value, {"PickOne", "PickMany", "Boolean"})) return;
  std::string_view type = "PickOne";
  for (const std::string_view other : {"PickMany", "Boolean"}) {
    if (equal_ignoring_case(first_word(entry.value), other)) type = other;
  }
  document.rewrite(entry, "bad-ui-type",
                   fmt::format("\"{}\" is no feature type; read as {}", abbreviate(entry.value, 40), type));
  if (type != "PickOne") entry.misreading = Misreading::OtherValue;
  entry.value = type;
  entry.quoted = false;
}

void mend_code(Document& document, Entry& entry) {
  const auto open = entry.value.find('"');
  if (entry.quoted || open == std::string_view::npos) return;
  document.correct(entry, Misreading::OtherValue, "leading-text",
                   fmt::format("text before the opening quote is ignored: {}",
                               abbreviate(entry.value.substr(0, open), 40)));
  entry.value = entry.value.substr(open + 1, entry.value.find('"', open + 1) - open - 1);
  entry.quoted = true;
}

void check_constraint(Document& document, Entry& entry) {
  const auto names_feature = [](std::string_view word) { return word.size() > 1 && word.starts_with('*'); };
  auto text = entry.value;
  const auto first = take_word(text);
  auto second = take_word(text);
  if (!second.starts_with('*')) second = take_word(text);
  if (names_feature(first) && names_feature(second)) return;
  // Windows reads one without its asterisks.
  if (const auto count = words(entry.value).size(); count == 4 || (count == 2 && !contains(entry.value, "*")))
    entry.misreading = Misreading::Obeyed;
  document.drop(entry, "bad-constraint",
                fmt::format("*{} does not name two features, and is ignored", entry.keyword));
}

void check_custom_parameter(Document& document, Entry& entry) {
  mend_decimal_commas(document, entry);
  const auto parts = words(entry.value);
  if (parts.size() < 4 || !is_digit(parts[0].front()) || !Decimal::parse(parts[0]) ||
      !Decimal::parse(parts[2]) || !Decimal::parse(parts[3]) ||
      !is_one_of(parts[1],
                 {"curve", "int", "invcurve", "passcode", "password", "points", "real", "string"})) {
    document.drop(entry, "bad-parameter",
                  fmt::format("{} is not \"order type min max\", and is ignored", name_of(key_of(entry))));
  }
}

void check_lengths(Document& document, Entry& entry) {
  constexpr std::size_t kLongestForWindows = 63;
  constexpr std::size_t kLongestTranslationForWindows = 255;
  if (entry.kind == EntryKind::Constraint && entry.option.empty() && entry.translation.empty()) return;
  for (const auto name : {entry.keyword, entry.option}) {
    if (name.size() > limits::kLibraryKeyword) {
      if (name.size() > kLongestForWindows) entry.misreading = Misreading::Ignored;
      document.warn(entry, "long-keyword",
                    fmt::format("keyword {} is over CUPS's limit of {} characters", abbreviate(name, 100),
                                limits::kLibraryKeyword));
    } else if (!is_ascii(name)) {
      entry.misreading = Misreading::Ignored;
      document.warn(entry, "bad-keyword",
                    fmt::format("keyword {} is not ASCII, which CUPS refuses", guess_utf8(name)));
    }
  }
  if (entry.translation.size() > limits::kLibraryTranslation && entry.kind != EntryKind::Localized &&
      decode_hex(entry.translation).size() > limits::kLibraryTranslation) {
    if (entry.translation.size() > kLongestTranslationForWindows) entry.misreading = Misreading::Ignored;
    document.warn(entry, "long-translation",
                  fmt::format("the translation of {} is over CUPS's limit of {} bytes",
                              name_of(key_of(entry)), limits::kLibraryTranslation));
  }
}

// What a malformed order entry most likely means: a misplaced asterisk, or the feature around it.
std::string guess_order(const Document& document, const Entry& entry) {
  std::string text(entry.value);
  std::ranges::replace(text, '*', ' ');
  auto parts = words(text);
  if (parts.size() == 2 && contains(entry.value, "*")) parts.insert(parts.begin() + 1, "AnySetup");
  if (parts.size() == 2 && entry.block != kNoEntry)
    parts.push_back(feature_of(document.entries[entry.block]));
  if (parts.size() < 3) return {};
  return fmt::format("{} {} *{}{}{}", parts[0], parts[1], parts[2], parts.size() > 3 ? " " : "",
                     parts.size() > 3 ? parts[3] : "");
}

void mend_orders(Document& document) {
  std::unordered_set<Key, KeyHash> ordered;
  std::vector<Entry*> malformed;
  for (auto& entry : document.entries) {
    if (!is_order(entry.keyword) || !is_live(entry)) continue;
    mend_decimal_commas(document, entry);
    if (const auto order = parse_order(entry)) {
      ordered.insert(order->target);
    } else {
      malformed.push_back(&entry);
    }
  }
  for (Entry* entry : malformed) {
    const auto written = entry->value;
    entry->value = document.keep(guess_order(document, *entry));
    const auto order = parse_order(*entry);
    const auto problem = fmt::format("*{} is not \"number section *Feature\"", entry->keyword);
    // A guess never overrules an entry that is well formed.
    if (order && order->section_is_known && ordered.insert(order->target).second) {
      // Windows forgives a missing asterisk, and nothing else.
      const bool is_forgiven = words(written) == words(replace_all(std::string(entry->value), "*", ""));
      document.correct(*entry, is_forgiven ? Misreading::None : Misreading::Ignored, "bad-order",
                       fmt::format("{}; read as \"{}\"", problem, entry->value));
    } else {
      document.drop(*entry, "bad-order", problem + ", and is ignored");
    }
  }
}

// `*JobPatchFile: 1: code`, which CUPS refuses. With quotes around the code, the scanner has mended it.
void check_patch(Document& document, Entry& entry) {
  const auto end = entry.value.find_first_not_of("0123456789");
  if (end > 0 && end != std::string_view::npos && entry.value[end] == ':') {
    document.drop(entry, "bad-patch", "*JobPatchFile has its number after the colon, and is ignored");
  }
}

}  // namespace

void mend_values(Document& document) {
  for (auto& entry : document.entries) {
    if (!is_live(entry)) continue;
    check_lengths(document, entry);
    if (entry.kind == EntryKind::Constraint) {
      check_constraint(document, entry);
    } else if (document.is_option(entry)) {
      mend_code(document, entry);
    } else if (is_bulk(entry)) {
      continue;
    } else if (opens_feature(entry.keyword)) {
      mend_ui_type(document, entry);
    } else if (entry.keyword.starts_with("ParamCustom")) {
      check_custom_parameter(document, entry);
    } else if (entry.keyword == "JobPatchFile") {
      check_patch(document, entry);
    } else if (const auto count = numbers_expected(entry.keyword)) {
      mend_numbers(document, entry, count);
    }
  }
  mend_orders(document);
}

}  // namespace winppd
