#include <fmt/core.h>

#include "filter/stream/dsc.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/extras.hpp"
#include "parity/like/line_rules.hpp"

namespace winppd {
namespace {

// Writes a job's extras into the PPD: into its wrapper, and into features of their own.
class PpdWriter {
 public:
  PpdWriter(Round& round, const Example& example)
      : round_(round),
        example_(example),
        extras_(sift_extras(round, example, find_extras(round.model, example))) {}

  void run() {
    write_start();
    write_end();
    add_carrier("AnySetup", lines_in("setup-end"));
    add_carrier("DocumentSetup", lines_in("setup"));
    add_carrier("Prolog", lines_in("prolog"));
  }

 private:
  [[nodiscard]] std::string lines_in(std::string_view section) const {
    std::string lines;
    for (const auto& extra : extras_) {
      if (extra.section == section && pjl_command(extra.text) != "JOB") lines += extra.text + '\n';
    }
    return lines;
  }

  void write_wrapper(const char* keyword, const std::string& bytes) {
    if (!round_.model.fact(keyword) || bytes != wrapper_text(round_.model, keyword))
      round_.edits.set({keyword}, checks::hex_text(bytes), Quotes::With);
  }

  // ppdEmitJCL() rewrites the JOB line of a *JCLBegin, unless a second UEL stands before it.
  std::string with_job_line(std::string begin) {
    const auto job =
        std::ranges::find(extras_, "JOB", [](const Extra& extra) { return pjl_command(extra.text); });
    if (job == extras_.end()) return begin;
    const auto start = std::min(upper_case(begin).find("@PJL JOB"), begin.size());
    begin.replace(start, std::min(begin.find('\n', start), begin.size() - 1) + 1 - start, job->text + '\n');
    if (words(job->text).size() > 2 && begin.starts_with(std::string(kUniversalExit) + '@')) {
      begin.insert(0, kUniversalExit);
      round_.warn(nullptr, "loses-job-name",
                  "to keep the JOB line's parameters, CUPS no longer sends the job's name and user in PJL");
    }
    return begin;
  }

  [[nodiscard]] std::string switch_line() const {
    const auto own = std::ranges::find_if(
        example_.job.pieces, [](const Piece& piece) { return pjl_command(piece.value) == "ENTER"; });
    const bool is_usable = example_.job.is_postscript && own != example_.job.pieces.end() &&
                           contains(upper_case(own->value), "POSTSCRIPT");
    return (is_usable ? own->value : "@PJL ENTER LANGUAGE=POSTSCRIPT") + '\n';
  }

  // New lines go last before the switch to PostScript, since a JOB line resets what was set before it.
  void write_start() {
    const auto old_begin = wrapper_text(round_.model, "JCLBegin");
    const auto old_switch = wrapper_text(round_.model, "JCLToPSInterpreter");
    const bool has_pjl = std::ranges::any_of(
        extras_, [](const Extra& extra) { return extra.section == "pjl" && extra.text.starts_with('@'); });
    const auto begin = with_job_line(old_begin.empty() && has_pjl ? std::string(kUniversalExit) : old_begin);
    auto rest = lines_in("pjl");
    if (has_pjl && !contains(upper_case(old_begin + old_switch), "ENTER")) rest += switch_line();
    rest += old_switch + lines_in("ticket");
    // pstops writes the header itself, so a ticket there needs a first line of its own.
    if (const auto comments = lines_in("header"); !comments.empty())
      rest += (contains(old_switch, "%!PS") ? "" : "%!PS-Adobe-3.0\n") + comments;
    if (begin == old_begin && rest == old_switch) return;
    write_wrapper("JCLBegin", begin);
    write_wrapper("JCLToPSInterpreter", rest);
    warn_of_side_effects(old_begin);
  }

  void warn_of_side_effects(const std::string& old_begin) {
    const bool has_own_wrapper =
        std::ranges::any_of(round_.model.all_facts("cupsFilter"),
                            [](const Fact& filter) { return !contains(filter.value, "foomatic"); }) ||
        round_.model.fact("cupsFilter2");
    if (round_.model.has_vendor_filter() && has_own_wrapper)
      round_.warn(nullptr, "nested-wrapper",
                  "the vendor's filter may write a wrapper of its own around this one, and the printer then "
                  "forgets its settings; `setup --like` on the server avoids that");
    const bool has_job_line =
        std::ranges::any_of(extras_, [](const Extra& extra) { return pjl_command(extra.text) == "JOB"; });
    if (old_begin.empty() && !lines_in("pjl").empty() && !has_job_line)
      round_.warn(nullptr, "loses-job-name", "the new wrapper does not tell the printer the job's name");
  }

  // The job's end replaces the PPD's if it has a line more, or the PPD has none.
  void write_end() {
    const auto old_end = upper_case(wrapper_text(round_.model, "JCLEnd"));
    std::string end;
    bool has_more = false;
    for (const auto& piece : example_.job.pieces) {
      if (piece.place != Place::After) continue;
      const auto extra =
          std::ranges::find(extras_, &piece, [](const Extra& one) { return one.pieces.front(); });
      if (piece.part == Part::Control) {
        end += piece.name == "UEL" ? kUniversalExit : "";
        end += piece.name == "Ctrl-D" ? "\x04" : "";
        has_more = has_more || (piece.name == "UEL" && !round_.model.fact("JCLEnd"));
      } else if (extra != extras_.end()) {
        end += extra->text + '\n';
        has_more = true;
      } else if (const auto line = without_identity(piece.value);
                 !line.empty() && contains(old_end, upper_case(line))) {
        end += line + '\n';
      }
    }
    if (has_more) write_wrapper("JCLEnd", end);
  }

  // As an installable option with one choice, it stays out of print dialogs and cannot be turned off.
  void add_carrier(const std::string& section, const std::string& code) {
    if (code.empty()) return;
    std::int64_t order = section == "AnySetup" ? 1 : 0;
    for (const auto& [target, other] : round_.model.document().orders)
      order = section == "AnySetup" ? std::max(order, other.value.truncated() + 1)
                                    : std::min(order, other.value.truncated() - 1);
    std::string keyword;
    for (int number = 1; keyword.empty() || round_.model.find(keyword) != nullptr; ++number)
      keyword = fmt::format("{}{}{}", kCarrierFeature, section, number);
    auto& edits = round_.edits;
    edits.append({.keyword = "OpenGroup", .value = "InstallableOptions"});
    edits.append_feature(keyword, "Code from a Windows job", fmt::format("{} {}", order, section),
                         {{"Sent", "", '\n' + code}});
    edits.append({.keyword = "CloseGroup", .value = "InstallableOptions"});
  }

  Round& round_;
  const Example& example_;
  std::vector<Extra> extras_;
};

}  // namespace

void take_control(Round& round, const Example& example) { PpdWriter(round, example).run(); }

}  // namespace winppd
