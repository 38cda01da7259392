#include "attrs/model/describe.hpp"
#include "cli/lookup.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verbs.hpp"

namespace winppd::cli {

ExitStatus get(const Request& request) {
  if (request.attribute.empty())
    throw std::runtime_error("give a PPD and the name of an attribute; see `winppd get --help`");
  const PpdInput& input = only_ppd(request.ppds);
  const Model ppd = read_and_warn(input, request.reading);
  Item item{ppd};
  if (!request.features.empty()) item.feature = &require_feature(ppd, request.features.front());
  if (item.feature != nullptr && !request.option.empty())
    item.option = &require_option(ppd, *item.feature, request.option);
  const Attribute& attribute = require_attribute(item, request.attribute);
  const Value value = attribute.rule(item, attribute.name);

  if (request.raw) {
    if (stdout_is_terminal())
      throw std::runtime_error("--raw writes binary data; send it to a file, or through `od -c`");
    print(windows_buffer(value.data));
  } else if (request.json) {
    JsonWriter json;
    json.key("source").string(input.name);
    json.key("name").string(attribute.name);
    write_value(json, attribute, value);
    print(json.finish());
  } else {
    // A script gets the value alone.
    const auto origin = stdout_is_terminal() ? "  " + styled(describe_origin(value), Style::Dim) : "";
    print(styled(value_text(value.data, attribute.unit)) + origin + "\n");
  }
  return kFine;
}

}  // namespace winppd::cli
