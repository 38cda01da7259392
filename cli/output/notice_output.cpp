#include "cli/output/notice_output.hpp"

#include <fmt/core.h>

#include "cli/output/terminal.hpp"

namespace winppd::cli {

std::string cure_command(const Remedy& cure, const CureNames& names) {
  std::string options;
  for (const auto& [name, value] : cure.options)
    options += " -o " + shell_word(fmt::format("{}={}", name, value));
  switch (cure.way) {
    case Remedy::Way::Fix:
      return fmt::format("winppd fix {}{}{}", shell_word(names.queue),
                         cure.windows_defaults ? " --windows-defaults" : "", options);
    case Remedy::Way::JobOption:
      return "lp" + options;
    case Remedy::Way::DropLpOption:
      return fmt::format("lpoptions -p {} -r {}", shell_word(names.queue),
                         shell_word(cure.options.begin()->first));
    default:
      return fmt::format("winppd setup NEW-QUEUE --ppd PPD --like {} --device URI",
                         shell_word(names.job_file));
  }
}

std::string notices_text(const std::vector<Notice>& notices, const CureNames& names) {
  std::string text;
  for (const auto& notice : notices) {
    text += styled(fmt::format("{}:", topic_name(notice.topic)), Style::Bold) + " " +
            styled(notice.sentence) + "\n";
    const auto add = [&](const std::optional<Remedy>& cure, std::string_view comment) {
      if (cure)
        text += "    " + styled(cure_command(*cure, names), Style::Green) +
                styled(notice.for_one_job ? comment : "", Style::Dim) + "\n";
    };
    add(notice.for_one_job, "    # for one job");
    add(notice.cure, "    # for everyone");
  }
  return notices.empty() ? fmt::format("{}\n", kNothingNoticed) : text;
}

void write_notices(JsonWriter& json, const std::vector<Notice>& notices, const CureNames& names) {
  json.key("summary").objects(notices, [&](const Notice& notice) {
    json.key("topic").string(lower_case(topic_name(notice.topic))).key("text").string(notice.sentence);
    if (notice.for_one_job) json.key("for_one_job").string(cure_command(*notice.for_one_job, names));
    if (notice.cure) json.key("cure").string(cure_command(*notice.cure, names));
  });
}

}  // namespace winppd::cli
