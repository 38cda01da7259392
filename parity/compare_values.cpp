#include "parity/compare_values.hpp"

#include <unordered_set>

#include "filter/text/describe.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {
namespace {

Subject subject_of(const std::string& prefix, std::string_view name) {
  return setting_called(prefix + std::string(name));
}

void compare_attributes(const std::string& prefix, const Item& a, const Item& b,
                        std::vector<Mismatch>& found) {
  for (const auto& attribute : attribute_table(a)) {
    const auto data = [&](const Item& item) -> std::optional<Data> {
      if (find_attribute(item, attribute.name) == nullptr) return std::nullopt;
      auto value = attribute.rule(item, attribute.name).data;
      // How a file was saved is no difference.
      if (auto* code = std::get_if<Binary>(&value)) code->bytes = with_lf_line_ends(code->bytes);
      return value;
    };
    const auto shown = [&](const std::optional<Data>& value) -> std::optional<std::string> {
      if (!value) return std::nullopt;
      return describe(*value, attribute.unit);
    };
    const auto first = data(a);
    const auto second = data(b);
    if (first != second) found.push_back({subject_of(prefix, attribute.name), shown(first), shown(second)});
  }
}

// Pairs features or options by keyword, and hands each pair to `compare`.
template <typename Part, typename Compare>
void compare_lists(const std::string& prefix, std::string_view noun, const std::vector<Part>& a,
                   const std::vector<Part>& b, std::vector<Mismatch>& found, const Compare& compare) {
  std::unordered_map<std::string_view, const Part*> unpaired;
  std::vector<std::string_view> order_of_a;
  std::vector<std::string_view> order_of_b;
  for (const auto& part : b) unpaired.emplace(order_of_b.emplace_back(part.keyword), &part);
  for (const auto& part : a) {
    if (const auto partner = unpaired.extract(order_of_a.emplace_back(part.keyword))) {
      compare(subject_of(prefix, part.keyword).key + " ", part, *partner.mapped());
    } else {
      found.push_back({subject_of(prefix, part.keyword), std::string(noun), std::nullopt});
    }
  }
  for (const auto& part : b) {
    if (unpaired.contains(part.keyword))
      found.push_back({subject_of(prefix, part.keyword), std::nullopt, std::string(noun)});
  }
  compare_order(subject_of(prefix, noun).key, std::move(order_of_a), std::move(order_of_b), found);
}

std::string wrapper_lines(const Model& ppd, std::string_view keyword) {
  List lines;
  for (const auto& piece : wrapper_pieces(wrapper_text(ppd, keyword), Place::Before)) {
    if (piece.name != "UEL" || lines.empty() || lines.back() != "UEL")
      lines.push_back(piece.name + piece.value);
  }
  return join(lines, "\n");
}

std::string patch_code(const Model& ppd) {
  std::vector<std::string_view> code;
  for (const auto& patch : ppd.all_facts("JobPatchFile"))
    std::ranges::copy(words(patch.value), std::back_inserter(code));
  return join(code, " ");
}

// Those on options that only one PPD has follow from that difference.
std::set<std::string> constraints_of(const Model& ppd, const Model& other) {
  std::set<std::pair<Choice, Choice>> pairs;
  ppd.constraints().for_each_pair([&](Choice a, Choice b) {
    if (a < b) pairs.emplace(a, b);
  });
  const auto is_shared = [&](Choice choice) {
    return other.find_choice(ppd.key(choice).keyword, ppd.key(choice).option).has_value();
  };
  std::set<std::string> names;
  for (const auto& [a, b] : pairs) {
    const auto first = name_of(ppd.key(a));
    const auto second = name_of(ppd.key(b));
    if (is_shared(a) && is_shared(b))
      names.insert("constraint " + std::min(first, second) + " " + std::max(first, second));
  }
  return names;
}

}  // namespace

void compare_order(std::string noun, std::vector<std::string_view> a, std::vector<std::string_view> b,
                   std::vector<Mismatch>& found) {
  const std::unordered_set in_a(a.begin(), a.end());
  const std::unordered_set in_b(b.begin(), b.end());
  std::erase_if(a, [&](std::string_view name) { return !in_b.contains(name); });
  std::erase_if(b, [&](std::string_view name) { return !in_a.contains(name); });
  if (a != b) found.push_back({{Part::Setting, std::move(noun), Aspect::Order}, join(a, " "), join(b, " ")});
}

std::vector<Mismatch> compare_values(const Model& a, const Model& b) {
  std::vector<Mismatch> found;
  compare_attributes("", {a}, {b}, found);
  compare_lists("", "feature", a.features(), b.features(), found,
                [&](const std::string& prefix, const Feature& of_a, const Feature& of_b) {
                  compare_attributes(prefix, {a, &of_a}, {b, &of_b}, found);
                  compare_lists(prefix, "option", of_a.options, of_b.options, found,
                                [&](const std::string& inner, const Option& x, const Option& y) {
                                  compare_attributes(inner, {a, &of_a, &x}, {b, &of_b, &y}, found);
                                });
                });
  return found;
}

std::vector<Mismatch> compare_job_entries(const Model& a, const Model& b) {
  std::vector<Mismatch> found;
  const auto compare = [&](std::string_view keyword, const std::string& of_a, const std::string& of_b) {
    const auto side = [](const std::string& text) {
      return text.empty() ? std::nullopt : std::optional(text);
    };
    if (of_a != of_b) found.push_back({setting_called(name_of({keyword})), side(of_a), side(of_b)});
  };
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"})
    compare(keyword, wrapper_lines(a, keyword), wrapper_lines(b, keyword));
  compare("JobPatchFile", patch_code(a), patch_code(b));
  const auto of_a = constraints_of(a, b);
  const auto of_b = constraints_of(b, a);
  for (const auto& name : of_a) {
    if (!of_b.contains(name)) found.push_back({setting_called(name), "forbidden", std::nullopt});
  }
  for (const auto& name : of_b) {
    if (!of_a.contains(name)) found.push_back({setting_called(name), std::nullopt, "forbidden"});
  }
  return found;
}

std::vector<Mismatch> compare_ppds(const Model& a, const Model& b) {
  auto mismatches = compare_values(a, b);
  std::ranges::move(compare_job_entries(a, b), std::back_inserter(mismatches));
  return mismatches;
}

}  // namespace winppd
