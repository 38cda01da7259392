#include "filter/run_filter.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "attrs/base/file.hpp"
#include "attrs/base/unicode.hpp"
#include "filter/backend_duties.hpp"
#include "filter/laptop_menus.hpp"
#include "filter/postscript.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/settings/configuration.hpp"
#include "filter/spool.hpp"
#include "filter/withholding.hpp"
#include "filter/wrapper.hpp"

namespace winppd {
namespace {

// What is to be done to a job.
struct Plan {
  Settings settings;
  Treatment treatment;                  ///< With no spans, it changes nothing.
  std::string reason;                   ///< Why there are none.
  AddedLines finishing;                 ///< For the choices from a laptop's menus.
  std::optional<JobAttributes> logged;  ///< Where the log is to have them as JSON.
};

std::string json_record(const Job& job, const JobAttributes& attributes, const Settings& settings,
                        const std::string& payer) {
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
    if (!payer.empty()) json.key("paid_by").string(payer);
    record = json.finish();
    record.pop_back();
    // The log would spell DEL in a way that JSON does not know.
    record = replace_all(std::move(record), "\x7f", "\\u007f");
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
  if (plan.settings.is_on("LogJSON")) plan.logged = attributes;
  if (plan.settings.value("Mode") != "inject") return;
  // Where the PPD has *JCLEnd, pstops's copy_dsc() sends each collated copy as a job of its own.
  const bool several_jobs = job.is_raw() || !job.files.empty() || (job.copies > 1 && ppd.fact("JCLEnd"));
  plan.treatment = {make_spans(attributes, plan.settings), wrapper_of(ppd), several_jobs};
  plan.reason.clear();
  plan.finishing = finishing_for_menus(job, ppd, log);
}

Settings read_settings(const Job& job, const Log& log) {
  const auto configuration = Configuration::read(job.server_root);
  for (const auto& warning : configuration.warnings()) log.warning(to_string(warning));
  return configuration.for_queue(job.queue);
}

Plan make_plan(const Job& job, const Settings& settings, const Log& log) {
  const auto mode = settings.get("Mode");
  Plan plan{.settings = settings, .reason = fmt::format("the mode is {} ({})", mode.value, mode.source)};
  try {
    if (mode.value != "off") plan_from_ppd(plan, job, log);
  } catch (const std::exception& error) {
    log.warning(error.what());
    plan.reason = "the PPD could not be read";
  }
  return plan;
}

std::string describe_insertion(const Settings& settings, Outcome outcome) {
  const auto shown = [&](const char* name) {
    return fmt::format("{} {} ({})", name, settings.value(name), settings.get(name).source);
  };
  const auto timeouts = outcome == Outcome::Inserted ? shown("JobTimeout") + ", " + shown("WaitTimeout")
                                                     : "no timeouts, as its prolog never ends";
  return fmt::format("added the Windows attributes to a PostScript job: {}, {}", timeouts,
                     shown("ErrorHandler"));
}

// What was done, and why. It leaves a template aside.
std::string summary_of(const Plan& plan, Outcome outcome) {
  const std::string unchanged = "forwarded the job unchanged: ";
  if (!plan.reason.empty()) return unchanged + plan.reason;
  switch (outcome) {
    case Outcome::Inserted:
    case Outcome::InsertedWithoutSetup:
      return describe_insertion(plan.settings, outcome);
    case Outcome::OnlyPjl:
      return "added only the template's PJL, as the job is not PostScript";
    case Outcome::NoWholeLine:
      return unchanged + "it has no whole line";
    case Outcome::FromWindows:
      return unchanged + "Windows' Pscript5 driver wrote it";
    case Outcome::FromWindowsThroughPstops:
      return "added nothing to the job: Windows' Pscript5 driver wrote it";
    case Outcome::AlreadyTreated:
      return unchanged + "winppd has already treated it";
    default:
      return unchanged + "it is not PostScript";
  }
}

void report(const Job& job, const Plan& plan, Outcome outcome, const std::string& payer, const Log& log) {
  if (plan.logged) log.notice(json_record(job, *plan.logged, plan.settings, payer));
  const auto summary =
      summary_of(plan, outcome) + (payer.empty() ? "" : "; the account code is from " + payer);
  // cupsd's update_job() shows the last message as the queue's state, where ours would hide that of a filter
  // or a backend that failed.
  const bool has_neighbours =
      job.has_side_channel ||
      (job.files.empty() && (outcome == Outcome::Empty || !job.final_content_type.empty()));
  has_neighbours ? log.debug(summary) : log.info(summary);
  const bool was_redrawn = job.content_type == "application/postscript" && job.files.empty() &&
                           std::ranges::count(spool_files(job), FileKind::FromWindows, kind_of_file) > 0;
  if ((outcome == Outcome::FromWindowsThroughPstops || was_redrawn) && !job.is_raw()) {
    log.warning(
        "CUPS has filtered a Windows job, which drops its PJL (account codes, PINs) and "
        "overrides its options. Print such jobs with `lp -o raw`; in Samba, set `cups options = raw`");
  }
}

bool driver_sends_postscript(const Job& job) {
  try {
    return read_queue_ppd(job).gets_postscript();
  } catch (const std::exception&) {
    return true;  // Nothing says otherwise.
  }
}

// Answers whether a job that is not PostScript gets the template's PJL. One that is raw may have its own
// code.
bool takes_pjl(const Job& job, QueueTemplate& queue_template, bool has_pjl) {
  if (job.is_raw() || (!job.files.empty() && job.content_type.empty())) return false;
  if (job.files.empty() && driver_sends_postscript(job))
    throw Withheld(
        "the driver's output does not start as PostScript does, so the queue's template has no place in it");
  const bool has_pjl_lines = !queue_template.lines().pjl.empty();
  if (has_pjl_lines && !has_pjl)
    throw Withheld("the job has no PJL, so the queue's template has no place in it");
  if (!has_pjl_lines && !queue_template.has_options())
    throw Withheld("the job is not PostScript, and the queue's template has neither [pjl] nor [options]");
  return has_pjl_lines;
}

// A raw job has no marker, and is known to need a code only once it turns out not to be Windows'.
TemplateCalls template_calls(const Job& job, QueueTemplate& queue_template, bool& has_added_lines) {
  if (!queue_template.has_lines() && !(queue_template.has_options() && job.is_raw())) return {};
  return {.lines = [&]() -> const AddedLines& {
            if (job.is_raw()) queue_template.require_options();
            has_added_lines = true;
            return queue_template.lines();
          },
          .not_postscript = [&](bool has_pjl) { return takes_pjl(job, queue_template, has_pjl); },
          .before_leaving_alone =
              [&] {
                if (queue_template.pin() == QueueTemplate::Pin::Sent)
                  throw Withheld(
                      "the job has a PIN, but it was prepared elsewhere, so winppd cannot add the PIN to it; "
                      "print it from the application");
              }};
}

// Puts what a laptop's menus ask for before the template's lines.
TemplateCalls with_finishing(TemplateCalls calls, const AddedLines& finishing) {
  if (finishing.pjl.empty() && finishing.setup_end.empty()) return calls;
  calls.lines = [finishing, own = calls.lines, all = AddedLines()]() mutable -> const AddedLines& {
    all = own ? own() : AddedLines();
    all.pjl.insert(0, finishing.pjl);
    all.setup_end.insert(0, finishing.setup_end);
    return all;
  };
  calls.not_postscript = [needs_pjl = !finishing.pjl.empty(), own = calls.not_postscript](bool has_pjl) {
    return (own && own(has_pjl)) || (has_pjl && needs_pjl);
  };
  return calls;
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
    require_way_to_backend(job, output);
    const Settings settings = read_settings(job, log);
    // Made when first needed, so that a job that is left alone does not wait for the PPD.
    std::optional<Plan> made;
    const auto plan = [&]() -> const Plan& {
      return made ? *made : made.emplace(make_plan(job, settings, log));
    };
    QueueTemplate queue_template(
        job, settings.value("Mode") == "inject" ? QueueTemplate::Use::Yes : QueueTemplate::Use::No);
    require_all_files_printable(job, queue_template);
    if (!job.is_raw()) queue_template.option_values();
    bool has_added_lines = false;
    auto from_template = template_calls(job, queue_template, has_added_lines);
    if (settings.value("Mode") == "inject" && names_a_laptop_menu(job))
      from_template = with_finishing(from_template, plan().finishing);
    Outcome outcome = Outcome::Empty;
    const auto send = [&](int descriptor) {
      DescriptorTransport transport(descriptor, output, is_cancelled);
      std::optional<MarkerStage> stage;
      Transport& source = queue_template.has_options() ? stage.emplace(transport, queue_template.rules())
                                                       : static_cast<Transport&>(transport);
      outcome = insert_spans(
          source, [&]() -> const Treatment& { return plan().treatment; }, from_template);
    };
    if (job.files.empty()) send(input);
    int sent = 0;
    bool lacks_copies = false;
    for (const auto& path : job.files) {
      const File file = open_job_file(path);
      const int rounds = rounds_to_send(job, file.get());
      lacks_copies = lacks_copies || rounds < job.copies;
      for (int round = 0; round < rounds; ++round, ++sent) {
        if (round > 0) file.rewind();
        send(file.get());
      }
    }
    if (sent == 0) end_output(output);
    if (has_added_lines) log.debug("added the lines of the queue's template");
    report(job, plan(), outcome, queue_template.payer(), log);
    if (queue_template.pin() == QueueTemplate::Pin::Ignored)
      log.warning(
          fmt::format("the job has a PIN, but this queue has no secure print, so it prints at once. `winppd "
                      "fix {} --pin` turns that on",
                      shell_word(job.queue)));
    if (lacks_copies) {
      log.warning(
          fmt::format("sent and counted 1 of {} copies, as this file cannot be repeated behind a port "
                      "monitor; the printer "
                      "may not make the rest. `winppd disable {}` cures this",
                      job.copies, shell_word(job.queue)));
    }
    // After the messages, so that the backend has the last word.
    if (sent > 0) count_once_taken(job, output, sent, log);
    end_output(output);
    return 0;
  } catch (const Withheld& error) {
    return withhold(job, input, error, log);
  } catch (const Cancelled&) {
    log.info("stopped, because the job was cancelled");
    return 0;
  } catch (const std::exception& error) {
    // The backend has ended, and its own status and message decide. So process_children() treats other
    // filters too.
    const auto* failure = dynamic_cast<const std::system_error*>(&error);
    if (job.has_side_channel && failure != nullptr && failure->code() == std::errc::broken_pipe) {
      log.debug("stopped, because the backend has ended");
      return 0;
    }
    log.error(error.what());
    wait_until_log_is_read(job);
    return 1;
  }
}

}  // namespace winppd
