// What cupsd and the filters for PDF do to a job, where only a default of the queue can prevent it.
#include "attrs/library/job_options.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

bool is_reverse(std::optional<std::string_view> order) {
  return equal_ignoring_case(order.value_or(""), "Reverse");
}

bool driver_takes_pdf(const Model& ppd) {
  return std::ranges::any_of(ppd.document().entries, [](const Entry& entry) {
    return entry.keyword.starts_with("cupsFilter") && is_live(entry) &&
           first_word(entry.value).ends_with("pdf");
  });
}

}  // namespace

bool is_grey(std::string_view color_model) { return meaning_of(color_model).has(kGrey); }

// cupsd's load_ppd() takes any default but RGB and CMYK for grey. Old ones differ, so a queue is asked.
Differences queue_color(Comparison& comparison) {
  const auto* model = comparison.cups_option("ColorModel");
  if (model == nullptr || !comparison.cups.fields().color_device || is_grey(model->default_choice)) return {};
  const JobOptions defaults(comparison.queue_defaults.value_or(""));
  const bool prints_grey = comparison.queue_defaults ? defaults.find("print-color-mode") == "monochrome"
                                                     : !is_one_of(model->default_choice, {"RGB", "CMYK"});
  if (!prints_grey) return {};
  return {{"*DefaultColorModel", comparison.windows.fact("DefaultColorModel").entry, "colour",
           "grey, by print-color-mode=monochrome"}};
}

// pdftopdf's ppdDefaultOrder() reverses the pages. pdftops does not tell pstops, which has them reversed
// again.
Differences pdf_order(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  if (driver_takes_pdf(ppd) ||
      JobOptions(comparison.queue_defaults.value_or("")).find("output-order") == "normal")
    return {};
  Differences differences;
  const auto add = [&](const Key& key) {
    differences.push_back({name_of(key), ppd.fact(key.keyword, key.option).entry, "reverses the pages",
                           "reverses a PDF twice"});
  };
  if (const auto* feature = comparison.cups_option("OutputOrder")) {
    if (is_reverse(feature->default_choice)) add({"DefaultOutputOrder"});
    return differences;
  }
  if (is_reverse(comparison.cups.find_attribute("DefaultOutputOrder"))) add({"DefaultOutputOrder"});
  const auto* bins = comparison.cups_option("OutputBin");
  for (const auto& bin : bins != nullptr ? bins->choices : std::vector<LibraryPpd::Choice>()) {
    if (is_reverse(comparison.cups.find_attribute("PageStackOrder", bin.keyword)))
      add({"PageStackOrder", bin.keyword});
  }
  return differences;
}

}  // namespace winppd::checks
