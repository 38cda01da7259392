#include "queue/change/fix_record.hpp"

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/text/json_reader.hpp"
#include "filter/text/json_writer.hpp"
#include "filter/text/vocabulary.hpp"
#include "queue/change/monitor_line.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

// Calls `take(keyword, line)` for each *Default line. These are all that lpadmin changes in a PPD.
template <typename Take>
void for_each_default(std::string_view ppd, const Take& take) {
  for (auto at = ppd.find("*Default"); at != std::string_view::npos; at = ppd.find("*Default", at + 1)) {
    const auto line = ppd.substr(at, ppd.find_first_of("\r\n", at) - at);
    if (at > 0 && (ppd[at - 1] == '\n' || ppd[at - 1] == '\r') && contains(line, ":"))
      take(trim(line.substr(0, line.find(':'))), line);
  }
}

// lpadmin also rewrites every line end.
struct SplitPpd {
  explicit SplitPpd(std::string_view ppd) {
    const auto text = with_lf_line_ends(without_filter_lines(ppd));
    const char* copied = text.data();
    for_each_default(text, [&](std::string_view keyword, std::string_view line) {
      defaults[std::string(keyword)] = trim(line.substr(line.find(':') + 1));
      rest.append(copied, line.data() - 1);
      copied = line.data() + line.size();
    });
    rest.append(trim_right({copied, text.data() + text.size()}));
  }

  // For a filter's "PPD:" message, cupsd puts lines behind the first one.
  [[nodiscard]] bool stems_from(const SplitPpd& earlier) const {
    const auto second_line = std::min(earlier.rest.find('\n'), earlier.rest.size());
    return rest.ends_with(std::string_view(earlier.rest).substr(second_line));
  }

  OptionValues defaults;
  std::string rest;
};

std::string value_in(const OptionValues& values, const std::string& name) {
  const auto found =
      std::ranges::find_if(values, [&](const auto& value) { return equal_ignoring_case(value.first, name); });
  return found != values.end() ? found->second : "";
}

FixRecord parsed(std::string_view bytes) {
  const std::string header(bytes.substr(0, bytes.find('\n')));
  rapidjson::StringStream stream(header.c_str());
  const auto json = read_json(stream);
  FixRecord record{.uuid = std::string(text_of(json, "uuid")),
                   .was_enabled = is_true(json, "was_enabled"),
                   .flags = {is_true(json, "windows_defaults"), is_true(json, "accounts")},
                   .template_written = std::string(text_of(json, "template"))};
  for (const auto& option : items_of(json, "options"))
    record.flags.options.emplace(text_of(option, "name"), text_of(option, "value"));
  for (const auto& one : items_of(json, "defaults")) {
    auto& own = record.defaults[std::string(text_of(one, "name"))];
    own.before = text_of(one, "before");
    for (const auto& after : items_of(one, "after")) own.after.emplace_back(text_of(after, "value"));
  }
  bytes.remove_prefix(std::min(header.size() + 1, bytes.size()));
  for (const auto& ppd : items_of(json, "ppds")) {
    const double size = member(ppd, "bytes", rapidjson::kNumberType).GetDouble();
    if (size < 0 || size > static_cast<double>(bytes.size())) throw std::runtime_error("it is cut short");
    record.cured.emplace_back(bytes.substr(0, static_cast<std::size_t>(size)));
    bytes.remove_prefix(record.cured.back().size());
  }
  if (record.cured.size() < 2) throw std::runtime_error("it lacks a PPD");
  record.original = std::move(record.cured.front());
  record.cured.erase(record.cured.begin());
  return record;
}

}  // namespace

FixFlags FixFlags::and_then(const FixFlags& later) const {
  FixFlags both{windows_defaults || later.windows_defaults, accounts || later.accounts, later.options};
  for (const auto& [name, value] : options) {
    const auto topic = meaning_of(name).topic;
    const bool is_reset =
        later.windows_defaults && (topic == Topic::Tray || topic == Topic::Colour ||
                                   equal_ignoring_case(name, "collate") || name == "outputorder");
    // "sides" takes the place of an earlier "Duplex".
    const bool is_replaced = std::ranges::any_of(later.options, [&, own = name](const auto& other) {
      return equal_ignoring_case(other.first, own) ||
             ((topic == Topic::Sides || topic == Topic::Colour) && meaning_of(other.first).topic == topic);
    });
    if (!is_reset && !is_replaced) both.options.emplace(name, value);
  }
  return both;
}

std::filesystem::path FixRecord::path_of(const ServerFiles& files, const std::string& queue) {
  return table_path(files.server_root()).replace_filename(queue + ".undo");
}

std::optional<FixRecord> FixRecord::read(const ServerFiles& files, const Queue& queue) {
  const auto path = path_of(files, queue.name);
  if (!may_exist(path)) return std::nullopt;
  try {
    auto record = parsed(read_up_to(File::open(path).get(), 4 * limits::kBytes));
    return record.uuid == queue.uuid ? std::optional(std::move(record)) : std::nullopt;
  } catch (const std::system_error& error) {
    throw Error({"denied", path, 0, "cannot read it: " + error.code().message() + "; run this as root"});
  } catch (const std::runtime_error& error) {
    throw Error(
        {"bad-record", path, 1,
         std::string("not what `winppd fix` wrote: ") + error.what() + ". Move it away to start afresh"});
  }
}

void FixRecord::write(const ServerFiles& files, const std::string& queue) const {
  std::vector<std::string_view> ppds{original};
  ppds.insert(ppds.end(), cured.begin(), cured.end());
  JsonWriter json;
  json.key("queue").string(queue).key("uuid").string(uuid).key("was_enabled").boolean(was_enabled);
  json.key("windows_defaults").boolean(flags.windows_defaults);
  json.key("accounts").boolean(flags.accounts);
  json.key("options").objects(flags.options, [&](const auto& option) {
    json.key("name").string(option.first).key("value").string(option.second);
  });
  json.key("defaults").objects(defaults, [&](const auto& one) {
    json.key("name").string(one.first).key("before").string(one.second.before);
    json.key("after").objects(one.second.after,
                              [&](const std::string& value) { json.key("value").string(value); });
  });
  json.key("template").string(template_written);
  json.key("ppds").objects(ppds, [&](std::string_view ppd) { json.key("bytes").number(std::ssize(ppd)); });
  write_private_file(files, path_of(files, queue), json.finish() + join(ppds, ""), Existing::Replace);
}

bool FixRecord::is_cured(std::string_view ppd) const {
  const SplitPpd now(ppd);
  return std::ranges::any_of(cured, [&](const std::string& text) { return now.stems_from(SplitPpd(text)); });
}

std::optional<std::string> FixRecord::ppd_undone(std::string_view ppd) const {
  // On a full disk, cupsd leaves only the start of a PPD.
  const auto bare = without_filter_lines(ppd);
  if (std::ranges::any_of(cured, [&](const std::string& text) { return text.starts_with(bare); }))
    return original;
  const SplitPpd now(ppd);
  auto changed = now.defaults;
  bool is_known = false;
  for (const auto& text : cured) {
    const SplitPpd left(text);
    if (!now.stems_from(left)) continue;
    is_known = true;
    std::erase_if(changed, [&](const auto& one) { return value_in(left.defaults, one.first) == one.second; });
  }
  if (!is_known && !now.stems_from(SplitPpd(original))) return std::nullopt;
  for (const SplitPpd first(original); const auto& [keyword, value] : first.defaults) {
    if (value_in(changed, keyword) == value) changed.erase(keyword);
  }
  std::string text;
  const char* copied = original.data();
  for_each_default(original, [&](std::string_view keyword, std::string_view line) {
    const auto value = changed.find(std::string(keyword));
    if (value == changed.end()) return;
    text.append(copied, line.data()).append(keyword).append(": ").append(value->second);
    copied = line.data() + line.size();
  });
  return text.append(copied, original.data() + original.size());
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

}  // namespace winppd
