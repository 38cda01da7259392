#include "filter/stream/inserter.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"
#include "filter/stream/job_control.hpp"
#include "filter/stream/wrapper_editor.hpp"

namespace winppd {
namespace {

// A form feed ends a PostScript comment and Ctrl-D a job, so code may follow either on the same line.
bool is_pure_comment(std::string_view line) {
  return line.starts_with('%') && line.find_first_of("\f\x04") == std::string_view::npos;
}

bool continues_header(std::string_view line) {
  return is_pure_comment(line) &&
         !starts_with_one_of(line, {"%%Begin", "%%End", "%%Page:", "%%Trailer", "%%EOF", "%%Include"});
}

bool claims_structure(std::string_view first_line) {
  return first_line.starts_with("%!PS-Adobe-") && !contains(first_line, "Query") &&
         !contains(first_line, "ExitServer");
}

std::string guarded_lines(const std::string& code) {
  return code.empty() ? "" : guarded("%winppd_template\n" + code);
}

// The start of the job is held back until the setup shows. A job without one then gets its spans at the
// last place known to lie between two pieces of code, instead of somewhere in its data.
class Inserter {
 public:
  Inserter(JobStream& stream, const std::function<const Treatment&()>& treatment,
           const TemplateCalls& from_template, WrapperEditor& editor)
      : stream_(stream),
        walker_(stream),
        treatment_(treatment),
        template_(from_template),
        editor_(editor),
        start_(stream.position()) {}

  /// The cursor is where the PostScript starts.
  Outcome run() {
    const bool structured = claims_structure(stream_.line());
    // Nothing goes before a "%!", which printers look for.
    if (stream_.line().starts_with("%!") && !stream_.skip_line()) {
      template_.before_leaving_alone();
      return Outcome::NoWholeLine;
    }
    header_at_ = prolog_at_ = stream_.position();
    hold();

    read_header();
    if (structured) read_up_to_setup();
    if (!outcome_ && !yields_to_windows()) insert_everything();
    stream_.release();
    if (in_setup_ && !added().setup_end.empty()) end_setup();
    return *outcome_;
  }

  /// Moves past the job's own %%EOF. Answers false if it has none.
  bool skip_rest() {
    while (stream_.skip_to_comment()) {
      const bool ends = !walker_.in_document() && dsc_argument(stream_.line(), "%%EOF");
      if (!walker_.next_line()) return false;
      if (ends) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] const AddedLines& added() const {
    static const AddedLines none;
    return template_.lines ? template_.lines() : none;
  }

  // A job that another server has treated gets only this queue's own lines.
  [[nodiscard]] const Spans& spans() const {
    static const Spans none;
    return was_treated_ ? none : treatment_().spans;
  }

  void hold() {
    setup_at_ = stream_.position();
    stream_.hold([this] {
      if (yields_to_windows()) return;
      insert_header_and_prolog();
      if (!in_prolog_) conclude_at(*setup_at_);
      setup_at_.reset();
    });
  }

  bool yields_to_windows() {
    if (started_ || !maker_.is_windows()) return false;
    template_.before_leaving_alone();
    outcome_ = maker_.through_pstops() ? Outcome::FromWindowsThroughPstops : Outcome::FromWindows;
    return true;
  }

  bool leaves_alone(std::string_view line) {
    if (started_) return false;
    maker_.take(line);
    was_treated_ = was_treated_ || line == kSpanBegin;
    if (was_treated_ && !template_.lines) outcome_ = Outcome::AlreadyTreated;
    return outcome_.has_value() || (maker_.is_surely_windows() && yields_to_windows());
  }

  void move_prolog_here() {
    if (!started_) setup_at_ = prolog_at_ = stream_.position();
  }

  void read_header() {
    while (continues_header(stream_.line()) && !leaves_alone(stream_.line())) {
      if (!stream_.skip_line() || outcome_) return;
      move_prolog_here();
      header_at_ = prolog_at_;
    }
    if (!outcome_ && dsc_argument(stream_.line(), "%%EndComments") && stream_.skip_line()) move_prolog_here();
  }

  void read_up_to_setup() {
    while (!outcome_ && !stream_.at_end()) {
      // A copy, as reading on moves the stream's buffer.
      const std::string line(walker_.embedded() ? "" : stream_.line());
      if (!stream_.line().starts_with('%') && contains(stream_.line(), "/handleerror")) sets_handler_ = true;
      if (leaves_alone(line) || starts_with_one_of(line, {"%%Trailer", "%%EOF", "\x04", kUniversalExit}))
        return;
      if (line.starts_with("%%Page:")) {
        if (!setup_at_) setup_at_ = stream_.position();
        return;
      }
      if (!walker_.next_line() || outcome_) return;
      if (is_pure_comment(line)) follow_section(trim_right(line));
    }
  }

  void follow_section(std::string_view line) {
    if (line == "%%BeginSetup") {
      in_setup_ = !yields_to_windows();
      if (in_setup_) conclude_at(stream_.position());
    } else if (line == "%%EndProlog") {
      in_prolog_ = false;
      past_prolog_start_ = true;
      if (!setup_at_) hold();
      setup_at_ = stream_.position();
    } else if (!past_prolog_start_ && is_one_of(line, {"%%EndDefaults", "%%EndPreview", "%%BeginProlog"})) {
      in_prolog_ = past_prolog_start_ = line == "%%BeginProlog";
      move_prolog_here();
    }
  }

  void insert(JobStream::Offset offset, std::string_view lines) {
    if (!lines.empty())
      stream_.insert(offset,
                     std::string(kSpanBegin).append("\n").append(lines).append(kSpanEnd).append("\n"));
  }

  void insert_header_and_prolog() {
    if (std::exchange(started_, true)) return;
    const AddedLines& lines = added();
    editor_.open(lines);
    // A marker could hide a ticket from the printer, so the header says how long it is.
    std::string header = spans().header;
    if (!lines.ticket.empty()) {
      stream_.insert(start_, lines.ticket);
      header += "%winppd-ticket: " + std::to_string(lines.ticket.size()) + '\n';
    }
    saved_handler_ = sets_handler_;
    insert(header_at_, header + lines.header);
    insert(prolog_at_,
           spans().prolog + (saved_handler_ ? spans().save_handler : "") + guarded_lines(lines.prolog));
  }

  void conclude_at(JobStream::Offset setup) {
    insert_header_and_prolog();
    insert(setup, (saved_handler_ ? spans().restore_handler : "") + spans().setup +
                      guarded_lines(in_setup_ ? added().setup : added().setup + added().setup_end));
    outcome_ = Outcome::Inserted;
  }

  void end_setup() {
    while (walker_.in_document() ||
           !starts_with_one_of(stream_.line(), {"%%EndSetup", "%%Page:", "%%Trailer", "%%EOF"})) {
      if (!walker_.next_line()) return;
    }
    insert(stream_.position(), guarded_lines(added().setup_end));
  }

  void insert_everything() {
    if (setup_at_) return conclude_at(*setup_at_);
    template_.before_leaving_alone();
    outcome_ = Outcome::InsertedWithoutSetup;
  }

  JobStream& stream_;
  DscWalker walker_;
  const std::function<const Treatment&()>& treatment_;
  const TemplateCalls& template_;
  WrapperEditor& editor_;
  JobMaker maker_;
  JobStream::Offset start_;
  JobStream::Offset header_at_ = 0;
  JobStream::Offset prolog_at_ = 0;
  std::optional<JobStream::Offset> setup_at_;  ///< Empty while a long prolog streams through.
  bool past_prolog_start_ = false;
  bool in_prolog_ = false;
  bool in_setup_ = false;
  bool was_treated_ = false;
  bool sets_handler_ = false;
  bool saved_handler_ = false;
  bool started_ = false;  ///< Something is inserted, so the job can no longer be left alone.
  std::optional<Outcome> outcome_;
};

// Walks from job to job.
class StreamEditor {
 public:
  StreamEditor(Transport& transport, const std::function<const Treatment&()>& treatment,
               const TemplateCalls& from_template)
      : stream_(transport), treatment_(treatment), template_(from_template), editor_(stream_) {}

  Outcome run() {
    Outcome first = stream_.at_end() ? Outcome::Empty : Outcome::NotPostScript;
    bool found = pass_job_control();
    if (!found && !stream_.at_end() && template_.not_postscript &&
        template_.not_postscript(editor_.has_pjl())) {
      add_only_pjl();
      first = Outcome::OnlyPjl;
    }
    if (!found && first == Outcome::NotPostScript) template_.before_leaving_alone();
    while (found) {
      Inserter inserter(stream_, treatment_, template_, editor_);
      const Outcome outcome = inserter.run();
      if (first == Outcome::NotPostScript) first = outcome;
      found = outcome == Outcome::Inserted && (template_.lines || treatment_().several_jobs) &&
              find_next_job(inserter);
    }
    stream_.release();
    if (editor_.stays_open()) stream_.skip(std::numeric_limits<std::uint64_t>::max());
    editor_.close();
    stream_.finish();
    return first;
  }

 private:
  // Another language's data may hold anything, but hardly a UEL.
  void add_only_pjl() {
    do {
      editor_.open(template_.lines());
      stream_.release();
      editor_.start_gap();
    } while (stream_.skip_to(kUniversalExit) && !pass_job_control() && !stream_.at_end() &&
             editor_.has_pjl());
  }

  // With a template it is held back, since lines go into it only if the job turns out not to be Windows'.
  bool pass_job_control() {
    editor_.start_gap();
    if (template_.lines) stream_.hold([this] { editor_.start_gap(); });
    const bool found = find_postscript(
        stream_, [this]() -> const Wrapper& { return treatment_().wrapper; },
        [this](WrapperItem item, JobStream::Offset start) { editor_.take(item, start); });
    if (!editor_.stays_open()) editor_.close();
    return found;
  }

  // Only job control parts two jobs. After a bare %%EOF, more PostScript is still the same job.
  bool find_next_job(Inserter& current) {
    for (editor_.start_gap(); current.skip_rest(); stream_.release()) {
      while (stream_.line().empty() && stream_.skip_line()) continue;
      if (stream_.line().starts_with(' ') || stream_.line().starts_with('\t')) continue;
      const auto end = stream_.position();
      const bool found = pass_job_control();
      if (stream_.position() != end) return found;
    }
    return false;
  }

  JobStream stream_;
  const std::function<const Treatment&()>& treatment_;
  const TemplateCalls& template_;
  WrapperEditor editor_;
};

}  // namespace

Outcome insert_spans(Transport& transport, const std::function<const Treatment&()>& treatment,
                     const TemplateCalls& from_template) {
  return StreamEditor(transport, treatment, from_template).run();
}

}  // namespace winppd
