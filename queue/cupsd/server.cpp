#include "queue/cupsd/server.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>
#include <ctime>
#include <thread>
#include <utility>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "winppd/reading.hpp"

namespace winppd {
namespace {

constexpr int kConnectMilliseconds = 30'000;

std::string text_of(ipp_attribute_t* attribute, int index = 0) {
  const char* text = ippGetString(attribute, index, nullptr);
  return text != nullptr ? text : "";
}

void ask_for(ipp_t* request, std::initializer_list<const char*> names) {
  ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                static_cast<int>(names.size()), nullptr, names.begin());
}

// Calls `take(name, attribute)` for the attributes of each printer or job, after `start()` for each.
template <typename Start, typename Take>
void for_each_group(ipp_t* response, ipp_tag_t group, const Start& start, const Take& take) {
  bool inside = false;
  for (auto* attribute = ippFirstAttribute(response); attribute != nullptr;
       attribute = ippNextAttribute(response)) {
    const bool was_inside = std::exchange(inside, ippGetGroupTag(attribute) == group);
    if (inside && !was_inside) start();
    if (inside) take(std::string_view(ippGetName(attribute)), attribute);
  }
}

}  // namespace

Server::Server() : Server(cupsServer()) {}

Server::Server(const std::string& socket)
    : connection_(httpConnect2(socket.c_str(), ippPort(), nullptr, AF_UNSPEC,
                               socket == cupsServer() ? cupsEncryption() : HTTP_ENCRYPTION_NEVER, 1,
                               kConnectMilliseconds, nullptr),
                  httpClose) {
  if (!connection_)
    throw std::runtime_error(
        fmt::format("cannot reach the CUPS server at {}; check that cupsd runs, and CUPS_SERVER", socket));
}

void Server::wait_for_restart() {
  constexpr int kTries = 300;
  for (int tried = 0; tried < kTries && httpReconnect2(connection_.get(), kConnectMilliseconds, nullptr) != 0;
       ++tried)
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
}

bool Server::is_on_this_machine() const { return httpAddrLocalhost(httpGetAddress(connection_.get())) != 0; }

Server::Message Server::request_for(ipp_op_t operation, const std::string& name) {
  Message request(ippNewRequest(operation), ippDelete);
  if (!name.empty() || operation == IPP_OP_GET_JOBS) {
    std::array<char, HTTP_MAX_URI> uri{};
    httpAssembleURIf(HTTP_URI_CODING_ALL, uri.data(), uri.size(), "ipp", nullptr, "localhost", 0,
                     name.empty() ? "/%s" : "/printers/%s", name.c_str());
    ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", nullptr, uri.data());
  }
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, cupsUser());
  return request;
}

Server::Message Server::send(Message request, const std::string& name, const char* resource, int upload,
                             int download) {
  Message response(cupsDoIORequest(connection_.get(), request.release(), resource, upload, download),
                   ippDelete);
  const ipp_status_t status = cupsLastError();
  if (status == IPP_STATUS_ERROR_NOT_FOUND || status == IPP_STATUS_CUPS_SEE_OTHER)
    return {nullptr, ippDelete};
  if (response && status <= IPP_STATUS_OK_CONFLICTING) return response;
  const bool denied = status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED ||
                      status == IPP_STATUS_ERROR_NOT_AUTHENTICATED ||
                      status == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED;
  throw Error({"server", name.empty() ? cupsServer() : name, 0,
               fmt::format("the server answers \"{}\"{}", cupsLastErrorString(),
                           denied ? "; run this as root or as a member of lpadmin" : "")});
}

std::vector<std::string> Server::queue_names() {
  auto request = request_for(IPP_OP_CUPS_GET_PRINTERS, "");
  ask_for(request.get(), {"printer-name"});
  ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_ENUM, "printer-type", 0);
  ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_ENUM, "printer-type-mask", CUPS_PRINTER_CLASS);
  // Given a user, cupsd leaves out the queues that this user may not print on.
  ippDeleteAttribute(request.get(), ippFindAttribute(request.get(), "requesting-user-name", IPP_TAG_NAME));
  const auto response = send(std::move(request), "");
  std::vector<std::string> names;
  for (auto* name = ippFindAttribute(response.get(), "printer-name", IPP_TAG_NAME); name != nullptr;
       name = ippFindNextAttribute(response.get(), "printer-name", IPP_TAG_NAME)) {
    names.push_back(text_of(name));
  }
  return names;
}

std::optional<Queue> Server::find_queue(const std::string& name) {
  if (name.empty()) return std::nullopt;
  auto request = request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, name);
  ask_for(request.get(),
          {"printer-name", "device-uri", "port-monitor", "printer-type", "printer-state",
           "printer-state-reasons", "printer-is-temporary", "printer-state-message",
           "printer-config-change-time", "printer-state-change-time", "printer-uuid", "member-names"});
  const auto response = send(std::move(request), name);
  if (!response) return std::nullopt;
  const auto attribute = [&](const char* key) { return ippFindAttribute(response.get(), key, IPP_TAG_ZERO); };
  const auto type = static_cast<unsigned>(ippGetInteger(attribute("printer-type"), 0));
  Queue queue{
      .name = text_of(attribute("printer-name")),
      .device_uri = text_of(attribute("device-uri")),
      .reported_monitor = text_of(attribute("port-monitor")),
      .state_message = text_of(attribute("printer-state-message")),
      .uuid = text_of(attribute("printer-uuid")),
      .changed_at = ippGetInteger(attribute("printer-config-change-time"), 0),
      .state_changed_at = ippGetInteger(attribute("printer-state-change-time"), 0),
      .is_class = (type & CUPS_PRINTER_CLASS) != 0,
      .is_remote = (type & CUPS_PRINTER_REMOTE) != 0,
      .is_paused = ippGetInteger(attribute("printer-state"), 0) == IPP_PSTATE_STOPPED,
      .is_temporary = ippGetBoolean(attribute("printer-is-temporary"), 0) != 0,
      .is_printing = ippGetInteger(attribute("printer-state"), 0) == IPP_PSTATE_PROCESSING,
  };
  if (queue.reported_monitor == "none") queue.reported_monitor.clear();
  for (int i = 0; i < ippGetCount(attribute("member-names")); ++i)
    queue.members.push_back(text_of(attribute("member-names"), i));
  auto* reasons = attribute("printer-state-reasons");
  for (int i = 0; i < ippGetCount(reasons); ++i) {
    if (text_of(reasons, i) != "none") queue.state_reasons.push_back(text_of(reasons, i));
  }
  return queue;
}

Queue Server::queue(const std::string& name) {
  if (auto queue = find_queue(name)) return std::move(*queue);
  throw Error({"unknown-queue", name, 0, "there is no such queue; `lpstat -v` lists them"});
}

// cupsGetPPD() would look for a local server's PPD under this client's idea of ServerRoot.
std::optional<std::string> Server::find_ppd(const Queue& queue) {
  if (queue.is_class) return std::nullopt;
  const File file = File::in_memory();
  if (!send(request_for(IPP_OP_CUPS_GET_PPD, queue.name), queue.name, "/", -1, file.get()))
    return std::nullopt;
  file.rewind();
  auto ppd = read_up_to(file.get(), limits::kBytes);
  if (ppd.size() > limits::kBytes)
    throw Error({"limit", queue.name, 0, "the queue's PPD is over the limit of 16 MiB"});
  return ppd;
}

std::string Server::ppd_of(const Queue& queue) {
  if (auto ppd = find_ppd(queue)) return std::move(*ppd);
  throw Error({"no-ppd", queue.name, 0,
               queue.is_class ? "this is a class; name its member queues" : "the queue has no PPD"});
}

void Server::change(const std::string& name, const QueueChange& change) {
  auto request = request_for(IPP_OP_CUPS_ADD_MODIFY_PRINTER, name);
  const auto add = [&](ipp_tag_t type, const char* key, const std::string& value) {
    ippAddString(request.get(), IPP_TAG_PRINTER, type, key, nullptr, value.c_str());
  };
  if (change.device_uri) add(IPP_TAG_URI, "device-uri", *change.device_uri);
  if (change.port_monitor) add(IPP_TAG_NAME, "port-monitor", *change.port_monitor);
  if (change.state_message) add(IPP_TAG_TEXT, "printer-state-message", *change.state_message);
  if (change.remove_ppd) add(IPP_TAG_NAME, "ppd-name", "raw");
  for (const auto& [option, value] : change.defaults) {
    const auto key = option + "-default";
    if (option == "job-sheets") {
      const auto start = value.empty() ? "none" : value.substr(0, value.find(','));
      const auto end = contains(value, ",") ? value.substr(value.find(',') + 1) : "none";
      const std::array banners{start.c_str(), end.c_str()};
      ippAddStrings(request.get(), IPP_TAG_PRINTER, IPP_TAG_NAME, key.c_str(), banners.size(), nullptr,
                    banners.data());
    } else if (value.empty()) {
      ippAddOutOfBand(request.get(), IPP_TAG_PRINTER, IPP_TAG_DELETEATTR, key.c_str());
    } else {
      add(IPP_TAG_NAME, key.c_str(), value);
    }
  }
  if (change.start) {
    ippAddInteger(request.get(), IPP_TAG_PRINTER, IPP_TAG_ENUM, "printer-state", IPP_PSTATE_IDLE);
    ippAddBoolean(request.get(), IPP_TAG_PRINTER, "printer-is-accepting-jobs", 1);
  }
  if (!change.state_reasons.empty()) {
    std::vector<const char*> reasons;
    for (const auto& reason : change.state_reasons) reasons.push_back(reason.c_str());
    ippAddStrings(request.get(), IPP_TAG_PRINTER, IPP_TAG_KEYWORD, "printer-state-reasons",
                  static_cast<int>(reasons.size()), nullptr, reasons.data());
  }
  const File ppd = change.ppd ? File::in_memory(*change.ppd) : File();
  if (!send(std::move(request), name, "/admin/", ppd.get()))
    throw Error({"server", name, 0, cupsLastErrorString()});
}

void Server::remove(const std::string& name) {
  send(request_for(IPP_OP_CUPS_DELETE_PRINTER, name), name, "/admin/");
}

void Server::operate(ipp_op_t operation, const std::string& name, const std::string& message) {
  auto request = request_for(operation, name);
  if (!message.empty())
    ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_TEXT, "printer-state-message", nullptr,
                 message.c_str());
  send(std::move(request), name, "/admin/");
}

std::vector<Queue> Server::classes_of(const std::string& name) {
  Message request(ippNewRequest(IPP_OP_CUPS_GET_CLASSES), ippDelete);
  ask_for(request.get(), {"printer-name", "member-names"});
  std::vector<std::pair<std::string, bool>> classes;
  for_each_group(
      send(std::move(request), "").get(), IPP_TAG_PRINTER, [&] { classes.emplace_back(); },
      [&](std::string_view key, ipp_attribute_t* attribute) {
        if (key == "printer-name") classes.back().first = text_of(attribute);
        if (key == "member-names") classes.back().second = ippContainsString(attribute, name.c_str()) != 0;
      });
  std::vector<Queue> found;
  for (const auto& [class_name, has_member] : classes) {
    if (has_member) found.push_back(queue(class_name));
  }
  return found;
}

std::vector<QueuedJob> Server::jobs_of(const std::string& name) {
  auto request = request_for(IPP_OP_GET_JOBS, name);
  ask_for(request.get(), {"job-originating-user-name", "job-printer-state-message", "job-id", "job-state",
                          "job-state-reasons", "job-hold-until", "job-sheets", "number-of-documents"});
  std::vector<QueuedJob> jobs;
  int documents = 0;
  for_each_group(
      send(std::move(request), name).get(), IPP_TAG_JOB,
      [&] {
        jobs.emplace_back();
        documents = 0;
      },
      [&](std::string_view key, ipp_attribute_t* attribute) {
        auto& job = jobs.back();
        if (key == "job-id") job.id = ippGetInteger(attribute, 0);
        if (key == "job-state") job.state = static_cast<ipp_jstate_t>(ippGetInteger(attribute, 0));
        if (key == "job-state-reasons") job.reason = text_of(attribute);
        if (key == "job-originating-user-name") job.user = text_of(attribute);
        if (key == "job-printer-state-message") job.message = text_of(attribute);
        if (key == "job-hold-until") job.asks_for_hold = text_of(attribute) != "no-hold";
        // cupsd counts the opening banner as a document.
        if (key == "job-sheets" && text_of(attribute) != "none") --documents;
        if (key == "number-of-documents") documents += ippGetInteger(attribute, 0);
        job.has_document = documents > 0;
      });
  return jobs;
}

bool Server::try_set(const std::string& name, int job, const std::function<void(ipp_t*)>& add_attributes) {
  auto request = request_for(IPP_OP_SET_JOB_ATTRIBUTES, name);
  ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", job);
  add_attributes(request.get());
  const Message response(cupsDoRequest(connection_.get(), request.release(), "/jobs/"), ippDelete);
  return cupsLastError() == IPP_STATUS_OK;
}

// cupsd's set_job_attrs() takes the attributes in order, and stops at a state that it cannot set. Without a
// new time, cupsdCheckJobs() would free the job by the old one from add_job(). With "indefinite",
// cupsdSetJobHoldUntil() would have it cancelled after MaxHoldTime. The "no-hold" keeps that time and clears
// the job's reason, so that a later hold by its owner shows.
bool Server::try_hold(const std::string& name, int job) {
  constexpr std::time_t kTwelveHours = std::time_t{12} * 60 * 60;
  const std::time_t until = std::time(nullptr) + kTwelveHours;
  std::tm utc{};
  gmtime_r(&until, &utc);
  const auto time = fmt::format("{:02}:{:02}:{:02}", utc.tm_hour, utc.tm_min, utc.tm_sec);
  return try_set(name, job, [&](ipp_t* request) {
    ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_ENUM, "job-state", IPP_JSTATE_HELD);
    for (const char* when : {time.c_str(), "no-hold"})
      ippAddString(request, IPP_TAG_JOB, IPP_TAG_NAME, "job-hold-until", nullptr, when);
    ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_ENUM, "job-state", IPP_JSTATE_HELD);
  });
}

bool Server::try_release(const std::string& name, int job) {
  return try_set(name, job, [](ipp_t* request) {
    ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_ENUM, "job-state", IPP_JSTATE_PENDING);
    ippAddString(request, IPP_TAG_JOB, IPP_TAG_NAME, "job-hold-until", nullptr, "no-hold");
  });
}

bool Server::try_set_option(const std::string& name, int job, const std::string& option,
                            const std::string& value) {
  return try_set(name, job, [&](ipp_t* request) {
    ippAddString(request, IPP_TAG_JOB, IPP_TAG_NAME, option.c_str(), nullptr, value.c_str());
  });
}

std::map<int, OptionValues> Server::options_of_jobs(const std::string& name) {
  auto request = request_for(IPP_OP_GET_JOBS, name);
  ask_for(request.get(), {"all"});
  std::vector<std::pair<int, OptionValues>> jobs;
  for_each_group(
      send(std::move(request), name).get(), IPP_TAG_JOB, [&] { jobs.emplace_back(); },
      [&](std::string_view key, ipp_attribute_t* attribute) {
        if (key == "job-id") jobs.back().first = ippGetInteger(attribute, 0);
        jobs.back().second.emplace(key, text_of(attribute));
      });
  return {jobs.begin(), jobs.end()};
}

}  // namespace winppd
