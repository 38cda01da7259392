#include "filter/run_filter.hpp"

#include <fmt/core.h>

#include "attrs/base/file.hpp"
#include "attrs/base/unicode.hpp"
#include "filter/postscript.hpp"
#include "filter/settings/configuration.hpp"

namespace winppd {
namespace {

// What is to be done to a job, settled before its first byte is read.
struct Plan {
  Settings settings;
  std::optional<Spans> spans;
  std::string reason;  ///< Why there are no spans.
};

std::string json_record(const Job& job, const JobAttributes& attributes, const Settings& settings) {
  std::string record;
  // It has to stay one line of the log, so long text gives way.
  for (const std::size_t longest_text : {256U, 32U, 8U}) {
    JsonWriter json;
    json.key("job").number(job.id);
    json.key("queue").string(abbreviate(job.queue, longest_text));
    json.key("settings").object([&] {
      for (const auto* name : {"Mode", "JobTimeout", "WaitTimeout", "ErrorHandler"})
        json.key(name).string(settings.value(name));
    });
    attributes.write(json, longest_text);
    record = json.finish();
    record.pop_back();
    // The log would spell DEL in a way that JSON does not know.
    for (auto at = record.find('\x7f'); at != std::string::npos; at = record.find('\x7f', at))
      record.replace(at, 1, "\\u007f");
    if (record.size() <= Log::kLongestMessage) break;
  }
  return record;
}

void plan_from_ppd(Plan& plan, const Job& job, const Log& log) {
  const Model ppd = read_queue_ppd(job);
  for (const auto& warning : ppd.document().warnings) log.debug(to_string(warning));
  plan.settings.fill_from(ppd);
  for (const auto& complaint : plan.settings.apply_job_options(job.options)) log.warning(complaint);

  const JobAttributes attributes(ppd, job.options);
  log.debug_all(attributes.lines());
  if (plan.settings.is_on("LogJSON")) log.notice(json_record(job, attributes, plan.settings));
  if (plan.settings.value("Mode") == "inject") plan.spans = make_spans(attributes, plan.settings);
}

Plan make_plan(const Job& job, const Log& log) {
  Plan plan;
  try {
    const auto configuration = Configuration::read(job.server_root);
    for (const auto& warning : configuration.warnings()) log.warning(to_string(warning));
    plan.settings = configuration.for_queue(job.queue);
    const auto mode = plan.settings.get("Mode");
    plan.reason = fmt::format("the mode is {} ({})", mode.value, mode.source);
    if (mode.value != "off") plan_from_ppd(plan, job, log);
  } catch (const std::exception& error) {
    log.warning(error.what());
    plan.reason = "the PPD could not be read";
  }
  return plan;
}

std::string describe_insertion(const Settings& settings, bool with_timeouts) {
  const auto shown = [&](const char* name) {
    return fmt::format("{} {} ({})", name, settings.value(name), settings.get(name).source);
  };
  const auto timeouts = with_timeouts ? shown("JobTimeout") + ", " + shown("WaitTimeout")
                                      : "no timeouts, as its prolog never ends";
  return fmt::format("added the Windows attributes to a PostScript job: {}, {}", timeouts,
                     shown("ErrorHandler"));
}

// Returns what was done, and why.
std::string forward(Transport& transport, const Plan& plan) {
  std::string reason = plan.reason;
  if (!plan.spans) {
    transport.forward_rest();
  } else {
    switch (insert_spans(transport, *plan.spans)) {
      case Outcome::Inserted:
        return describe_insertion(plan.settings, true);
      case Outcome::InsertedWithoutSetup:
        return describe_insertion(plan.settings, false);
      case Outcome::NotPostScript:
        reason = "it is not PostScript";
        break;
      case Outcome::NoWholeLine:
        reason = "it has no whole line";
        break;
      case Outcome::FromWindows:
        reason = "Windows' Pscript5 driver wrote it";
        break;
      case Outcome::AlreadyTreated:
        reason = "winppd has already treated it";
        break;
    }
  }
  return "forwarded the job unchanged: " + reason;
}

// Given a file, a backend makes the copies and counts them. Behind this filter it reads a pipe and does
// neither, except that the IPP backend still asks the printer for copies of PDF and images.
bool printer_makes_copies(const Job& job) {
  return uses_ipp_backend(job.device_uri) &&
         starts_with_one_of(job.final_content_type,
                            {"application/pdf", "application/vnd.cups-pdf", "image/"});
}

File open_job_file(const std::filesystem::path& path) {
  try {
    return File::open(path);
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot open " + path.string());
  }
}

}  // namespace

int run_filter(const Job& job, int input, int output, const Log& log,
               const std::function<bool()>& is_cancelled) noexcept {
  try {
    const Plan plan = make_plan(job, log);
    std::string summary;
    const auto send = [&](int descriptor) {
      DescriptorTransport transport(descriptor, output, is_cancelled);
      summary = forward(transport, plan);
    };
    if (job.files.empty()) send(input);
    const int rounds = printer_makes_copies(job) ? 1 : job.copies;
    for (const auto& path : job.files) {
      const File file = open_job_file(path);
      for (int round = 0; round < rounds; ++round) {
        if (round > 0) file.rewind();
        log.count_pages(job.copies / rounds);
        send(file.get());
      }
    }
    log.info(summary);
    return 0;
  } catch (const Cancelled&) {
    log.info("stopped, because the job was cancelled");
    return 0;
  } catch (const std::exception& error) {
    log.error(error.what());
    return 1;
  }
}

}  // namespace winppd
