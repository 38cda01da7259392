// Any bytes as winppd.conf, and as a job's options.
#include "attrs/model/selection.hpp"
#include "attrs/prepare/prepare.hpp"
#include "filter/settings/configuration.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace winppd;
  const auto bytes = input_bytes(data, size);
  const auto configuration = Configuration::parse(bytes, "winppd.conf");
  for (const auto& warning : configuration.warnings()) {
    require(warning.line > 0 && std::ranges::none_of(to_string(warning), is_control),
            "a warning is one line, and names one");
  }
  auto settings = configuration.for_queue("office");
  settings.apply_job_options(bytes);
  for (const auto* name : {"JobTimeout", "WaitTimeout"}) {
    const auto seconds = settings.value(name);
    require(!seconds.empty() && seconds.size() <= 10 && std::ranges::all_of(seconds, is_digit),
            "only digits reach the PostScript");
  }
  static const Model ppd(prepare({"*PPD-Adobe: \"4.3\"\n*PageSize A4: \"\"\n*PaperDimension A4: \"595 "
                                  "842\"\n*CustomPageSize True: \"\"\n",
                                  "fuzz.ppd"},
                                 {}));
  select_options(ppd, bytes);
  return 0;
}
