#include "filter/job_attributes.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/model/selection.hpp"
#include "filter/text/data_json.hpp"
#include "filter/text/describe.hpp"

namespace winppd {
namespace {

Data shortened(Data data, std::size_t longest) {
  if (auto* text = std::get_if<Unicode>(&data)) text->utf8 = abbreviate(text->utf8, longest);
  if (auto* binary = std::get_if<Binary>(&data)) binary->bytes = abbreviate(binary->bytes, longest);
  return data;
}

bool is_reported(std::string_view feature) {
  return is_one_of(feature, {"PageSize", "InputSlot", "OutputBin"});
}

}  // namespace

JobAttributes::JobAttributes(const Model& ppd, const std::string& job_options)
    : global_(collect({ppd})), target_device_(winppd::target_device(ppd)) {
  for (const auto& item : select_options(ppd, job_options)) {
    if (is_reported(item.feature->keyword)) selected_.push_back(collect(item));
  }
  add_lines(global_, "");
  for (const auto& group : selected_) add_lines(group, fmt::format("{} {}: ", group.feature, group.option));
}

JobAttributes::Group JobAttributes::collect(const Item& item) {
  Group group;
  if (item.option != nullptr) group = {std::string(item.feature->keyword), std::string(item.option->keyword)};
  for_each_attribute(item, [&](const Attribute& attribute, Value value) {
    if (attribute.name != "Invocation") group.values.emplace_back(&attribute, std::move(value));
  });
  return group;
}

void JobAttributes::add_lines(const Group& group, std::string_view prefix) {
  for (const auto& [attribute, value] : group.values) {
    lines_.push_back(fmt::format("{}{} = {} ({})", prefix, attribute->name,
                                 describe(value.data, attribute->unit), describe_origin(value)));
  }
}

void JobAttributes::write(JsonWriter& json, std::size_t longest_text) const {
  const auto write_values = [&](const Group& group) {
    for (const auto& [attribute, value] : group.values)
      write_data(json.key(attribute->name), shortened(value.data, longest_text));
  };
  json.key("global").object([&] { write_values(global_); });
  json.key("selected").object([&] {
    for (const auto& group : selected_) {
      json.key(group.feature).object([&] {
        json.key("option").string(abbreviate(group.option, longest_text));
        write_values(group);
      });
    }
  });
}

std::string target_device(const Model& ppd) {
  return std::string(
      trim(data_of<Binary>({ppd}, "Product").bytes + " " + data_of<Binary>({ppd}, "PSVersion").bytes));
}

}  // namespace winppd
