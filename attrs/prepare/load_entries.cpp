#include <fmt/core.h>

#include "attrs/base/gzip.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/conditions.hpp"
#include "attrs/prepare/identify.hpp"
#include "attrs/prepare/include_finder.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/passes.hpp"
#include "attrs/prepare/scanner.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::optional<fs::path> folder_of(const Source& source) {
  if (!source.path) return std::nullopt;
  return source.path->parent_path();
}

class Loader {
 public:
  Loader(Document& document, const Source& ppd, const ReadOptions& options)
      : document_(document), options_(options), conditions_(document, options), ppd_path_(ppd.path) {}

  void load(Source source) {
    Entry place{.line = 1, .file = static_cast<std::uint16_t>(document_.files.size())};
    document_.files.push_back(source.name);
    const auto text = decode(decompress(source.bytes, place), place);
    const auto unpadded = text.substr(0, text.find_last_not_of("\0\x1a\r\n"sv) + 1);
    const auto padding = text.find_first_of("\0\x1a"sv, unpadded.size());
    if (place.file == 0) reject_other_formats(text.substr(0, padding));

    Scanner scanner(document_, text.substr(0, padding), place, source.index_bulk);
    while (auto entry = scanner.next(conditions_.skipping())) add(*entry, source);
    conditions_.end_file(place.file);

    if (padding != std::string_view::npos) {
      place.line +=
          static_cast<std::uint32_t>(std::ranges::count(with_lf_line_ends(text.substr(0, padding)), '\n'));
      document_.warn(place, "trailing-bytes", "Ctrl-Z or NUL bytes at the end of the file are ignored");
    }
  }

 private:
  std::string_view decompress(std::string& bytes, const Entry& place) {
    const Entry whole_file{.file = place.file};
    if (is_gzip(bytes) && bytes.size() <= limits::kBytes) {
      auto inflated = gunzip(bytes, bytes_left_);
      if (!inflated) {
        document_.refuse(whole_file, "unreadable",
                         "the gzip data is damaged or cut short; copy or download the file again");
      }
      bytes = std::move(*inflated);
    }
    if (bytes.size() > bytes_left_) {
      // A driver package is often this large, and saying so helps more.
      if (place.file == 0 && !is_gzip(bytes) && !trim_left(bytes).empty()) reject_other_formats(bytes);
      document_.refuse(whole_file, "limit",
                       fmt::format("the PPD is over the limit of {} MiB after decompression and includes",
                                   limits::kBytes >> 20U));
    }
    bytes_left_ -= bytes.size();
    const auto kept = document_.keep(std::move(bytes));
    if (place.file == 0) document_.untouched = kept;
    return kept;
  }

  std::string_view decode(std::string_view bytes, Entry& place) {
    if (bytes.starts_with("*P")) return bytes;  // Spares nearly every PPD a copy.
    std::string text(bytes);
    const auto form = unwrap_unicode_file(text);
    if (!form) return bytes;
    place.utf8 = true;
    document_.warn(place, "unicode-file",
                   fmt::format("the file is saved as {}, which CUPS cannot read{}", *form,
                               contains(*form, "UTF-8") ? "" : "; Windows reads none of its entries"));
    if (!contains(*form, "UTF-8")) unreadable_files_.insert(place.file);
    return document_.keep(std::move(text));
  }

  void reject_other_formats(std::string_view bytes) const {
    if (const auto advice = identify_by_signature(bytes)) {
      document_.refuse({}, "not-a-ppd", fmt::format("not a PPD: {}", *advice));
    }
    if (!contains(bytes, "*PPD-Adobe") && bytes.size() <= limits::kBytes) {
      document_.refuse({}, "not-a-ppd", fmt::format("not a PPD: {}", identify_headerless(bytes)));
    }
  }

  void add(Entry entry, const Source& source) {
    if (document_.entries.size() == limits::kEntries) {
      document_.refuse(entry, "limit",
                       fmt::format("the PPD is over the limit of {} entries", limits::kEntries));
    }
    const bool includes = entry.keyword == "Include" && is_live(entry);
    if (is_condition(entry.keyword)) {
      conditions_.apply(entry);
      // Comments above a directive share the fate of the branch that it ends.
      if (entry.fate != Fate::Skipped) entry.fate = Fate::Dropped;
      entry.cause = Cause::Condition;
    } else if (includes) {
      entry.fate = Fate::Dropped;
      entry.cause = Cause::Include;
    }
    if (is_live(entry) && unreadable_files_.erase(entry.file) > 0) entry.misreading = Misreading::Ignored;
    document_.entries.push_back(entry);
    if (includes) include(entry, source);
  }

  void include(const Entry& directive, const Source& parent) {
    if (++includes_ > limits::kIncludes) {
      document_.refuse(directive, "limit",
                       fmt::format("the PPD is over the limit of {} *Include entries", limits::kIncludes));
    }
    const auto skip = [&](std::string_view code, std::string_view why) {
      document_.warn(directive, code,
                     fmt::format("*Include \"{}\" is skipped: {}", abbreviate(directive.value, 100), why));
    };
    if (!options_.follow_includes) return skip("include-not-read", "a queue's PPD includes no other file");

    if (auto member = parent.find_include ? parent.find_include(trim(directive.value)) : std::nullopt) {
      const fs::path identity = member->name;
      if (member->name == document_.files.front() || std::ranges::count(being_read_, identity) > 0)
        return skip("include-cycle", "the file includes itself");
      return descend(directive, std::move(*member), identity);
    }
    const auto found = finder().find(std::string(trim(directive.value)), folder_of(parent));
    if (found.outcome == IncludeFinder::Outcome::Missing) {
      document_.entries.back().misreading = Misreading::Refused;
      return skip("include-missing", "no such file; name its folder with --include-dir");
    }
    if (found.outcome == IncludeFinder::Outcome::Outside) {
      return skip("include-outside", "it is outside the PPD's folder; allow that with --include-dir");
    }
    if (is_being_read(found.resolved)) return skip("include-cycle", "the file includes itself");

    Source source;
    try {
      source = Source::from_file(found.path);
    } catch (const Error& error) {
      return skip("include-missing", error.diagnostic().message);
    }
    descend(directive, std::move(source), found.resolved);
  }

  void descend(const Entry& directive, Source source, const fs::path& identity) {
    if (being_read_.size() == limits::kIncludeDepth) {
      document_.refuse(
          directive, "limit",
          fmt::format("*Include is nested deeper than the limit of {} levels", limits::kIncludeDepth));
    }
    being_read_.push_back(identity);
    load(std::move(source));
    being_read_.pop_back();
  }

  [[nodiscard]] bool is_being_read(const fs::path& resolved) const {
    std::error_code ignored;
    return (ppd_path_ && fs::equivalent(*ppd_path_, resolved, ignored)) ||
           std::ranges::find(being_read_, resolved) != being_read_.end();
  }

  // Made on demand, since it resolves paths and few PPDs include anything.
  IncludeFinder& finder() {
    if (!finder_) finder_.emplace(folder_of({.path = ppd_path_}), options_);
    return *finder_;
  }

  Document& document_;
  const ReadOptions& options_;
  Conditions conditions_;
  std::optional<fs::path> ppd_path_;
  std::optional<IncludeFinder> finder_;
  std::vector<fs::path> being_read_;
  std::set<std::uint16_t> unreadable_files_;  ///< For Windows. Their first entry stands for all.
  std::size_t bytes_left_ = limits::kBytes;
  std::size_t includes_ = 0;
};

}  // namespace

void load_entries(Document& document, Source source, const ReadOptions& options) {
  constexpr std::size_t kShortEntry = 40;
  document.entries.reserve(std::min(source.bytes.size() / kShortEntry, limits::kEntries));
  Loader loader(document, source, options);
  loader.load(std::move(source));
}

}  // namespace winppd
