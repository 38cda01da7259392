#include "filter/stream/inserter.hpp"

#include <optional>
#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"
#include "filter/stream/job_control.hpp"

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

// The start of the job is held back until the setup shows. A job without one then gets its spans at the
// last place known to lie between two pieces of code, instead of somewhere in its data.
class Inserter {
 public:
  Inserter(JobStream& stream, const Spans& spans) : stream_(stream), walker_(stream), spans_(spans) {}

  Outcome run() {
    if (!find_postscript(stream_)) return Outcome::NotPostScript;
    const bool structured = claims_structure(stream_.line());
    // Nothing goes before a "%!", which printers look for.
    if (stream_.line().starts_with("%!") && !stream_.skip_line()) return Outcome::NoWholeLine;
    header_at_ = prolog_at_ = stream_.position();
    hold();

    read_header();
    if (structured) read_up_to_setup();
    if (!outcome_) insert_everything();
    return *outcome_;
  }

 private:
  void hold() {
    setup_at_ = stream_.position();
    stream_.hold([this] {
      insert_header_and_prolog();
      if (!in_prolog_) conclude_at(*setup_at_);
      setup_at_.reset();
    });
  }

  bool leaves_alone(std::string_view line) {
    if (started_) return false;
    if (line == kSpanBegin) outcome_ = Outcome::AlreadyTreated;
    if (is_pscript5_creator(line)) outcome_ = Outcome::FromWindows;
    return outcome_.has_value();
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
      const std::string line(walker_.embedded() ? "" : stream_.line());
      if (leaves_alone(line) || starts_with_one_of(line, {"%%Trailer", "\x04", kUniversalExit})) return;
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
      conclude_at(stream_.position());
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
    insert(header_at_, spans_.header);
    insert(prolog_at_, spans_.prolog);
  }

  void conclude_at(JobStream::Offset setup) {
    insert_header_and_prolog();
    insert(setup, spans_.setup);
    outcome_ = Outcome::Inserted;
  }

  void insert_everything() {
    if (setup_at_) return conclude_at(*setup_at_);
    outcome_ = Outcome::InsertedWithoutSetup;
  }

  JobStream& stream_;
  DscWalker walker_;
  const Spans& spans_;
  JobStream::Offset header_at_ = 0;
  JobStream::Offset prolog_at_ = 0;
  std::optional<JobStream::Offset> setup_at_;  ///< Empty while a long prolog streams through.
  bool past_prolog_start_ = false;
  bool in_prolog_ = false;
  bool started_ = false;  ///< Something is inserted, so the job can no longer be left alone.
  std::optional<Outcome> outcome_;
};

}  // namespace

Outcome insert_spans(Transport& transport, const Spans& spans) {
  JobStream stream(transport);
  Inserter inserter(stream, spans);
  const Outcome outcome = inserter.run();
  stream.finish();
  return outcome;
}

}  // namespace winppd
