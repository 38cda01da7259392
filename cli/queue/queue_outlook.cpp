#include "cli/queue/queue_outlook.hpp"

#include <fmt/core.h>

#include "attrs/prepare/prepare.hpp"
#include "cli/output/terminal.hpp"
#include "filter/job.hpp"
#include "filter/settings/configuration.hpp"

namespace winppd::cli {
namespace {

// Foomatic renders with Ghostscript, except for its PostScript drivers, which pass the job on.
bool foomatic_keeps_postscript(const Document& ppd) {
  return std::ranges::any_of(ppd.entries, [](const Entry& entry) {
    if (entry.keyword != "FoomaticRIPCommandLine" || !is_live(entry)) return false;
    std::string command(entry.value);
    for (auto at = command.find("&&\n"); at != std::string::npos; at = command.find("&&\n", at))
      command.erase(at, 3);
    return contains(command, "ps2write") || contains(command, "pswrite") ||
           !(contains(command, "gs ") || contains(command, "-wrapper"));
  });
}

// Judged by the PPD's last filters. With none, CUPS sends PostScript.
bool device_gets_postscript(const Document& ppd) {
  const std::string_view keyword = ppd.first({"cupsFilter2"}) != nullptr ? "cupsFilter2" : "cupsFilter";
  bool has_filters = false;
  for (const auto& entry : ppd.entries) {
    const auto parts =
        entry.keyword == keyword && is_live(entry) ? words(entry.value) : std::vector<std::string_view>();
    if (parts.size() < 3 || parts.front() == "application/vnd.cups-command") continue;
    has_filters = true;
    if (contains(parts.back(), "foomatic") || contains(parts.back(), "cupsomatic"))
      return foomatic_keeps_postscript(ppd);
    if (parts[keyword == "cupsFilter2" ? 1 : 0].ends_with("postscript")) return true;
  }
  return !has_filters;
}

}  // namespace

QueueOutlook::QueueOutlook(const QueueState& state, const std::optional<ServerFiles>& files) {
  if (files) {
    const auto configuration = Configuration::read(files->server_root());
    settings = configuration.for_queue(state.queue.name);
    warnings = configuration.warnings();
  } else {
    notes.emplace_back("the server is on another machine; its winppd.conf may change these values.");
  }
  try {
    if (!state.ppd) throw std::runtime_error("the queue has no PPD");
    const Model ppd(prepare({*state.ppd, state.queue.name}, {.follow_includes = false}));
    settings.fill_from(ppd);
    if (!device_gets_postscript(ppd.document())) {
      notes.emplace_back(
          "this queue's driver sends the device no PostScript, so the filter only logs (raw PostScript jobs "
          "aside).");
    }
  } catch (const std::runtime_error& error) {
    notes.push_back(fmt::format("the filter forwards jobs unchanged: {}.", error.what()));
  }
  if (settings.value("JobTimeout") != "0" && settings.value("Mode") == "inject") {
    notes.push_back(
        fmt::format("JobTimeout is {} s, so the printer ends any job that runs longer. To allow long jobs, "
                    "set \"JobTimeout 0\" in winppd.conf.",
                    settings.value("JobTimeout")));
  }
  if (uses_ipp_backend(state.queue.device_uri)) {
    notes.emplace_back(
        "behind any filter, the IPP backend passes on no job options with a raw job, and its copies arrive "
        "as one document.");
  }
}

std::string QueueOutlook::summary() const {
  const auto mode = settings.get("Mode");
  if (mode.value != "inject") {
    return "  " + styled(fmt::format("Mode is {} ({}), so jobs stay unchanged.", mode.value, mode.source)) +
           "\n" + notes_text();
  }
  Table table;
  for (const auto* name : {"JobTimeout", "WaitTimeout"})
    table.add({{name}, {settings.value(name) + " s"}, {settings.get(name).source, Style::Dim}});
  table.add({{"ErrorHandler"},
             {settings.value("ErrorHandler")},
             {settings.get("ErrorHandler").source, Style::Dim}});
  return "  PostScript jobs get %%TargetDevice, comments with the attributes, and:\n" + table.text(4) +
         notes_text();
}

std::string QueueOutlook::notes_text() const {
  std::string text;
  for (const auto& note : notes) text += "  " + styled("Note:", Style::Yellow) + " " + styled(note) + "\n";
  return text;
}

}  // namespace winppd::cli
