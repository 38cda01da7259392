#include "cli/queue_arguments.hpp"

#include "attrs/library/job_options.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"

namespace winppd::cli {

void announce(const std::string& message) { print_note(styled(message) + "\n"); }

std::vector<Flag> FixArguments::declare(Flags& flags) {
  return {flags.add(
              "-o,--option", options, "NAME=VALUE",
              "Set a default, or say which unit is installed. An empty value removes a default of the queue"),
          flags.add("--accounts", accounts,
                    "Also send each user's account code, through the PPD's own option for it"),
          flags.add("--pin", pin, "Also turn on secure print for jobs that have a PIN"),
          flags.add(
              "--map", mappings, "REQUEST:OPTION=CHOICE",
              "Name the PPD's choices for a standard option, as in finishings=staple-top-left:Staple=1PLU")};
}

FixFlags FixArguments::flags(bool windows_defaults, const std::vector<std::string>& ignored) const {
  FixFlags all{.windows_defaults = windows_defaults,
               .accounts = accounts,
               .pin = pin,
               .ignored = {ignored.begin(), ignored.end()}};
  for (const JobOptions parsed(join(options, " ")); const auto& option : parsed.all())
    all.options[replace_all(option.name, "-default", "")] = option.value;
  for (const auto& text : mappings) all.mappings.push_back(Mapping::parse(text));
  return all;
}

ExitStatus for_each_queue(QueueAdmin& admin, const QueueArguments& queues,
                          const std::function<ExitStatus(const std::string&)>& act) {
  if (!queues.all && queues.names.empty()) throw std::runtime_error("name a queue, or give --all");
  const auto names = queues.all ? admin.server().queue_names() : queues.names;
  if (names.empty()) print_note("The server has no queues.\n");
  ExitStatus status = kFine;
  for (const auto& name : names) {
    try {
      status = std::max(status, act(name));
    } catch (const std::runtime_error& error) {
      print_error(error.what());
      if (queues.json) print(error_json(name, error));
      if (!queues.all || dynamic_cast<const Unsuitable*>(&error) == nullptr) status = kTrouble;
    }
  }
  return status;
}

}  // namespace winppd::cli
