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

bool is_pscript5_creator(std::string_view line) {
  const auto creator = dsc_argument(line, "%%Creator");
  return creator && lower_case(without_prefix(*creator, "(")).starts_with("pscript5");
}

bool DscWalker::next_line() {
  const auto line = stream_.line();
  if (!line.starts_with("%%")) return stream_.skip_line();

  const auto is = [line](std::string_view name) { return dsc_argument(line, name).has_value(); };
  if (is("%%BeginDocument") || is("%%BeginResource") || is("%%BeginFile")) ++depth_;
  if (depth_ > 0 && (is("%%EndDocument") || is("%%EndResource") || is("%%EndFile"))) --depth_;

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
