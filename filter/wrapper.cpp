#include "filter/wrapper.hpp"

namespace winppd {
namespace {

void add_lines(Wrapper& wrapper, std::string_view code, bool is_custom) {
  code = code.substr(0, code.find('\0'));  // ppdEmitString() stops there.
  while (!code.empty()) {
    auto line = code.substr(0, code.find_first_of("\r\n"));
    code.remove_prefix(std::min(line.size() + 1, code.size()));
    while (const auto length = reset_length(line)) line.remove_prefix(length);
    const auto parameter = is_custom ? line.find('\\') : std::string_view::npos;
    line = line.substr(0, parameter);
    if (!line.empty() && !line.starts_with("@PJL"))
      wrapper.push_back({.text = std::string(line), .takes_parameter = parameter != std::string_view::npos});
  }
}

}  // namespace

Wrapper wrapper_of(const Model& ppd) {
  Wrapper wrapper;
  const auto has_section = [&](std::string_view feature, std::string_view section) {
    const Order* order = ppd.order(feature);
    return order != nullptr && order->section == section;
  };
  for (const auto& entry : ppd.document().entries) {
    if (!entry.quoted || entry.keyword.empty()) continue;
    const bool is_custom = entry.option == "True" && entry.keyword.starts_with("Custom");
    const auto feature = is_custom ? without_prefix(entry.keyword, "Custom") : entry.keyword;
    if (!is_custom && !ppd.document().is_option(entry) && !feature.starts_with("JCL")) continue;
    if (feature.starts_with("JCL") || ppd.document().is_jcl(entry) || has_section(feature, "JCLSetup")) {
      add_lines(wrapper, decode_hex(entry.value), is_custom);
    } else if (has_section(feature, "ExitServer")) {
      add_lines(wrapper, entry.value, is_custom);
    }
  }
  return wrapper;
}

}  // namespace winppd
