// Any bytes as a PPD: through the pass, the PPD library, marking, parity and align.
#include "attrs/model/selection.hpp"
#include "attrs/prepare/prepare.hpp"
#include "filter/postscript.hpp"
#include "filter/text/data_json.hpp"
#include "parity/align/align.hpp"
#include "parity/checks/parity.hpp"
#include "tests/fuzz/target.hpp"

namespace winppd {
namespace {

void query(const Item& item, JsonWriter& json) {
  for_each_attribute(item, [&](const Attribute& attribute, const Value& value) {
    require(type_of(value.data) == attribute.type, "a value has its row's type");
    windows_buffer(value.data);
    write_data(json.key(attribute.name), value.data);
  });
}

void exercise(const Model& ppd) {
  JsonWriter json;
  query({ppd}, json);
  for (const auto& feature : ppd.features()) {
    query({ppd, &feature}, json);
    for (const auto& option : feature.options) query({ppd, &feature, &option}, json);
  }
  require(is_ascii(json.finish()), "JSON is ASCII");

  const JobAttributes attributes(
      ppd,
      "media=iso_a4_210x297mm,Upper sides=two-sided-long-edge output-bin=top finishings=4 print-quality=5");
  const auto header = make_spans(attributes, {}).header;
  for (std::size_t i = 0; i < header.size(); ++i) {
    require(header[i] == '\n' || (!is_control(header[i]) && !is_8bit(header[i])), "comments are plain text");
    require((i > 0 && header[i - 1] != '\n') || header[i] == '%', "every line is a comment");
  }
  select_options(ppd, "PageSize=Custom.1x2in ManualFeed=True APPrinterPreset=A");

  Comparison comparison(ppd);
  find_differences(comparison);
}

}  // namespace
}  // namespace winppd

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    winppd::exercise(winppd::Model(winppd::prepare({input_bytes(data, size), "fuzz.ppd"}, {})));
    winppd::align({input_bytes(data, size), "fuzz.ppd"}, {}, {});
  } catch (const winppd::Error& error) {
    require(winppd::is_one_of(error.diagnostic().code, {"not-a-ppd", "limit", "unreadable"}), error.what());
  }
  return 0;
}
