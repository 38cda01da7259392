#include "filter/stream/dsc.hpp"

#include <charconv>

#include "attrs/base/strings.hpp"

namespace winppd {

std::optional<std::string_view> dsc_argument(std::string_view line, std::string_view name) {
  if (!line.starts_with(name)) return std::nullopt;
  line.remove_prefix(name.size());
  if (!line.empty() && line.front() != ':' && !is_space(line.front())) return std::nullopt;
  return trim(without_prefix(line, ":"));
}

void JobMaker::take(std::string_view line) {
  if (const auto creator = dsc_argument(line, "%%Creator")) {
    windows_creator_ = windows_creator_ || starts_with_one_of(lower_case(without_prefix(*creator, "(")),
                                                              {"pscript5", "pscript.dll"});
  } else if (const auto resource = dsc_argument(line, "%%BeginResource")) {
    (contains(*resource, "Pscript_Win") ? windows_resource_ : other_hand_) = true;
  } else if (starts_with_one_of(line, {"%Produced by", "% Produced by"})) {
    other_hand_ = true;
  } else if (line.starts_with("%RBINumCopies")) {
    through_pstops_ = true;
  }
}

bool DscWalker::next_line() {
  const auto line = stream_.line();
  if (!line.starts_with("%%")) return stream_.skip_line();

  const auto is = [line](std::string_view name) { return dsc_argument(line, name).has_value(); };
  if (is("%%BeginDocument") || is("%%BeginResource") || is("%%BeginFile")) ++depth_;
  if (depth_ > 0 && (is("%%EndDocument") || is("%%EndResource") || is("%%EndFile"))) --depth_;

  if (is("%%BeginDocument")) ++document_depth_;
  if (document_depth_ > 0 && is("%%EndDocument")) --document_depth_;
  auto data = dsc_argument(line, "%%BeginData");
  if (!data) data = dsc_argument(line, "%%BeginBinary");
  if (!data) return stream_.skip_line();

  std::uint64_t count = 0;
  std::from_chars(data->data(), data->data() + data->size(), count);
  const bool in_lines = data->ends_with("Lines");
  if (!stream_.skip_line()) return false;
  if (!in_lines) stream_.skip(count);
  while (in_lines && count > 0 && stream_.skip_line()) --count;
  // The cursor may now be inside a line. Whatever is left of that is data too, or the end comment.
  return stream_.skip_line();
}

}  // namespace winppd
