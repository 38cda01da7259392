#include "parity/options/request.hpp"

#include <cups/ipp.h>
#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

std::string keyword_of(const Request& request) {
  const int number = request.name == kFinishings ? std::atoi(request.value.c_str()) : 0;
  return number > 0 ? ippEnumString(kFinishings, number) : request.value;
}

}  // namespace

Request Request::parse(std::string_view text) {
  const std::string name(trim(take_until(text, "=")));
  std::string value(trim(text));
  if (name == kFinishings && ippEnumValue(kFinishings, value.c_str()) > 0)
    value = std::to_string(ippEnumValue(kFinishings, value.c_str()));
  return {name, value};
}

std::string Request::text() const { return name + '=' + keyword_of(*this); }

std::string Request::in_words() const {
  if (name == kColourMode) return value == "color" ? "Colour" : "Grey";
  if (name == "collate") return "Collating in the printer";
  if (value == "one-sided") return "One-sided";
  auto text = replace_all(keyword_of(*this), "-", " ");
  for (const std::string start : {"two sided ", "staple ", "punch ", "fold "}) {
    if (text.starts_with(start)) text.insert(start.size(), "(") += ')';
  }
  return upper_case(text.substr(0, 1)) + replace_all(text, "two sided", "two-sided").substr(1);
}

std::string_view Request::kind() const {
  if (name == kSides) return "sides";
  if (name == kColourMode) return "colour";
  if (name == "collate") return "collate";
  const auto keyword = name == kFinishings ? keyword_of(*this) : "";
  if (starts_with_one_of(keyword, {"staple", "saddle-stitch", "edge-stitch"})) return "staple";
  if (keyword.starts_with("punch")) return "punch";
  return starts_with_one_of(keyword, {"fold", "booklet"}) ? "fold" : "";
}

const std::vector<Request>& all_requests() {
  static const auto all = [] {
    std::vector<Request> requests{
        {kSides, "one-sided"},       {kSides, "two-sided-long-edge"}, {kSides, "two-sided-short-edge"},
        {kColourMode, "monochrome"}, {kColourMode, "color"},          {"collate", "true"}};
    constexpr int kLastFinishing = 101;
    for (int number = IPP_FINISHINGS_STAPLE; number <= kLastFinishing; ++number) {
      if (is_letter(*ippEnumString(kFinishings, number)))
        requests.push_back({kFinishings, std::to_string(number)});
    }
    return requests;
  }();
  return all;
}

Mapping Mapping::parse(std::string_view text) {
  auto choices = text;
  const auto asked = take_until(choices, ":");
  Mapping mapping{Request::parse(asked)};
  while (!choices.empty()) {
    auto choice = take_until(choices, ",");
    const auto feature = take_until(choice, "=");
    mapping.choices.emplace_back(trim(feature), trim(choice));
  }
  if (asked == text)
    throw std::runtime_error(
        fmt::format("--map {} has no colon; write it as finishings=staple-top-left:Staple=1PLU", text));
  if (std::ranges::count(all_requests(), mapping.request) > 0) return mapping;
  std::vector<std::string> known;
  for (const auto& request : all_requests()) known.push_back(request.text());
  const auto near = nearest_word(asked, known);
  throw std::runtime_error(fmt::format(
      "--map cannot connect {}. It takes a value of finishings, sides or print-color-mode, or collate=true{}",
      asked, near.empty() ? "" : ". Did you mean " + near + "?"));
}

std::string Mapping::text() const {
  std::vector<std::string> pairs;
  for (const auto& [feature, option] : choices) pairs.push_back(fmt::format("{}={}", feature, option));
  return request.text() + ':' + join(pairs, ",");
}

}  // namespace winppd
