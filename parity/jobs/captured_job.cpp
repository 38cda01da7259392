#include "parity/jobs/captured_job.hpp"

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"
#include "filter/stream/job_control.hpp"

namespace winppd {
namespace {

constexpr std::size_t kLongestCode = std::size_t{1} << 20U;
constexpr std::size_t kLongestList = 1000;

void add_once(std::vector<std::string>& list, std::string item) {
  if (list.size() < kLongestList && std::ranges::find(list, item) == list.end())
    list.push_back(std::move(item));
}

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
  void write(std::string_view /*bytes*/) override {}

 private:
  std::string_view start_;
  bool has_rest_;
};

class JobReader {
 public:
  explicit JobReader(Transport& transport) : stream_(transport), walker_(stream_) {}

  std::optional<CapturedJob> read() && {
    if (!find_postscript(stream_, {}, [this](std::string_view command) {
          add_once(job_.pjl, std::string(trim(command)));
        })) {
      return std::nullopt;
    }
    for (bool more = true; more && !stream_.at_end(); more = walker_.next_line()) {
      const auto line = stream_.line();
      if (walker_.embedded() || !line.starts_with('%')) continue;
      // Further copies may follow.
      if (has_pages_ && dsc_argument(line, "%%EOF")) break;
      take_comment(line);
    }
    start_section();
    return std::move(job_);
  }

 private:
  void take_comment(std::string_view line) {
    maker_.take(line);

    job_.through_cups = job_.through_cups || maker_.through_pstops() || line == kSpanBegin;
    if (line.starts_with("%%Page:")) has_pages_ = true;
    if (line.starts_with("%%Page:") || dsc_argument(line, "%%BeginSetup")) start_section();
    if (const auto device = dsc_argument(line, "%%TargetDevice"); device && !job_.target_device)
      job_.target_device = *device;
    if (const auto name = dsc_argument(line, "%%BeginResource");
        name && (contains(*name, "Pscript_WinNT_ErrorHandler") || contains(*name, "winppd_ErrorHandler"))) {
      job_.error_handler = true;
    }
    for (const auto* name : {"%%BoundingBox", "%%PageBoundingBox"}) {
      if (const auto box = dsc_argument(line, name); box && *box != "(atend)")
        add_once(job_.bounding_boxes, join(words(*box), " "));
    }
    if (auto setting = dsc_argument(line, "%%BeginNonPPDFeature")) {
      const auto name = take_word(*setting);
      if (name == "JobTimeout" || name == "WaitTimeout")
        job_.timeouts.try_emplace(std::string(name), trim(*setting));
    } else if (const auto feature = dsc_argument(line, "%%BeginFeature")) {
      take_feature(*feature);
    }
  }

  void take_feature(std::string_view names) {
    SentFeature feature;
    feature.keyword = without_prefix(take_word(names), "*");
    feature.option = take_word(names);
    while (stream_.skip_line() && feature.code.size() < kLongestCode) {
      // Code that ends without a newline may run into the end comment.
      const auto line = trim_right(stream_.line(kLongestCode));
      constexpr std::string_view kEnd = "%%EndFeature";
      if (line.ends_with(kEnd)) {
        feature.code += line.substr(0, line.size() - kEnd.size());
        break;
      }
      feature.code.append(stream_.line(kLongestCode)) += '\n';
    }
    job_.sections.back().push_back(std::move(feature));
  }

  void start_section() {
    auto& sections = job_.sections;
    if (sections.size() > 1 && sections.back() == sections[sections.size() - 2]) sections.back().clear();
    if (!sections.back().empty()) sections.emplace_back();
  }

  JobStream stream_;
  DscWalker walker_;
  JobMaker maker_;
  CapturedJob job_;
  bool has_pages_ = false;
};

}  // namespace

std::optional<CapturedJob> CapturedJob::read(std::string_view start, int rest) {
  ReplayTransport transport(start, rest);
  return JobReader(transport).read();
}

std::vector<std::string> CapturedJob::page_sizes() const {
  std::vector<std::string> sizes;
  for (const auto& section : sections) {
    for (const auto& feature : section) {
      if (feature.keyword == "PageSize" || feature.keyword == "PageRegion") add_once(sizes, feature.option);
      if (feature.keyword == "CustomPageSize") add_once(sizes, feature.keyword);
    }
  }
  return sizes;
}

}  // namespace winppd
