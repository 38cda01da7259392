// What a job starts with, and a job of our own on a server of our own.
#include <array>
#include <cstring>

#include "attrs/base/strings.hpp"
#include "attrs/library/job_options.hpp"
#include "queue/cupsd/server.hpp"

namespace winppd {
namespace {

std::string value_of(ipp_attribute_t* attribute) {
  if (ippGetValueTag(attribute) == IPP_TAG_ENUM) {
    std::vector<std::string> numbers;
    while (std::ssize(numbers) < ippGetCount(attribute))
      numbers.push_back(std::to_string(ippGetInteger(attribute, static_cast<int>(numbers.size()))));
    return join(numbers, ",");
  }
  if (const char* text = ippGetString(attribute, 0, nullptr); text != nullptr && ippGetCount(attribute) == 1)
    return text;
  std::array<char, 2048> text{};
  ippAttributeString(attribute, text.data(), text.size());
  return text.data();
}

using Defaults = std::vector<std::pair<std::string, std::string>>;

// cupsd's add_printer_defaults() lists those that were set first. Its own follow in a fixed order, each only
// where it was not set, so they are taken off from the end.
void drop_cupsds_own(Defaults& defaults) {
  defaults.erase(std::ranges::find_if(defaults,
                                      [](const auto& one) {
                                        return one == Defaults::value_type("notify-events", "job-completed");
                                      }),
                 defaults.end());
  const Defaults own{{"notify-lease-duration", ""}, {"number-up", "1"},
                     {"job-priority", "50"},        {"job-hold-until", "no-hold"},
                     {"job-cancel-after", ""},      {"document-format", "application/octet-stream"}};
  for (const auto& [name, value] : own) {
    if (!defaults.empty() && defaults.back().first == name &&
        (value.empty() || defaults.back().second == value))
      defaults.pop_back();
  }
}

}  // namespace

QueueDefaults Server::defaults_of(const std::string& name) {
  constexpr std::string_view kSuffix = "-default";
  const auto response = send(request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, name), name);
  Defaults listed;
  for (auto* attribute = ippFirstAttribute(response.get()); attribute != nullptr;
       attribute = ippNextAttribute(response.get())) {
    const std::string_view key = ippGetName(attribute) != nullptr ? ippGetName(attribute) : "";
    if (key.ends_with(kSuffix))
      listed.emplace_back(key.substr(0, key.size() - kSuffix.size()), value_of(attribute));
  }
  QueueDefaults defaults{.reported = {listed.begin(), listed.end()}};
  const char* version =
      ippGetString(ippFindAttribute(response.get(), "cups-version", IPP_TAG_TEXT), 0, nullptr);
  const auto is_at_least = [&](const char* first) {
    return version != nullptr && strverscmp(version, first) >= 0;
  };
  defaults.keeps_colour_mode = is_at_least("2.4.3");
  // From 2.5 on, cupsd also lists the default of each PPD option. Its group of queue defaults leaves those
  // out.
  if (is_at_least("2.5")) {
    auto request = request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, name);
    ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", nullptr,
                 "printer-defaults");
    const auto group = send(std::move(request), name);
    std::erase_if(listed, [&](const auto& one) {
      return ippFindAttribute(group.get(), (one.first + "-default").c_str(), IPP_TAG_ZERO) == nullptr;
    });
  }
  const auto is_set = [](const auto& one) {
    return one.first != "job-sheets" && (one.first != "copies" || one.second != "1");
  };
  // With a default of its own for notify-events, the next of cupsd's marks the end.
  const auto last =
      std::ranges::find_if(listed, [](const auto& one) { return one.first == "notify-lease-duration"; });
  if (last != listed.end() &&
      std::ranges::count(listed, Defaults::value_type("notify-events", "job-completed")) == 0)
    listed.erase(last + 1, listed.end());
  drop_cupsds_own(listed);
  std::ranges::copy_if(listed, std::inserter(defaults.set, defaults.set.end()), is_set);
  if (const auto banners = defaults.reported.find("job-sheets");
      banners != defaults.reported.end() && banners->second != "none,none")
    defaults.set.insert(*banners);
  return defaults;
}

std::string Server::invalid_attribute_of(const std::string& name) {
  const auto response = send(request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, name), name);
  return !response || ippValidateAttributes(response.get()) != 0 ? "" : cupsLastErrorString();
}

OptionValues Server::lp_options_of(const std::string& name) {
  const auto free_one = [](cups_dest_t* destination) { cupsFreeDests(1, destination); };
  const std::unique_ptr<cups_dest_t, decltype(free_one)> destination(
      cupsGetNamedDest(connection_.get(), name.c_str(), nullptr));
  OptionValues options;
  for (int i = 0; destination && i < destination->num_options; ++i) {
    const auto& [key, value] = destination->options[i];
    const bool describes_queue = starts_with_one_of(key, {"printer-", "marker-", "device-", "auth-"}) &&
                                 key != std::string_view("printer-resolution");
    if (!describes_queue) options.emplace(key, value);
  }
  return options;
}

int Server::print(const std::string& name, int document, const std::string& user,
                  const OptionValues& options) {
  auto request = request_for(IPP_OP_PRINT_JOB, name);
  auto* requester = ippFindAttribute(request.get(), "requesting-user-name", IPP_TAG_NAME);
  ippSetString(request.get(), &requester, 0, user.c_str());
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name", nullptr, "title");
  const JobOptions parsed(options_text(options));
  for (const auto group : {IPP_TAG_OPERATION, IPP_TAG_JOB})
    cupsEncodeOptions2(request.get(), static_cast<int>(parsed.all().size()), parsed.all().data(), group);
  const auto response = send(std::move(request), name, "/", document);
  return ippGetInteger(ippFindAttribute(response.get(), "job-id", IPP_TAG_INTEGER), 0);
}

JobProgress Server::progress_of(const std::string& name, int job) {
  auto request = request_for(IPP_OP_GET_JOB_ATTRIBUTES, name);
  ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", job);
  const auto response = send(std::move(request), name);
  const auto attribute = [&](const char* key) { return ippFindAttribute(response.get(), key, IPP_TAG_ZERO); };
  if (!response) return {IPP_JSTATE_ABORTED};
  const char* message = ippGetString(attribute("job-printer-state-message"), 0, nullptr);
  return {static_cast<ipp_jstate_t>(ippGetInteger(attribute("job-state"), 0)),
          message != nullptr ? message : ""};
}

}  // namespace winppd
