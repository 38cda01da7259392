#include "filter/accounts/vendor_option.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <tuple>

#include "attrs/base/decimal.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {
namespace {

using Holds = VendorOption::Place::Holds;

bool is_number(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

std::string_view without_custom(std::string_view value) {
  return equal_ignoring_case(value.substr(0, 7), "Custom.") ? value.substr(7) : value;
}

// "0-9a-z._"
bool is_among_ranges(char c, std::string_view ranges) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const bool is_range = i + 2 < ranges.size() && ranges[i + 1] == '-';
    if (is_range ? c >= ranges[i] && c <= ranges[i + 2] : c == ranges[i]) return true;
    if (is_range) i += 2;
  }
  return false;
}

VendorOption::Place place_in_pjl(std::string before) {
  const auto where = std::ranges::count(before, '"') % 2 == 1 ? Surroundings::Quotes : Surroundings::Comment;
  return {Holds::Value, std::move(before), "", where};
}

// What stands before the value is PostScript, or PJL that a shell command may assemble.
std::optional<VendorOption::Place> place_in_prototype(std::string_view prototype) {
  const auto before = prototype.substr(0, prototype.find("%s"));
  if (before.size() == prototype.size()) return std::nullopt;
  if (const auto set = before.rfind("SET "); set != std::string_view::npos) {
    const auto equals = before.find('=', set);
    const bool is_quoted = starts_with_one_of(before.substr(equals + 1), {"\"", "\\x22"});
    return place_in_pjl(fmt::format("@PJL {}={}", before.substr(set, equals - set), is_quoted ? "\"" : ""));
  }
  const auto line = before.substr(contains(before, "\\n") ? before.rfind("\\n") + 2 : 0);
  if (!line.ends_with('(')) return std::nullopt;
  return VendorOption::Place{Holds::Value, std::string(line), "", Surroundings::String};
}

}  // namespace

std::string foomatic_entry(const Model& ppd, std::string_view keyword, std::string_view option) {
  for (const auto& entry : ppd.document().entries) {
    if (entry.kind == EntryKind::FontOrFoomatic && is_live(entry) && entry.keyword == keyword &&
        entry.option == option)
      return from_markup(replace_all(std::string(entry.value), "&&\n", ""));
  }
  return {};
}

std::vector<VendorOption> VendorOption::named(const Model& ppd, std::string_view name) {
  const auto find = [&](std::string_view keyword) {
    return std::ranges::find_if(
        ppd.features(), [&](const Feature& one) { return equal_ignoring_case(one.keyword, keyword); });
  };
  if (const auto own = find(name); own != ppd.features().end()) return {VendorOption(ppd, *own)};
  std::vector<VendorOption> digits;
  for (auto next = find(fmt::format("{}1", name)); next != ppd.features().end();
       next = find(fmt::format("{}{}", name, digits.size() + 1)))
    digits.push_back(VendorOption(ppd, *next));
  if (digits.empty())
    throw std::runtime_error("the queue's PPD has no such option; `winppd show` lists them");
  return digits;
}

std::vector<VendorOption> options_for(const Model& ppd, const JobTemplate& lines,
                                      const JobTemplate::OptionLine& line) try {
  return VendorOption::named(ppd, line.name);
} catch (const std::runtime_error& error) {
  throw Error({"bad-option", lines.file(), line.line, error.what()});
}

VendorOption::VendorOption(const Model& ppd, const Feature& feature) : keyword_(feature.keyword) {
  const Order* order = ppd.order(keyword_);
  is_jcl_ = (feature.header != nullptr && feature.header->keyword == "JCLOpenUI") ||
            (order != nullptr && order->section == "JCLSetup");
  if (feature.header == nullptr || feature.is_installable || needs_no_block(keyword_) ||
      !ppd.fact("Default" + keyword_) || (order != nullptr && order->section == "PageSetup"))
    throw std::runtime_error(
        "a template can set only an option of the vendor's own that is sent once, before the pages");
  for (const auto& option : feature.options) {
    if (option.code && option.keyword != kMarkerOption)
      options_.emplace(option.keyword,
                       is_jcl_ ? decode_hex(option.code.entry->value) : std::string(option.code.value));
  }
  if (ppd.fact("Custom" + keyword_, "True")) {
    read_parameter(ppd);
    find_value_places(ppd);
    return;
  }
  if (!foomatic_entry(ppd, "FoomaticRIPOption", keyword_).empty())
    throw std::runtime_error("Foomatic makes this option's code from a list, which a template cannot reach");
  find_pattern();
  if (!is_jcl_)
    places_.push_back({.holds = Holds::OptionName,
                       .before = fmt::format("%%BeginFeature: *{} ", keyword_),
                       .is_heeded = false});
  places_.push_back({Holds::Code});
}

void VendorOption::read_parameter(const Model& ppd) {
  const auto parameters = ppd.all_facts("ParamCustom" + keyword_);
  const auto parts =
      parameters.size() == 1 ? words(parameters.front().value) : std::vector<std::string_view>();
  if (parts.size() < 4 || !is_one_of(parts[1], {"string", "password", "passcode", "int"}))
    throw std::runtime_error("a template can set only a custom value that is one text or one whole number");
  const auto bound = [](std::string_view word) {
    return Decimal::parse(word).value_or(Decimal()).truncated();
  };
  parameter_ = {std::string(parts[1]), bound(parts[2]), bound(parts[3]),
                foomatic_entry(ppd, "FoomaticRIPOptionAllowedChars", keyword_)};
  if (marker_digits().empty())
    throw std::runtime_error("this option's values are too short or too long for a marker");
}

void VendorOption::find_value_places(const Model& ppd) {
  const auto code = decode_hex(ppd.fact("Custom" + keyword_, "True").entry->value);
  const auto prototype = foomatic_entry(ppd, "FoomaticRIPOptionPrototype", keyword_);
  if (const auto place = place_in_prototype(prototype)) places_.push_back(*place);
  if (is_jcl_) {
    for (const auto lf_code = with_lf_line_ends(code); const auto line : lines_of(lf_code)) {
      if (contains(line, "\\1"))
        places_.push_back(place_in_pjl(std::string(line.substr(0, line.find("\\1")))));
    }
  } else {
    // ppdEmitString() writes the value as an operand, on a line of its own.
    const bool is_text = parameter_->type != "int";
    places_.push_back(
        {Holds::Value, is_text ? "(" : "", fmt::format("%%BeginFeature: *Custom{} True", keyword_),
         is_text ? Surroundings::String : Surroundings::Code, prototype.empty() && !trim(code).empty()});
  }
  // HP's filter reads this one default itself.
  if (keyword_ == "HPUserAccessCode") places_.push_back(place_in_pjl("@PJL SET JOBATTR=\"JobAcct17="));
  if (std::ranges::none_of(places_, &Place::is_heeded))
    throw std::runtime_error("the PPD does not say where this option's value goes in a job");
}

// Two samples or more must differ only in their digits.
void VendorOption::find_pattern() {
  constexpr std::size_t kFewestDigits = 3;
  std::size_t samples = 0;
  for (const auto& [name, code] : options_) {
    if (trim(code).empty()) continue;
    const auto digits = name.substr(name.find_last_not_of("0123456789") + 1);
    const auto at = code.find(digits);
    if (digits.size() < kFewestDigits || at == std::string::npos) return pattern_.reset();
    const Pattern own{name.substr(0, name.size() - digits.size()), code.substr(0, at),
                      code.substr(at + digits.size()),
                      std::max(digits.size(), pattern_ ? pattern_->digits : 0)};
    if (pattern_ && std::tie(own.name, own.before, own.after) !=
                        std::tie(pattern_->name, pattern_->before, pattern_->after))
      return pattern_.reset();
    pattern_ = own;
    ++samples;
  }
  if (samples < 2) pattern_.reset();
}

std::string VendorOption::marker_digits() const {
  constexpr std::size_t kShortest = 4;
  for (auto digits = kMarkerDigits; digits.size() >= kShortest; digits.remove_suffix(1)) {
    if (why_unfit_parameter(digits).empty()) return std::string(digits);
  }
  return {};
}

Marker VendorOption::marker() const {
  if (parameter_) return {keyword_, "Custom." + marker_digits()};
  return {keyword_, std::string(kMarkerOption),
          fmt::format("*{} {}/Set by the server: \"{}{}\"", keyword_, kMarkerOption,
                      line_with_marker(places_.back()), is_jcl_ ? "<0A>" : "")};
}

bool VendorOption::is_marker(std::string_view value) const {
  return parameter_ ? without_custom(value) == marker_digits() : value == kMarkerOption;
}

VendorOption::Listed::const_iterator VendorOption::listed(std::string_view value) const {
  return std::ranges::find_if(options_,
                              [&](const auto& option) { return equal_ignoring_case(option.first, value); });
}

bool VendorOption::means_no_code(std::string_view value) const {
  if (is_off(without_custom(value)) && without_custom(value) != "0") return true;
  const auto has_code = [](const auto& option) { return !trim(option.second).empty(); };
  return is_listed(value) && !has_code(*listed(value)) && std::ranges::any_of(options_, has_code);
}

std::string VendorOption::why_unfit_parameter(std::string_view value) const {
  const auto& [type, least, most, characters] = parameter_.value();
  if (type == "int") {
    const auto number = is_number(value) && value.size() < 10 ? std::stol(std::string(value)) : least - 1;
    const bool is_plain = std::to_string(number) == value;  // CUPS would drop a leading zero.
    return is_plain && number >= least && number <= most
               ? ""
               : fmt::format("a number from {} to {}, with no leading zero", least, most);
  }
  const auto allowed = type == "passcode" ? "0-9" : characters;
  const auto is_allowed = [&](char c) { return allowed.empty() || is_among_ranges(c, allowed); };
  if (std::ssize(value) >= std::max<std::int64_t>(least, 1) && std::ssize(value) <= most &&
      std::ranges::all_of(value, is_allowed))
    return {};
  return fmt::format("{} to {} characters{}", std::max<std::int64_t>(least, 1), most,
                     allowed.empty() ? "" : " of " + allowed);
}

std::string VendorOption::why_unfit(std::string_view value) const {
  if (parameter_) {
    for (const auto& place : places_) {
      if (!spelled(without_custom(value), place.where)) return std::string(what_fits(place.where));
      if (place.before.starts_with("@PJL") && contains(value, "\"")) return "no double quote";
    }
    return why_unfit_parameter(without_custom(value));
  }
  if (is_listed(value)) return {};
  if (!pattern_) return "one of its own choices";
  const auto digits = without_prefix(value, pattern_->name);
  return is_number(digits) && digits.size() <= pattern_->digits
             ? ""
             : fmt::format("up to {} digits", pattern_->digits);
}

std::string VendorOption::line_with(const Place& place, std::string_view value) const {
  if (place.holds == Holds::Value) return place.before + spelled(without_custom(value), place.where).value();
  std::string name;
  std::string code;
  if (is_listed(value)) {
    std::tie(name, code) = *listed(value);
  } else {
    const auto& [start, before, after, length] = pattern_.value();
    const std::string digits(without_prefix(value, start));
    name = start + digits;
    code = before + digits + after;
  }
  if (code.ends_with('\n')) code.pop_back();
  return place.holds == Holds::Code ? code : place.before + name;
}

std::string VendorOption::line_with_marker(const Place& place) const {
  if (place.holds == Holds::Code)
    return (is_jcl_ ? "@PJL COMMENT winppd-option " : "%winppd-option ") + keyword_;
  return place.before + (parameter_ ? marker_digits() : std::string(kMarkerOption));
}

}  // namespace winppd
