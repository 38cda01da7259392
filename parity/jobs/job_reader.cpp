#include "parity/jobs/job_reader.hpp"

#include "filter/stream/job_control.hpp"
#include "filter/stream/wrapper_editor.hpp"
#include "parity/jobs/postscript_reader.hpp"

namespace winppd {
namespace {

class ReplayTransport : public DescriptorTransport {
 public:
  ReplayTransport(std::string_view start, int rest)
      : DescriptorTransport(rest, -1), start_(start), has_rest_(rest >= 0) {}

  std::size_t read(std::span<char> buffer) override {
    if (start_.empty() && has_rest_) return DescriptorTransport::read(buffer);
    const std::size_t count = start_.copy(buffer.data(), buffer.size());
    start_.remove_prefix(count);
    return count;
  }
  [[nodiscard]] bool forwards() const override { return false; }

 private:
  std::string_view start_;
  bool has_rest_;
};

std::string_view control_name(std::string_view reset) {
  if (reset == kUniversalExit) return "UEL";
  if (reset == "\x04") return "Ctrl-D";
  if (reset == "\x01M") return "protocol TBCP";
  if (reset == "\033E") return "PCL reset";
  return reset == "\x1b\x01" ? "EJL exit" : "";
}

// Takes one control, line or line end. A UEL ends a line too.
std::optional<Piece> take_wrapper_piece(JobStream& stream, Place place) {
  auto line = stream.line(kLongestLine);
  if (const std::size_t length = reset_length(line)) {
    const std::string name(control_name(line.substr(0, length)));
    stream.skip(length);
    if (name.empty()) return std::nullopt;
    return Piece{Part::Control, place, name};
  }
  if (line.empty()) {
    stream.skip_line();
    return std::nullopt;
  }
  line = line.substr(0, line.find(kUniversalExit));
  // Some of HP's JCL options are a bare "%%" with no line end.
  if (const auto start = line.find("%!PS"); start > 0 && start == line.find_first_not_of('%') - 1)
    line = line.substr(0, start);
  Piece piece{is_pjl(line) ? Part::Pjl : Part::Ticket, place, "", std::string(trim(line))};
  stream.skip(line.size());
  if (piece.value.starts_with(kPjlMark)) return std::nullopt;
  return piece;
}

// Answers whether PostScript follows. Text counts as a ticket behind job control, or if it is a comment.
bool read_wrapper(JobStream& stream, PieceSink& sink, std::vector<Piece>& pieces) {
  bool announced = false;
  bool has_control = false;
  while (!stream.at_end()) {
    auto line = stream.line();
    line = line.substr(0, line.find(kUniversalExit));
    if (!line.empty() && reset_length(line) == 0 && !is_pjl(line) && !is_oce_ticket(line)) {
      if (line.starts_with("%!")) return true;
      if (line.starts_with("%PDF") ||
          std::ranges::any_of(line, [](char c) { return is_control(c) && c != '\t'; }))
        return false;
      if (!starts_with_one_of(line, {"%", "!R!"}) && (announced || !has_control)) return announced;
    }
    auto piece = take_wrapper_piece(stream, Place::Before);
    if (!piece) continue;
    has_control = true;
    if (piece->part == Part::Pjl && !language_entered(piece->value).empty())
      announced = language_entered(piece->value).starts_with("postscript");
    if (piece->name == "UEL") announced = false;
    sink.add(pieces, std::move(*piece));
  }
  return false;
}

// Of what stands between two jobs, the first has all up to its EOJ, and any controls but the next one's UEL.
std::size_t count_of_earlier_job(const std::vector<Piece>& between) {
  const auto eoj = std::ranges::find_if(
      between, [](const Piece& piece) { return upper_case(piece.value).starts_with("@PJL EOJ"); });
  auto count = static_cast<std::size_t>(eoj == between.end() ? 0 : eoj - between.begin() + 1);
  while (
      count < between.size() && between[count].part == Part::Control &&
      (between[count].name == "Ctrl-D" || (count + 1 < between.size() && between[count + 1].name == "UEL")))
    ++count;
  return count;
}

// The cursor is where the other language starts. Its data may hold anything, but hardly a UEL.
DeviceControl read_other_language(JobStream& stream, PieceSink& sink, std::vector<Piece> before) {
  std::erase_if(
      before, [](const Piece& piece) { return piece.part == Part::Ticket && !piece.value.starts_with('%'); });
  DeviceControl job{.pieces = std::move(before), .is_postscript = false};
  stream.skip_to(kUniversalExit);
  while (!stream.at_end() &&
         (is_pjl(stream.line()) || stream.line().empty() || stream.line().starts_with(kUniversalExit))) {
    if (auto piece = take_wrapper_piece(stream, Place::After)) sink.add(job.pieces, std::move(*piece));
  }
  return job;
}

}  // namespace

std::vector<DeviceControl> read_jobs(std::string_view start, int rest) {
  ReplayTransport transport(start, rest);
  JobStream stream(transport);
  PieceSink sink;
  std::vector<DeviceControl> jobs;
  for (bool more = true; more;) {
    std::vector<Piece> between;
    more = read_wrapper(stream, sink, between);
    if (!more && jobs.empty()) {
      if (std::ranges::count(between, Part::Pjl, &Piece::part) > 0 && !stream.at_end())
        jobs.push_back(read_other_language(stream, sink, std::move(between)));
      return jobs;
    }
    const std::size_t earlier = more ? count_of_earlier_job(between) : between.size();
    DeviceControl job;
    for (std::size_t i = 0; i < between.size(); ++i) {
      const bool ends_earlier_job = !jobs.empty() && i < earlier;
      if (ends_earlier_job) between[i].place = Place::After;
      (ends_earlier_job ? jobs.back() : job).pieces.push_back(std::move(between[i]));
    }
    if (!more) break;
    const bool is_kept = jobs.empty() || !sink.is_full();
    read_postscript(stream, sink, job);
    if (is_kept) jobs.push_back(std::move(job));
  }
  // Whatever is left is in another language.
  for (auto block = stream.peek(kLongestLine); !block.empty(); block = stream.peek(kLongestLine)) {
    sink.digest(block);
    stream.skip(block.size());
  }
  sink.finish(jobs.back());
  return jobs;
}

std::vector<Piece> wrapper_pieces(std::string_view bytes, Place place) {
  ReplayTransport transport(bytes, -1);
  JobStream stream(transport);
  std::vector<Piece> pieces;
  while (!stream.at_end()) {
    if (auto piece = take_wrapper_piece(stream, place)) pieces.push_back(std::move(*piece));
  }
  return pieces;
}

std::vector<std::string> DeviceControl::page_sizes() const {
  std::vector<std::string> sizes;
  for (const auto& piece : pieces) {
    if (piece.part != Part::Feature || !is_one_of(piece.name, {"PageSize", "PageRegion", "CustomPageSize"}))
      continue;
    const auto& size = piece.name == "CustomPageSize" ? piece.name : piece.value;
    if (std::ranges::count(sizes, size) == 0) sizes.push_back(size);
  }
  return sizes;
}

}  // namespace winppd
