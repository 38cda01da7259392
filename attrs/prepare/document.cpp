#include "attrs/prepare/document.hpp"

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

Diagnostic Document::diagnostic(const Entry& place, std::string_view code, std::string message) const {
  constexpr std::size_t kLongestMessage = 400;  // Messages quote the PPD, whose words have no limit.
  if (message.size() > kLongestMessage) message = abbreviate(message, kLongestMessage);
  return {std::string(code), files[place.file], place.line, std::move(message)};
}

void Document::warn(const Entry& place, std::string_view code, std::string message) {
  if (warnings.size() < warning_limit) {
    warnings.push_back(diagnostic(place, code, std::move(message)));
  } else {
    ++warnings_left_out;
  }
}

void Document::rewrite(Entry& entry, std::string_view code, std::string message, Cause cause) {
  if (entry.fate == Fate::Skipped || entry.fate == Fate::Dropped) return;
  entry.fate = Fate::Rewritten;
  entry.cause = cause;
  warn(entry, code, std::move(message));
}

void Document::correct(Entry& entry, Misreading misreading, std::string_view code, std::string message) {
  rewrite(entry, code, std::move(message));
  entry.misreading = misreading;
}

void Document::drop(Entry& entry, std::string_view code, std::string message) {
  rewrite(entry, code, std::move(message));
  if (entry.fate == Fate::Rewritten) entry.fate = Fate::Dropped;
}

void Document::refuse(const Entry& place, std::string_view code, std::string message) const {
  throw Error(diagnostic(place, code, std::move(message)));
}

std::string Document::included_file(const Entry& entry) const {
  return entry.file == 0 ? "" : files[entry.file];
}

const Entry* Document::first(const Key& key) const {
  const auto found = firsts.find(key);
  return found == firsts.end() ? nullptr : &entries[found->second];
}

bool Document::is_option(const Entry& entry) const {
  if (entry.option.empty()) return false;
  if (entry.block != kNoEntry && feature_of(entries[entry.block]) == entry.keyword) return true;
  return !is_bulk(entry) && needs_no_block(entry.keyword);
}

const Order* Document::order(std::string_view feature, std::string_view option) const {
  const auto found = orders.find(as_windows_names({feature, option}));
  return found == orders.end() ? nullptr : &found->second;
}

bool Document::is_jcl(const Entry& entry) const {
  const Entry* header = is_option(entry) ? at(entry.block) : nullptr;
  if (entry.keyword == "JCLResolution" || (header != nullptr && header->keyword == "JCLOpenUI")) return true;
  const Order* ordered = order(entry.keyword);
  return ordered != nullptr && ordered->section == "JCLSetup";
}

}  // namespace winppd
