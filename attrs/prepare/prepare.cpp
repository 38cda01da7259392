#include "attrs/prepare/prepare.hpp"

#include <fmt/core.h>

#include <tuple>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/identify.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

void index_entries(Document& document) {
  document.firsts.reserve(document.entries.size());
  for (auto& entry : document.entries) {
    if (!is_live(entry) || (is_bulk(entry.keyword) && !document.is_option(entry))) continue;
    entry.duplicate = !document.firsts.try_emplace(key_of(entry), document.index_of(entry)).second;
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
