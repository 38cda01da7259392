// Whether a PPD's device gets PostScript, judged by its last filters.
#include "attrs/model/model.hpp"

namespace winppd {
namespace {

// Foomatic renders with Ghostscript, except for its PostScript drivers, which pass the job on.
bool foomatic_keeps_postscript(const Document& ppd) {
  return std::ranges::any_of(ppd.entries, [](const Entry& entry) {
    if (entry.keyword != "FoomaticRIPCommandLine" || !is_live(entry)) return false;
    const auto command = replace_all(std::string(entry.value), "&&\n", "");
    return contains(command, "ps2write") || contains(command, "pswrite") ||
           !(contains(command, "gs ") || contains(command, "-wrapper"));
  });
}

}  // namespace

bool Model::gets_postscript() const {
  const std::string_view keyword = document_.first({"cupsFilter2"}) != nullptr ? "cupsFilter2" : "cupsFilter";
  bool has_filters = false;
  for (const auto& entry : document_.entries) {
    if (entry.keyword != keyword || !is_live(entry)) continue;
    const auto parts = words(entry.value);
    if (parts.size() < 3 || parts.front() == "application/vnd.cups-command") continue;
    has_filters = true;
    if (contains(parts.back(), "foomatic") || contains(parts.back(), "cupsomatic"))
      return foomatic_keeps_postscript(document_);
    if (parts[keyword == "cupsFilter2" ? 1 : 0].ends_with("postscript")) return true;
  }
  return !has_filters;
}

bool Model::has_vendor_filter() const {
  return std::ranges::any_of(document_.entries, [](const Entry& entry) {
    return is_one_of(entry.keyword, {"cupsFilter", "cupsFilter2"}) && is_live(entry) &&
           !trim(entry.value).ends_with(" -") && first_word(entry.value) != "application/vnd.cups-command";
  });
}

}  // namespace winppd
