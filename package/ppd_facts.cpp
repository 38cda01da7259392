#include "package/ppd_facts.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"

namespace winppd {

PpdFacts facts_of(Source source) {
  const bool has_entries = source.bytes.starts_with('*') || contains(source.bytes, "\n*");
  source.index_bulk = false;
  try {
    const Document document = prepare(std::move(source), {});
    const bool has_code = std::ranges::any_of(document.entries, [](const Entry& entry) {
      return entry.keyword == "PageSize" && is_live(entry) && !trim(entry.value).empty();
    });
    PpdFacts facts{.kind = has_code ? PpdFacts::Kind::Whole : PpdFacts::Kind::Stub,
                   .includes = {document.files.begin() + 1, document.files.end()}};
    for (const auto* keyword : {"ModelName", "NickName", "ShortNickName"}) {
      const Entry* entry = document.first({keyword});
      if (entry == nullptr || trim(entry->value).empty()) continue;
      const auto bytes = decode_hex(trim(entry->value));
      facts.names.push_back(document.code_page != nullptr && !entry->utf8 ? to_utf8(bytes, document.code_page)
                                                                          : guess_utf8(bytes));
    }
    return facts;
  } catch (const Error& error) {
    return {has_entries && error.diagnostic().code == "not-a-ppd" ? PpdFacts::Kind::Fragment
                                                                  : PpdFacts::Kind::Other};
  }
}

}  // namespace winppd
