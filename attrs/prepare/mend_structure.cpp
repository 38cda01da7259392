#include <fmt/core.h>

#include <unordered_set>
#include <utility>

#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

std::string_view closing_keyword(const Entry& opening) {
  if (opening.keyword == "OpenUI") return "CloseUI";
  if (opening.keyword == "JCLOpenUI") return "JCLCloseUI";
  return opening.keyword == "OpenGroup" ? "CloseGroup" : "CloseSubGroup";
}

// No printer has these as accessories, so they end an InstallableOptions group that was left open.
bool is_job_feature(std::string_view feature) {
  return is_resolution(feature) ||
         is_one_of(feature, {"PageSize", "PageRegion", "InputSlot", "ManualFeed", "MediaType", "Duplex",
                             "OutputBin", "ColorModel", "Collate"});
}

// The groups that are closed by name further down. Only that tells a nested group from an unclosed one.
std::unordered_set<EntryIndex> groups_closed_by_name(const Document& document) {
  std::unordered_set<EntryIndex> closed;
  std::unordered_map<std::string_view, EntryIndex> open;
  for (const auto& entry : document.entries) {
    if (!is_live(entry)) continue;
    if (opens_group(entry.keyword)) {
      open[name_in(entry.value)] = document.index_of(entry);
    } else if (closes_group(entry.keyword)) {
      if (const auto group = open.extract(name_in(entry.value))) closed.insert(group.mapped());
    }
  }
  return closed;
}

class StructureMender {
 public:
  explicit StructureMender(Document& document)
      : document_(document), closed_by_name_(groups_closed_by_name(document)) {}

  void run() {
    for (auto& entry : document_.entries) {
      if (!is_live(entry)) continue;
      if (opens_feature(entry.keyword)) {
        open_feature(entry);
      } else if (closes_feature(entry.keyword)) {
        close_feature(entry);
      } else if (opens_group(entry.keyword)) {
        open_group(entry);
      } else if (closes_group(entry.keyword)) {
        close_group(entry);
      } else {
        place(entry);
      }
      previous_ = document_.index_of(entry);
    }
    end_unclosed_feature();
    while (!groups_.empty()) end_unclosed_group();
  }

 private:
  struct Group {
    EntryIndex opening;
    EntryIndex installable;
  };

  [[nodiscard]] EntryIndex installable() const {
    return groups_.empty() ? kNoEntry : groups_.back().installable;
  }

  void place(Entry& entry) {
    entry.block = block_;
    entry.installable = installable();
    if (block_ != kNoEntry && belongs_to_block(entry)) last_of_block_ = document_.index_of(entry);
    if (document_.is_option(entry) && ++option_counts_[entry.keyword] > limits::kOptionsOfFeature) {
      document_.refuse(
          entry, "limit",
          fmt::format("*{} is over the limit of {} options", entry.keyword, limits::kOptionsOfFeature));
    }
  }

  [[nodiscard]] bool belongs_to_block(const Entry& entry) const {
    const auto feature = feature_of(document_.entries[block_]);
    return entry.keyword == "OrderDependency" || without_prefix(entry.keyword, "?") == feature ||
           without_prefix(entry.keyword, "Default") == feature;
  }

  void open_feature(Entry& entry) {
    end_unclosed_feature();
    if (feature_of(entry).empty()) {
      document_.drop(entry, "bad-keyword",
                     fmt::format("*{} names no feature, and is ignored", entry.keyword));
      return;
    }
    if (++features_ > limits::kFeatures) {
      document_.refuse(entry, "limit",
                       fmt::format("the PPD is over the limit of {} features", limits::kFeatures));
    }
    if (installable() != kNoEntry && !closed_by_name_.contains(installable()) &&
        is_job_feature(feature_of(entry))) {
      while (installable() != kNoEntry) end_unclosed_group();
    }
    entry.installable = installable();
    block_ = last_of_block_ = document_.index_of(entry);
  }

  void close_feature(Entry& entry) {
    if (block_ == kNoEntry) {
      document_.drop(entry, "unmatched-close",
                     fmt::format("*{} closes no feature, and is ignored", entry.keyword));
      return;
    }
    const auto& opening = document_.entries[block_];
    if (entry.keyword != closing_keyword(opening)) {
      document_.rewrite(entry, "wrong-close",
                        fmt::format("*{} closes {}", entry.keyword, name_of(key_of(opening))));
      entry.keyword = closing_keyword(opening);
    }
    entry.block = std::exchange(block_, kNoEntry);
  }

  void end_unclosed_feature() {
    if (block_ == kNoEntry) return;
    const auto& opening = document_.entries[block_];
    document_.warn(opening, "unclosed-feature",
                   fmt::format("{} has no *{}; it ends after its last option", name_of(key_of(opening)),
                               closing_keyword(opening)));
    document_.insertions.push_back(
        {last_of_block_, {.keyword = closing_keyword(opening), .value = opening.option, .block = block_}});
    for (EntryIndex i = last_of_block_ + 1; i <= previous_; ++i) document_.entries[i].block = kNoEntry;
    block_ = kNoEntry;
  }

  void open_group(Entry& entry) {
    if (entry.keyword == "OpenGroup") {
      end_unclosed_feature();
      while (!groups_.empty() && !closed_by_name_.contains(groups_.back().opening)) end_unclosed_group();
      if (!groups_.empty()) {
        document_.rewrite(
            entry, "nested-group",
            fmt::format("group {} is inside another; read as a subgroup", name_in(entry.value)));
        entry.keyword = "OpenSubGroup";
      }
    }
    const EntryIndex index = document_.index_of(entry);
    groups_.push_back({index, name_in(entry.value) == "InstallableOptions" ? index : installable()});
    ++open_names_[name_in(entry.value)];
  }

  void close_group(Entry& entry) {
    const auto name = name_in(entry.value);
    const bool named = open_names_[name] > 0;
    // A misspelt name still closes the innermost group, unless that has its own end further down.
    if (groups_.empty() || (!named && closed_by_name_.contains(groups_.back().opening))) {
      document_.drop(entry, "unmatched-close",
                     fmt::format("*{} closes no group, and is ignored", entry.keyword));
      return;
    }
    if (entry.keyword == "CloseGroup") end_unclosed_feature();
    while (named && name_in(innermost_group().value) != name) end_unclosed_group();
    if (entry.keyword != closing_keyword(innermost_group())) {
      entry.keyword = closing_keyword(innermost_group());
      entry.fate = Fate::Rewritten;
      entry.cause = Cause::Syntax;
      if (innermost_group().fate == Fate::Kept) {
        document_.warn(entry, "wrong-close",
                       fmt::format("group {} should end with *{}", name, entry.keyword));
      }
    }
    if (name != name_in(innermost_group().value) &&
        name_in(innermost_group().value) == "InstallableOptions") {
      entry.value = "InstallableOptions";
      document_.correct(entry, Misreading::Ignored, "wrong-close",
                        "the group that ends here is InstallableOptions");
    }
    pop_group();
  }

  void end_unclosed_group() {
    const auto& opening = innermost_group();
    document_.warn(opening, "unclosed-group",
                   fmt::format("group {} has no *{}; it ends after line {}", name_in(opening.value),
                               closing_keyword(opening), document_.entries[previous_].line));
    document_.insertions.push_back(
        {previous_, {.keyword = closing_keyword(opening), .value = name_in(opening.value)}});
    pop_group();
  }

  [[nodiscard]] const Entry& innermost_group() const { return document_.entries[groups_.back().opening]; }

  void pop_group() {
    --open_names_[name_in(innermost_group().value)];
    groups_.pop_back();
  }

  Document& document_;
  std::unordered_set<EntryIndex> closed_by_name_;
  std::vector<Group> groups_;
  std::unordered_map<std::string_view, std::size_t> open_names_;
  std::unordered_map<std::string_view, std::size_t> option_counts_;
  std::size_t features_ = 0;
  EntryIndex block_ = kNoEntry;
  EntryIndex last_of_block_ = kNoEntry;
  EntryIndex previous_ = 0;
};

}  // namespace

void mend_structure(Document& document) { StructureMender(document).run(); }

}  // namespace winppd
