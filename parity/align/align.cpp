#include "parity/align/align.hpp"

#include <fmt/core.h>

#include "parity/align/aligner.hpp"
#include "parity/checks/checks.hpp"
#include "parity/checks/parity.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/line_values.hpp"

namespace winppd {
namespace {

// The filter writes one for a template's PJL.
bool is_about_wrapper(const Mismatch& mismatch) {
  return !mismatch.b && is_one_of(mismatch.subject.key, {"UEL", "PJL JOB", "PJL EOJ", "PJL LANGUAGE"});
}

bool is_cut_off(const DeviceControl& job) {
  if (job.has_end || std::ranges::count(job.pieces, Place::After, &Piece::place) > 0) return false;
  if (job.is_postscript) return job.setting("pages") == "0";
  return std::ranges::none_of(job.pieces,
                              [](const Piece& piece) { return pjl_command(piece.value) == "ENTER"; });
}

class FileAligner {
 public:
  FileAligner(Source source, const ReadOptions& options, const AlignGoal& goal)
      : aligner_(std::move(source), options, goal.ignored), goal_(goal) {}

  FileAlignment run() && {
    if (goal_.like) check_example(*goal_.like);
    aligner_.align_readings();
    result_.before_windows_defaults = aligner_.result().text;
    std::optional<DeviceControl> target;
    if (goal_.like) {
      target = follow(*goal_.like);
    } else if (goal_.windows_defaults && is_for_pscript(aligner_.original())) {
      target = predict_windows(aligner_.model(), {});
      aligner_.start_as_windows();
    }
    // The new queue's plan sets its own defaults. Those of the PPD decide what is said of conflicts.
    OptionValues of_queue;
    if (!goal_.options.empty())
      aligner_.run_step([&](Round& round) { choose_options(round, goal_.options, of_queue); });
    if (target) compare_with(*target);
    aligner_.require_sound_header();
    auto& secrets = aligner_.result().secrets;
    secrets = secrets.with(aligner_.original(), options_text(goal_.options));
    if (goal_.like) secrets = secrets.with({goal_.like->job});
    warn_of_conflicts();
    if (target) warn_of_defects();
    find_queue_defaults();
    std::ranges::stable_sort(aligner_.result().changes, {},
                             [](const Change& change) { return change.what.line; });
    static_cast<Alignment&>(result_) = std::move(aligner_.result());
    return std::move(result_);
  }

 private:
  void compare_with(const DeviceControl& target) {
    result_.left =
        without_document(compare_jobs(target, predict_cups(aligner_.model().reading().library(), {})));
    if (target.is_postscript) result_.wants_error_handler = target.setting("error handler") == "yes";
    if (const auto& draft = result_.job_template; !draft.text.empty()) {
      std::erase_if(result_.left, [&](const Mismatch& one) {
        return is_about_wrapper(one) || std::ranges::count(draft.own_features, one.subject.key) > 0;
      });
    }
  }

  void find_queue_defaults() {
    result_.queue_defaults = queue_defaults_for(aligner_.model(), goal_);
    if (!goal_.is_for_queue || std::erase_if(result_.queue_defaults, [](const QueueDefault& one) {
                                 return one.name == "Collate";
                               }) == 0)
      return;
    aligner_.run_step([](Round& round) { make_default(round, {"Collate", "False"}); });
    std::erase_if(aligner_.result().changes,
                  [](const Change& change) { return change.what.code == "collate"; });
  }

  void warn_of_conflicts() {
    if (goal_.ignored.contains("conflict") || !is_for_pscript(aligner_.original())) return;
    Comparison comparison(aligner_.model());
    for (const auto& conflict : checks::conflict(comparison)) {
      const auto message = fmt::format(
          "the defaults conflict: {}. Choose others, or the installed options, with `setup -o` or `lpadmin "
          "-o`",
          conflict.subject);
      const auto place = aligner_.model().document().diagnostic(
          conflict.entry != nullptr ? *conflict.entry : Entry{}, "conflict", message);
      aligner_.result().warnings.push_back(aligner_.in_original(aligner_.model(), place));
    }
  }

  // They show only with some options, so the comparison of the default jobs may miss them.
  void warn_of_defects() {
    Comparison comparison(aligner_.original());
    for (const auto& [check, differences] : find_differences(comparison)) {
      if (!is_one_of(check->code, {"windows-omits", "windows-garbles"}) ||
          goal_.ignored.contains(check->code))
        continue;
      for (const auto& difference : differences) {
        aligner_.result().warnings.push_back(aligner_.original().document().diagnostic(
            difference.entry != nullptr ? *difference.entry : Entry{}, check->code,
            fmt::format("{} stays as CUPS has it, though Windows has: {}", difference.subject,
                        difference.windows)));
      }
    }
  }

  void check_example(const Example& example) const {
    if (!is_for_pscript(aligner_.original()))
      aligner_.original().document().refuse({}, "not-postscript",
                                            "--like needs the PPD of a printer that gets PostScript");
    if (is_cut_off(example.job))
      throw Error(
          {"cut-off", example.name, 0,
           "the job is cut off before its first page, so lines may be missing or cut; capture it again"});
    const auto sign = sign_of_another_printer(example.job, aligner_.original());
    if (sign && !example.may_be_for_another_printer)
      throw Error({"other-printer", example.name, 0,
                   "the job is for another printer: " + *sign + "; --force takes it all the same"});
  }

  // A fresh install's defaults go first, as far as the job bears them out.
  DeviceControl follow(const Example& example) {
    const DeviceControl& job = example.job;
    if (job.is_eps)
      aligner_.warn(
          "like",
          "the job is Encapsulated PostScript, which has no features; print with another PostScript Output "
          "Option");
    auto ignored = goal_.ignored;
    ignored.emplace("tie-order");  // The job shows its own.
    if (std::ranges::none_of(job.pieces, [](const Piece& piece) {
          return piece.name == "Ctrl-D" && piece.place == Place::After;
        }))
      ignored.emplace("ctrl-d");
    if (job.find(Part::Feature, "Collate") != nullptr) ignored.emplace("collate");
    if (job.find(Part::Feature, "InputSlot") != nullptr) ignored.emplace("default-tray");
    if (job.is_postscript) aligner_.take_defaults(ignored);
    aligner_.run_step([&](Round& round) {
      take_options(round, example);
      result_.not_taken = std::move(round.not_taken);
    });
    aligner_.run_step([&](Round& round) { take_order(round, example); });
    DeviceControl rest = job;
    aligner_.run_step([&](Round& round) {
      if (example.goes_into_template) {
        result_.job_template = draft_template(round, example, rest);
      } else {
        take_control(round, example);
      }
      std::ranges::move(round.not_taken, std::back_inserter(result_.not_taken));
    });
    return rest;
  }

  Aligner aligner_;
  const AlignGoal& goal_;
  FileAlignment result_;
};

}  // namespace

FileAlignment align(Source source, const ReadOptions& options, const AlignGoal& goal) {
  return FileAligner(std::move(source), options, goal).run();
}

}  // namespace winppd
