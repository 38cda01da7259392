// Runs the inserter on a job in memory, for the unit tests and the fuzzer.
#pragma once

#include <string>
#include <vector>

#include "filter/stream/inserter.hpp"
#include "filter/stream/marker_stage.hpp"

namespace winppd::test {

inline const std::string kUel = "\x1b%-12345X";
inline const Spans kSpans{"%header\n", "%prolog\n", "%setup\n"};
inline const Treatment kTreatment{
    .spans = kSpans,
    .wrapper =
        {{"!R!"}, {"A1;"}, {"A1;EXIT;"}, {"%%"}, {.text = "PIN=", .takes_parameter = true}, {"%!TICKET"}},
    .several_jobs = true};

inline std::string span(const std::string& lines) { return "%winppd-begin\n" + lines + "%winppd-end\n"; }

struct Treated {
  Outcome outcome;
  std::string output;
  bool operator==(const Treated&) const = default;
};

/// The reads take their sizes from `sizes`, round and round.
class MemoryTransport : public Transport {
 public:
  MemoryTransport(std::string_view input, const std::vector<std::size_t>& sizes)
      : input_(input), sizes_(sizes) {}
  std::size_t read(std::span<char> buffer) override {
    const std::size_t count =
        input_.copy(buffer.data(), std::min(buffer.size(), sizes_[reads_++ % sizes_.size()]));
    input_.remove_prefix(count);
    return count;
  }
  void write(std::string_view bytes) override { output += bytes; }
  std::string output;

 private:
  std::string_view input_;
  const std::vector<std::size_t>& sizes_;
  std::size_t reads_ = 0;
};

inline Treated treat(std::string_view job, const std::vector<std::size_t>& read_sizes = {65536},
                     const AddedLines* lines = nullptr) {
  MemoryTransport transport(job, read_sizes);
  TemplateCalls calls;
  if (lines != nullptr) calls.lines = [lines]() -> const AddedLines& { return *lines; };
  const Outcome outcome = insert_spans(
      transport, []() -> const Treatment& { return kTreatment; }, calls);
  return {outcome, transport.output};
}

/// With the code 417 for the marker of a PJL line, and for that of an operand.
inline std::string with_markers_replaced(std::string_view job, const std::vector<std::size_t>& read_sizes) {
  static const MarkerRules rules{
      {{.start = "@PJL SET CODE=90817263", .replacement = [] { return "@PJL SET CODE=417"; }},
       {.start = "(90817263", .behind = "%%BeginFeature: *CustomCode True", .replacement = [] {
          return "(417";
        }}}};
  MemoryTransport transport(job, read_sizes);
  MarkerStage(transport, rules).forward_rest();
  return transport.output;
}

/// Cuts each of kSpans, if it starts a line.
inline std::string cut_spans(std::string job) {
  for (const auto& lines : {kSpans.setup, kSpans.prolog, kSpans.header}) {
    for (auto at = job.find(span(lines));
         at != std::string::npos && (at == 0 || job[at - 1] == '\n' || job[at - 1] == '\r');
         at = job.find(span(lines)))
      job.erase(at, span(lines).size());
  }
  return job;
}

/// Cuts all that the filter adds, as docs/filter.md says.
inline std::string cut_everything(std::string job) {
  const auto cut = [&](const std::string& begin, const std::string& end) {
    for (auto at = job.find(begin); at != std::string::npos; at = job.find(begin))
      job.erase(at, job.find(end, at + begin.size() - 1) + end.size() - at);
  };
  const std::string mark = "@PJL COMMENT winppd-";
  const std::string enter = "\n@PJL ENTER LANGUAGE=POSTSCRIPT\n";
  cut("%winppd-begin\n", "\n%winppd-end\n");
  cut(mark + "begin\n", "\n" + mark + "end\n");
  cut(kUel + mark + "open\n", enter);
  cut(mark + "enter\n", enter);
  cut(kUel + mark + "close\n", "\n" + kUel);
  return job;
}

}  // namespace winppd::test
