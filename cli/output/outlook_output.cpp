#include "cli/output/outlook_output.hpp"

#include <fmt/core.h>

#include "cli/output/terminal.hpp"

namespace winppd::cli {

std::string outlook_text(const QueueOutlook& outlook) {
  const Settings& settings = outlook.settings;
  const auto mode = settings.get("Mode");
  if (mode.value != "inject") {
    return "  " + styled(fmt::format("Mode is {} ({}), so jobs stay unchanged.", mode.value, mode.source)) +
           "\n" + notes_text(outlook.notes);
  }
  if (!outlook.gets_postscript) return notes_text(outlook.notes);
  Table table;
  for (const auto* name : {"JobTimeout", "WaitTimeout"})
    table.add({{name}, {settings.value(name) + " s"}, {settings.get(name).source, Style::Dim}});
  table.add({{"ErrorHandler"},
             {settings.value("ErrorHandler")},
             {settings.get("ErrorHandler").source, Style::Dim}});
  return "  PostScript jobs get %%TargetDevice, comments with the attributes, and:\n" + table.text(4) +
         notes_text(outlook.notes);
}

std::string notes_text(const std::vector<std::string>& notes) {
  std::string text;
  for (const auto& note : notes) text += "  " + styled("Note:", Style::Yellow) + " " + styled(note) + "\n";
  return text;
}

}  // namespace winppd::cli
