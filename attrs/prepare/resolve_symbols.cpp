#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {

void resolve_symbols(Document& document) {
  std::unordered_map<std::string_view, std::string_view> symbols;
  for (const auto& entry : document.entries) {
    if (entry.keyword == "SymbolValue" && is_live(entry)) symbols.try_emplace(entry.option, entry.value);
  }

  std::size_t expanded = 0;
  for (auto& entry : document.entries) {
    if (entry.quoted || !entry.value.starts_with('^') || !is_live(entry) ||
        entry.keyword.starts_with("Symbol"))
      continue;
    const auto name = first_word(entry.value);
    const auto symbol = symbols.find(name);
    if (symbol == symbols.end()) {
      document.warn(entry, "undefined-symbol",
                    fmt::format("no *SymbolValue defines {}; the value is empty", name));
    }
    entry.value = symbol == symbols.end() ? "" : symbol->second;
    entry.quoted = true;
    entry.fate = Fate::Rewritten;
    entry.cause = Cause::Symbol;
    expanded += entry.value.size();
    if (expanded > limits::kBytes) {
      document.refuse(entry, "limit",
                      fmt::format("symbols expand to over the limit of {} MiB", limits::kBytes >> 20U));
    }
  }
}

}  // namespace winppd
