#include "parity/jobs/postscript_reader.hpp"

#include <cstring>
#include <map>
#include <utility>

#include "attrs/base/decimal.hpp"
#include "attrs/base/strings.hpp"
#include "filter/stream/job_control.hpp"
#include "parity/jobs/boilerplate.hpp"
#include "parity/jobs/page_list.hpp"

namespace winppd {
namespace {

constexpr std::string_view kLineEnds = "\r\n";

// Among the marks on a page, only a line with one of these speaks to the device.
std::size_t find_device_operator(std::string_view text) {
  std::size_t found = npos;
  for (const std::string_view word : {"setpagedevice", "statusdict", "setuserparams", "/#copies"}) {
    if (const void* at = memmem(text.data(), text.size(), word.data(), word.size()))
      found = std::min(found, static_cast<std::size_t>(static_cast<const char*>(at) - text.data()));
  }
  return found;
}

// The first comment, UEL or Ctrl-D.
std::size_t find_structure(std::string_view text) {
  const auto first_at_line_start = [&](char c, bool also_after_escape) {
    auto at = text.find(c);
    while (at != npos && at > 0 && text[at - 1] != '\n' && text[at - 1] != '\r' &&
           !(also_after_escape && text[at - 1] == '\x1b'))
      at = text.find(c, at + 1);
    return at;
  };
  const auto comment = first_at_line_start('%', /*also_after_escape=*/true);
  text = text.substr(0, comment);
  return std::min(comment, first_at_line_start('\x04', /*also_after_escape=*/false));
}

// "+90" or "-90", for a matrix that starts with these numbers.
std::string_view turn_of(std::string_view matrix) {
  const auto numbers = parse_numbers(without_prefix(matrix, "["), 2);
  if (numbers.empty() || numbers[0].approximate() != 0) return "";
  return numbers[1].approximate() > 0 ? "+90" : "-90";
}

bool is_mirrored(std::string_view matrix) {
  const auto n = parse_numbers(without_prefix(matrix, "["), 4);
  return !n.empty() && n[0].approximate() * n[3].approximate() < n[1].approximate() * n[2].approximate();
}

// The number behind /NumCopies or /#copies.
std::string_view copies_asked_by(std::string_view code) {
  for (const std::string_view name : {"/NumCopies ", "/#copies "}) {
    if (const auto at = code.find(name); at != npos) {
      const auto rest = trim_left(code.substr(at + name.size()));
      return rest.substr(0, rest.find_first_not_of("0123456789"));
    }
  }
  return {};
}

class PostScriptReader {
 public:
  PostScriptReader(JobStream& stream, PieceSink& sink, DeviceControl& job)
      : stream_(stream), walker_(stream), sink_(sink), job_(job) {}

  void read() {
    job_.is_eps = stream_.line().starts_with("%!PS") && contains(stream_.line(), "EPSF");
    is_structured_ = stream_.line().starts_with("%!PS-Adobe");
    while (step()) continue;
    end_page();
    job_.is_redrawn = boilerplate_.is_a_converters();
    settings_.try_emplace("orientation", settings_.contains("landscape turn") ? "landscape" : "portrait");
    settings_.try_emplace("error handler", "no");
    if (settings_.try_emplace("copies", "1").first->second != "1" && job_.through_cups) {
      const Piece* collate = job_.find(Part::Feature, "Collate");
      settings_.try_emplace("collation",
                            collate != nullptr && collate->value == "True" ? "collated" : "uncollated");
    }
    settings_["pages"] = std::to_string(std::max<std::size_t>(pages_.count(), job_.is_eps ? 1 : 0));
    settings_["page order"] = pages_.order();
    if (!boxes_.empty()) settings_["bounding box"] = join(boxes_, ", ");
    for (auto& [name, value] : settings_) add_last({Part::Setting, Place::Trailer, name, std::move(value)});
  }

 private:
  [[nodiscard]] bool is_embedded() const { return resource_depth_ > 0 || walker_.in_document(); }
  [[nodiscard]] bool is_among_marks() const {
    return place_ == Place::Page || (!is_structured_ && place_ != Place::Header);
  }

  // Answers false at the job's end.
  bool step() {
    if (is_embedded() || (is_among_marks() && !in_page_setup_)) skip_marks();
    if (stream_.at_end()) return false;
    auto line = stream_.line(kLongestLine);
    const bool is_comment = line.starts_with('%');
    const auto end = walker_.in_document()
                         ? npos
                         : std::min(line.find(kUniversalExit), is_comment ? line.find('\x04') : npos);
    if (end == 0 || (line.starts_with('\x04') && !is_embedded() && control_follows())) return false;
    const std::string text(stream_.line(kLongestLine).substr(0, end));
    if (end != npos || text.size() == kLongestLine) {
      stream_.skip(text.size());
    } else {
      walker_.next_line();
    }
    if (!is_comment) {
      take_code(trim(text));
    } else if (dsc_argument(text, "%%EOF") && !is_embedded() &&
               (pages_.count() > 0 || place_ == Place::Trailer)) {
      enter(Place::Trailer);
      job_.has_end = true;
      return !control_follows();
    } else if (!walker_.in_document()) {
      take_comment(trim_right(text));
    }
    return true;
  }

  // Binary data may hold a Ctrl-D too, but hardly one that the end or another job follows.
  bool control_follows() {
    auto rest = stream_.peek(64);
    rest.remove_prefix(std::min(rest.find_first_not_of(std::string_view("\x04\r\n \0", 5)), rest.size()));
    return rest.empty() || is_pjl(rest) || starts_with_one_of(rest, {kUniversalExit, "%!", "\033E"});
  }

  // Moves to the next line that is more than marks, a block of whole lines at a time.
  void skip_marks() {
    constexpr std::size_t kBlock = 4096;
    for (auto block = stream_.peek(kBlock); !block.empty(); block = stream_.peek(kBlock)) {
      auto at = find_structure(block);
      if (!is_embedded()) at = std::min(at, find_device_operator(block.substr(0, at)));
      const std::size_t whole_lines = block.substr(0, at).find_last_of(kLineEnds) + 1;
      stream_.skip(whole_lines);
      if (at != npos || whole_lines == 0) return;
    }
  }

  void add_last(Piece piece) { sink_.add(job_.pieces, std::move(piece)); }

  void add(Part part, std::string_view name, std::string_view value, std::string code = {}) {
    Piece piece{part, place_, std::string(name), std::string(value), std::move(code)};
    if (place_ != Place::Page) return add_last(std::move(piece));
    piece.page = pages_.count();
    constexpr std::size_t kMostOnOnePage = 100;
    page_size_ += piece.code.size() + piece.value.size();
    this_page_.push_back(std::move(piece));
    if (this_page_.size() >= kMostOnOnePage || page_size_ > kLongestLine) end_page();
  }

  // A page's device control is kept only where it differs from that of the page before.
  void end_page() {
    const auto same = [](const Piece& a, const Piece& b) {
      return a.name == b.name && a.value == b.value && a.code == b.code;
    };
    if (!std::ranges::equal(this_page_, last_page_, same)) {
      if (this_page_.empty())
        add_last({Part::Code, Place::Page, "", "(none from here on)", "", pages_.count()});
      for (const auto& piece : this_page_) add_last(piece);
    }
    last_page_ = std::exchange(this_page_, {});
    page_size_ = 0;
  }

  void enter(Place place) {
    if (place_ == Place::Page) end_page();
    if (place != Place::Page) last_page_.clear();
    place_ = place;
    resource_depth_ = 0;
    in_page_setup_ = false;
  }

  void take_code(std::string_view line) {
    if (line.empty() || is_embedded()) return;
    if (place_ == Place::Header) place_ = Place::Prolog;
    if (std::exchange(after_block_, false) && line.starts_with('}') &&
        (line.ends_with("cleartomark") || line.ends_with("featurecleanup")))
      return;
    // Older Ghostscripts set the size behind the page's save, so that each page takes it back.
    if (line == "/SetPageSize true def") sets_page_size_ = true;
    if (line == "/pagesave save def") has_page_save_ = true;
    if (sets_page_size_ && has_page_save_ && line.starts_with("SetPageSize{")) job_.sizes_each_page = true;
    if (contains(line, "/initialize")) set_turn(turn_of(line));
    if (line.starts_with("/mysetup")) take_origin(line);
    if (in_page_setup_ && line.ends_with(" rotate") && !line.ends_with("180 rotate") && job_.through_cups)
      set_turn(line.ends_with(" 90 rotate") ? "+90" : "-90");
    if (boilerplate_.holds(line) || opens_block(line) ||
        (is_among_marks() && find_device_operator(line) == npos))
      return;
    if (const auto copies = copies_asked_by(line); !copies.empty()) settings_["copies"] = copies;
    add_code(line);
  }

  // The guard that Windows, CUPS and our filter put around a block.
  bool opens_block(std::string_view line) {
    return line.ends_with('{') && line.size() <= std::string_view("featurebegin {").size() &&
           (starts_with_one_of(stream_.line(), {"%%BeginFeature", "%%BeginNonPPDFeature"}) ||
            contains(stream_.line(), "winppd_"));
  }

  // Windows' guard is spelled as CUPS's, so that the code also runs without Windows' prolog.
  void add_code(std::string_view line) {
    add(Part::Code, "",
        replace_all(replace_all(std::string(line), "featurebegin", "["), "featurecleanup",
                    " stopped cleartomark"));
  }

  void set_turn(std::string_view turn) {
    if (!turn.empty()) settings_.try_emplace("landscape turn", turn);
  }

  void take_origin(std::string_view line) {
    const auto parts = words(line.substr(0, line.find(']')));
    if (parts.size() < 3) return;
    const auto left = Decimal::parse(parts[parts.size() - 2]);
    const auto top = Decimal::parse(parts.back());
    if (left && top) job_.origin = {left->approximate(), top->approximate()};
  }

  void take_comment(std::string_view line) {
    if (resource_depth_ == 0 || line.starts_with("%%End")) boilerplate_.take_comment(line);
    if (follow_structure(line) || is_embedded() || take_setting(line)) return;
    if (const auto names = dsc_argument(line, "%%BeginFeature")) return take_feature(*names);
    for (const auto* begin : {"%%BeginNonPPDFeature", "%RBIBeginNonPPDFeature"}) {
      if (const auto names = dsc_argument(line, begin)) return take_non_ppd_feature(*names);
    }
    for (const auto* name : {"%%Title", "%%For", "%%CreationDate", "%%Routing"}) {
      if (const auto text = dsc_argument(line, name)) return add(Part::Identity, name, *text);
    }
    if (line == kSpanBegin) job_.through_cups = true;
    if (line.starts_with("%%IncludeFeature") || (!is_among_marks() && !is_descriptive_comment(line) &&
                                                 (place_ == Place::Header || !line.starts_with("% "))))
      add(Part::Ticket, "", line);
  }

  bool follow_structure(std::string_view line) {
    if (auto page = dsc_argument(line, "%%Page")) {
      enter(Place::Page);
      pages_.add(take_word(*page));
    } else if (starts_with_one_of(line, {"%%BeginResource", "%%BeginProcSet", "%%BeginFont", "%%BeginFile",
                                         "%%BeginPreview"})) {
      if (contains(line, "Pscript_WinNT_ErrorHandler") || contains(line, "winppd_ErrorHandler"))
        settings_["error handler"] = "yes";
      ++resource_depth_;
    } else if (starts_with_one_of(
                   line, {"%%EndResource", "%%EndProcSet", "%%EndFont", "%%EndFile", "%%EndPreview"})) {
      resource_depth_ -= std::min<std::size_t>(resource_depth_, 1);
    } else if (is_one_of(line, {"%%BeginProlog", "%%BeginSetup"}) && place_ < Place::Page) {
      has_prolog_ = is_structured_ = true;
      enter(line == "%%BeginProlog" ? Place::Prolog : Place::Setup);
    } else if (line == "%%Trailer") {
      enter(Place::Trailer);
    } else if (is_one_of(line, {"%%BeginPageSetup", "%%EndPageSetup"})) {
      // An EPS file has no %%Page.
      if (place_ < Place::Page) enter(Place::Page);
      in_page_setup_ = line == "%%BeginPageSetup";
    } else {
      return false;
    }
    return true;
  }

  bool take_setting(std::string_view line) {
    constexpr std::size_t kMostBoxes = 100;
    if (const auto device = dsc_argument(line, "%%TargetDevice")) {
      settings_.try_emplace("target device", *device);
    } else if (const auto orientation = dsc_argument(line, "%%Orientation")) {
      if (*orientation != "(atend)") settings_.try_emplace("orientation", lower_case(*orientation));
    } else if (const auto of_page = dsc_argument(line, "%%PageOrientation")) {
      if (lower_case(*of_page) != settings_.try_emplace("orientation", lower_case(*of_page)).first->second)
        add(Part::Setting, "page orientation", lower_case(*of_page));
    } else if (const auto matrix = dsc_argument(line, "%%ViewingOrientation")) {
      set_turn(turn_of(*matrix));
      if (is_mirrored(*matrix)) settings_["mirrored"] = "yes";
    } else if (const auto copies = dsc_argument(line, "%RBINumCopies")) {
      job_.through_cups = true;
      settings_["copies"] = *copies;
    } else if (const auto needs = dsc_argument(line, "%%Requirements")) {
      if (contains(*needs, "collate")) settings_["collation"] = "collated";
      if (const auto at = needs->find("numcopies("); at != npos)
        settings_["copies"] = needs->substr(at + 10, needs->find(')', at) - at - 10);
    } else if (starts_with_one_of(line, {"%%BoundingBox:", "%%PageBoundingBox:"})) {
      auto box = join(words(line.substr(line.find(':') + 1, 100)), " ");
      if (box == "(atend)" || std::ranges::count(boxes_, box) > 0) return true;
      boxes_.size() < kMostBoxes ? boxes_.push_back(std::move(box)) : sink_.digest(box);
    } else {
      return false;
    }
    return true;
  }

  // Code that ends without a newline may run into the end comment.
  std::string take_block(std::string_view end) {
    constexpr std::size_t kLongestCode = std::size_t{1} << 20U;
    std::string code;
    after_block_ = true;
    while (!stream_.at_end() && code.size() < kLongestCode &&
           !starts_with_one_of(stream_.line(), {"%%EndSetup", "%%Page:", "%%BeginFeature"})) {
      const std::string line(stream_.line(kLongestCode));
      stream_.skip_line();
      if (const auto text = trim_right(line); text.ends_with(end))
        return code.append(text.substr(0, text.size() - end.size()));
      code.append(line) += '\n';
    }
    return code;
  }

  void take_feature(std::string_view names) {
    if (place_ == Place::Header) place_ = Place::Prolog;
    const auto keyword = without_prefix(take_word(names), "*");
    auto code = take_block("%%EndFeature");
    if (keyword == "JobPatchFile" || keyword == "PatchFile") {
      add_last({Part::Patch, has_prolog_ ? place_ : Place::Header, std::string(keyword),
                std::string(first_word(names)), std::move(code)});
    } else if (keyword.starts_with(kCarrierFeature)) {
      for (const auto line : lines_of(code)) {
        if (!trim(line).empty()) add(line.starts_with('%') ? Part::Ticket : Part::Code, "", trim(line));
      }
    } else {
      add(Part::Feature, keyword, first_word(names), std::move(code));
    }
  }

  // Each system spells these differently, so their code counts only where it lacks the value that its comment
  // states.
  void take_non_ppd_feature(std::string_view names) {
    const auto name = without_prefix(take_word(names), "*");
    std::string value(trim(names));
    auto code = take_block("EndNonPPDFeature");
    code.erase(std::min(code.rfind('%'), code.size()));
    code = trim(code.substr(0, code.find_last_not_of('%') + 1));
    if (!is_one_of(name, {"JobTimeout", "WaitTimeout", "NumCopies"}))
      return add(Part::Setting, name, value, std::move(code));
    auto numbers = code;
    std::ranges::replace_if(
        numbers, [](char c) { return !is_digit(c); }, ' ');
    if (!code.empty() && std::ranges::count(words(numbers), value) == 0) value += ", but its code is " + code;
    if (name == "NumCopies") {
      settings_["copies"] = value;
    } else {
      add(Part::Setting, name, value);
    }
  }

  JobStream& stream_;
  DscWalker walker_;
  PieceSink& sink_;
  DeviceControl& job_;
  Boilerplate boilerplate_;
  PageList pages_;
  std::map<std::string, std::string> settings_;
  std::vector<std::string> boxes_;
  std::vector<Piece> this_page_, last_page_;
  std::size_t page_size_ = 0;
  std::size_t resource_depth_ = 0;
  Place place_ = Place::Header;
  bool is_structured_ = false;
  bool has_prolog_ = false;
  bool in_page_setup_ = false;
  bool after_block_ = false;
  bool sets_page_size_ = false;
  bool has_page_save_ = false;
};

}  // namespace

void read_postscript(JobStream& stream, PieceSink& sink, DeviceControl& job) {
  PostScriptReader(stream, sink, job).read();
}

}  // namespace winppd
