// What a job starts with, and a job of our own on a server of our own.
#include <array>

#include "attrs/base/strings.hpp"
#include "attrs/library/job_options.hpp"
#include "queue/cupsd/server.hpp"

namespace winppd {
namespace {

std::string value_of(ipp_attribute_t* attribute) {
  if (ippGetValueTag(attribute) == IPP_TAG_ENUM) return std::to_string(ippGetInteger(attribute, 0));
  if (const char* text = ippGetString(attribute, 0, nullptr); text != nullptr && ippGetCount(attribute) == 1)
    return text;
  std::array<char, 2048> text{};
  ippAttributeString(attribute, text.data(), text.size());
  return text.data();
}

}  // namespace

// cupsd's add_printer_defaults() lists those that were set first, and its own from document-format on.
QueueDefaults Server::defaults_of(const std::string& name) {
  constexpr std::string_view kSuffix = "-default";
  auto request = request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, name);
  const auto response = send(std::move(request), name);
  QueueDefaults defaults;
  for (auto* attribute = ippFirstAttribute(response.get()); attribute != nullptr;
       attribute = ippNextAttribute(response.get())) {
    const std::string_view key = ippGetName(attribute) != nullptr ? ippGetName(attribute) : "";
    if (!key.ends_with(kSuffix)) continue;
    const auto& [option, value] =
        *defaults.reported
             .try_emplace(std::string(key.substr(0, key.size() - kSuffix.size())), value_of(attribute))
             .first;
    const bool is_cupsds_own = defaults.reported.contains("document-format") || option == "job-sheets" ||
                               (option == "copies" && value == "1");
    if (!is_cupsds_own) defaults.set.emplace(option, value);
  }
  return defaults;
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
