#include "parity/jobs/compare_jobs.hpp"

namespace winppd {
namespace {

using Facts = std::map<std::string, std::string>;

void add(Facts& facts, const std::string& subject, std::string_view value) {
  if (const auto [fact, is_new] = facts.try_emplace(subject, value); !is_new)
    fact->second.append(", ").append(value);
}

// Job names, comments and display messages set nothing, and differ in any two jobs.
Facts pjl_settings(const CapturedJob& job) {
  Facts settings;
  for (std::string_view line : job.pjl) {
    take_word(line);
    const auto command = lower_case(take_word(line));
    const auto equals = line.find('=');
    if (equals == std::string_view::npos || !is_one_of(command, {"set", "default", "enter"})) continue;
    auto name = (command == "default" ? "PJL DEFAULT " : "PJL ") +
                upper_case(join(words(line.substr(0, equals)), " "));
    const auto value = trim(line.substr(equals + 1));
    add(settings, name, value.starts_with('"') ? std::string(value) : upper_case(value));
  }
  return settings;
}

Facts job_settings(const CapturedJob& job) {
  Facts facts = job.timeouts;
  facts["error handler"] = job.error_handler ? "yes" : "no";
  for (const auto& size : job.page_sizes()) add(facts, "page size", size);
  for (const auto& box : job.bounding_boxes) add(facts, "bounding box", box);
  return facts;
}

struct Features {
  Facts options, codes;
  std::vector<std::string_view> order;
};

Features features_of(const CapturedJob& job) {
  Features features;
  for (const auto& section : job.sections) {
    for (const auto& [keyword, option, code] : section) {
      if (!features.options.contains("*" + keyword)) features.order.emplace_back(keyword);
      if (features.codes.try_emplace(name_of({keyword, option}) + " code", trim(code)).second)
        add(features.options, "*" + keyword, option);
    }
  }
  return features;
}

void compare(const Facts& a, const Facts& b, std::vector<Mismatch>& found) {
  const auto side = [](const Facts& facts, const std::string& subject) {
    const auto fact = facts.find(subject);
    return fact == facts.end() ? std::nullopt : std::optional(fact->second);
  };
  Facts both = a;
  both.insert(b.begin(), b.end());
  for (const auto& [subject, value] : both) {
    if (side(a, subject) != side(b, subject)) found.push_back({subject, side(a, subject), side(b, subject)});
  }
}

}  // namespace

std::vector<Mismatch> compare_jobs(const CapturedJob& a, const CapturedJob& b) {
  std::vector<Mismatch> found;
  compare(pjl_settings(a), pjl_settings(b), found);
  compare(job_settings(a), job_settings(b), found);
  auto first = features_of(a);
  auto second = features_of(b);
  compare(first.options, second.options, found);
  std::erase_if(first.codes, [&](const auto& code) { return !second.codes.contains(code.first); });
  std::erase_if(second.codes, [&](const auto& code) { return !first.codes.contains(code.first); });
  compare(first.codes, second.codes, found);
  compare_order("feature order", first.order, second.order, found);
  return found;
}

}  // namespace winppd
