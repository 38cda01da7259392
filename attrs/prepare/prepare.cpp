#include "attrs/prepare/prepare.hpp"

#include <fmt/core.h>

#include <tuple>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/identify.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

// Windows reads a *Default only inside its feature's block, unless it knows the feature by name.
bool is_stray_default(const Document& document, const Entry& entry) {
  const auto feature = without_prefix(entry.keyword, "Default");
  const Entry* header = document.at(entry.block);
  return feature != entry.keyword && !needs_no_block(feature) && feature != "OutputOrder" &&
         (header == nullptr || feature_of(*header) != feature);
}

void index_entries(Document& document) {
  document.firsts.reserve(document.entries.size());
  for (auto& entry : document.entries) {
    if (!document.is_indexed(entry)) continue;
    const auto [counted, is_first] = document.firsts.try_emplace(key_of(entry), document.index_of(entry));
    if (!is_first) {
      Entry& earlier = document.entries[counted->second];
      const bool takes_over = is_stray_default(document, earlier) && !is_stray_default(document, entry);
      (takes_over ? earlier : entry).duplicate = true;
      if (takes_over) counted->second = document.index_of(entry);
    }
    if (const auto order = is_order(entry.keyword) ? parse_order(entry) : std::nullopt;
        order && order->section_is_known)
      document.orders.insert_or_assign(as_windows_names(order->target), *order);
  }
}

void check_header(Document& document) {
  const Entry* header = document.first({"PPD-Adobe"});
  if (header == nullptr) {
    document.refuse({}, "not-a-ppd", fmt::format("not a PPD: {}", identify_headerless(document.untouched)));
  }
  if (header->line != 1 || header->file != 0) {
    document.warn(*header, "late-header", "*PPD-Adobe is not the first line, where CUPS needs it");
  }
  if (!header->value.starts_with('4')) {
    document.warn(*header, "old-version",
                  fmt::format("CUPS reads only version 4 PPDs, not \"{}\"", abbreviate(header->value, 20)));
  }
}

void finish_warnings(Document& document, bool strict) {
  auto& warnings = document.warnings;
  std::ranges::stable_sort(warnings, {}, [&](const Diagnostic& warning) {
    return std::tuple(warning.file != document.files.front(), std::string_view(warning.file), warning.line);
  });
  if (strict && !warnings.empty()) {
    auto first = warnings.front();
    const std::size_t count = warnings.size() + document.warnings_left_out;
    first.message += fmt::format(" (strict reading: {})", counted(count, "problem"));
    throw Error(std::move(first));
  }
  if (document.warnings_left_out > 0) {
    warnings.push_back(document.diagnostic(
        {}, "more-warnings", counted(document.warnings_left_out, "more warning") + " not shown"));
  }
}

}  // namespace

Document prepare(Source source, const ReadOptions& options, std::size_t warning_limit) {
  Document document;
  document.warning_limit = warning_limit;
  load_entries(document, std::move(source), options);
  resolve_symbols(document);
  mend_structure(document);
  mend_values(document);
  mend_for_windows(document);
  index_entries(document);
  check_header(document);
  restore_code_page(document);
  note_misreadings(document);
  finish_warnings(document, options.strict);
  return document;
}

}  // namespace winppd
