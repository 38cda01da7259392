#include "queue/change/fix_record.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/text/json_reader.hpp"
#include "filter/text/json_writer.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/options/cups_options.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/ppd_history.hpp"

namespace winppd {
namespace {

// "sides" and "Duplex" are two names for one setting, and so are "print-color-mode" and "ColorModel".
std::string setting_named(const std::string& name) {
  const auto meaning = meaning_of(name);
  if (meaning.has(kColourSwitch)) return kColourMode;
  return meaning.has(kSidesSwitch) && !is_standard_option(name) ? kSides : lower_case(name);
}

// 0.4.0 kept a value as it was typed, and cupsd reports it in its own spelling.
std::string as_reported(const std::string& name, const std::string& value) try {
  return value.empty() ? value : standard_value(name, value);
} catch (const std::runtime_error&) {
  return is_one_of(name, {"print-quality", "orientation-requested", "finishings", "number-up", "copies"})
             ? "0"
             : value;
}

std::vector<std::string> texts_of(const rapidjson::Value& json, const char* name) {
  std::vector<std::string> texts;
  if (!json.HasMember(name)) return texts;
  for (const auto& item : items_of(json, name)) texts.emplace_back(text_of(item, "value"));
  return texts;
}

}  // namespace

FixFlags FixFlags::and_then(const FixFlags& later) const {
  FixFlags both{windows_defaults || later.windows_defaults,
                accounts || later.accounts,
                pin || later.pin,
                later.options,
                ignored,
                later.mappings};
  both.ignored.insert(later.ignored.begin(), later.ignored.end());
  for (const auto& [name, value] : options) {
    const auto topic = meaning_of(name).topic;
    const bool is_reset =
        later.windows_defaults && (topic == Topic::Tray || topic == Topic::Colour ||
                                   equal_ignoring_case(name, "collate") || name == "outputorder");
    const bool is_replaced = std::ranges::any_of(
        later.options,
        [own = setting_named(name)](const auto& other) { return setting_named(other.first) == own; });
    if (!is_reset && !is_replaced) both.options.emplace(name, value);
  }
  for (const auto& mapping : mappings) {
    if (std::ranges::count(later.mappings, mapping.request, &Mapping::request) == 0)
      both.mappings.push_back(mapping);
  }
  std::erase_if(both.mappings, [](const Mapping& mapping) { return mapping.choices.empty(); });
  std::ranges::sort(both.mappings, {}, &Mapping::text);
  return both;
}

FixRecord FixRecord::parse(std::string_view bytes) {
  const std::string header(bytes.substr(0, bytes.find('\n')));
  rapidjson::StringStream stream(header.c_str());
  const auto json = read_json(stream);
  FixRecord record{
      .uuid = std::string(text_of(json, "uuid")),
      .was_enabled = is_true(json, "was_enabled"),
      .flags = {is_true(json, "windows_defaults"), is_true(json, "accounts"), is_true(json, "pin")},
      .template_written = std::string(text_of(json, "template")),
      .pin_lines = std::string(json.HasMember("pin_lines") ? text_of(json, "pin_lines") : "")};
  for (const auto& option : items_of(json, "options"))
    record.flags.options.emplace(text_of(option, "name"), text_of(option, "value"));
  for (const auto& code : texts_of(json, "ignore")) record.flags.ignored.insert(code);
  for (const auto& mapping : texts_of(json, "map")) record.flags.mappings.push_back(Mapping::parse(mapping));
  for (const auto& one : items_of(json, "defaults")) {
    const std::string name(text_of(one, "name"));
    auto& own = record.defaults[name];
    own.before = text_of(one, "before");
    for (const auto& after : texts_of(one, "after")) own.after.push_back(as_reported(name, after));
    if (own.after.empty()) throw std::runtime_error("a default lacks its new value");
  }
  bytes.remove_prefix(std::min(header.size() + 1, bytes.size()));
  const auto take_ppd = [&](const rapidjson::Value& ppd) {
    const double size = member(ppd, "bytes", rapidjson::kNumberType).GetDouble();
    if (size < 0 || size > static_cast<double>(bytes.size())) throw std::runtime_error("it is cut short");
    std::string text(bytes.substr(0, static_cast<std::size_t>(size)));
    bytes.remove_prefix(text.size());
    return text;
  };
  for (const auto& ppd : items_of(json, "ppds")) record.cured.push_back(take_ppd(ppd));
  if (json.HasMember("driver")) record.driver = take_ppd(member(json, "driver", rapidjson::kObjectType));
  if (record.cured.size() < 2) throw std::runtime_error("it lacks a PPD");
  record.original = std::move(record.cured.front());
  record.cured.erase(record.cured.begin());
  return record;
}

std::string FixRecord::bytes(const std::string& queue) const {
  std::vector<std::string_view> ppds{original};
  ppds.insert(ppds.end(), cured.begin(), cured.end());
  JsonWriter json;
  const auto write_value = [&](const std::string& value) { json.key("value").string(value); };
  json.key("queue").string(queue).key("uuid").string(uuid).key("was_enabled").boolean(was_enabled);
  json.key("windows_defaults").boolean(flags.windows_defaults);
  json.key("accounts").boolean(flags.accounts);
  json.key("pin").boolean(flags.pin);
  json.key("options").objects(flags.options, [&](const auto& option) {
    json.key("name").string(option.first).key("value").string(option.second);
  });
  json.key("ignore").objects(flags.ignored, write_value);
  json.key("map").objects(flags.mappings, [&](const Mapping& mapping) { write_value(mapping.text()); });
  json.key("defaults").objects(defaults, [&](const auto& one) {
    json.key("name").string(one.first).key("before").string(one.second.before);
    json.key("after").objects(one.second.after, write_value);
  });
  json.key("template").string(template_written).key("pin_lines").string(pin_lines);
  json.key("ppds").objects(ppds, [&](std::string_view ppd) { json.key("bytes").number(std::ssize(ppd)); });
  if (!driver.empty()) json.key("driver").object([&] { json.key("bytes").number(std::ssize(driver)); });
  return json.finish() + join(ppds, "") + driver;
}

bool FixRecord::is_cured(std::string_view ppd) const {
  const auto bare = without_filter_lines(ppd);
  return std::ranges::any_of(cured, [&](const std::string& text) { return stems_from(bare, text); });
}

std::string FixRecord::ppd_uncured(std::string_view ppd) const {
  const auto bare = without_filter_lines(ppd);
  // The first is older than the driver while --ppd is under way, and its edits are in the original already.
  const auto base = driver.empty() ? without_filter_lines(original) : driver;
  return cured.size() == 1 && stems_from(bare, cured.back()) ? with_edits(base, cured.back(), bare) : base;
}

std::optional<std::string> FixRecord::ppd_undone(std::string_view ppd) const {
  const auto bare = without_filter_lines(ppd);
  // On a full disk, cupsd leaves only the start of a PPD.
  if (std::ranges::any_of(cured, [&](const std::string& text) { return text.starts_with(bare); }))
    return original;
  const auto bare_original = without_filter_lines(original);
  auto changed = default_lines(bare);
  bool is_known = false;
  for (const auto& text : cured) {
    if (!stems_from(bare, text)) continue;
    is_known = true;
    std::erase_if(changed, [left = default_lines(text)](const auto& one) {
      return value_in(left, one.first) == one.second;
    });
  }
  if (!is_known && !is_same_ppd(bare, with_default_lines(bare_original, changed))) return std::nullopt;
  // The old driver may lack a choice of the new one.
  std::erase_if(changed, [&](const auto& one) {
    const auto has = [&](char end) {
      return contains(original, fmt::format("*{} {}{}", one.first, one.second, end));
    };
    return !driver.empty() && !has('/') && !has(':') && !is_custom_value(one.second) &&
           one.second != "Unknown";
  });
  const auto text =
      with_default_lines(is_known && driver.empty() ? ppd_uncured(ppd) : bare_original, changed);
  if (text == bare_original) return original;
  return has_monitor_line(original) ? with_monitor_line(text) : text;
}

OptionValues FixRecord::defaults_undone(const OptionValues& present) const {
  OptionValues changes;
  for (const auto& [name, own] : defaults) {
    const auto value = value_in(present, name);
    if (value != own.before && std::ranges::count(own.after, value) > 0) changes[name] = own.before;
  }
  return changes;
}

void FixRecord::note_defaults(const OptionValues& present, const OptionValues& changes) {
  std::erase_if(defaults, [&](const auto& one) {
    return std::ranges::count(one.second.after, value_in(present, one.first)) == 0;
  });
  for (auto& [name, own] : defaults) own.after = {value_in(present, name)};
  for (const auto& [name, value] : changes)
    defaults.try_emplace(name, Default{value_in(present, name)}).first->second.after.push_back(value);
}

void FixRecord::settle() {
  cured = {cured.back()};
  for (auto& [name, own] : defaults) own.after = {own.after.back()};
}

}  // namespace winppd
