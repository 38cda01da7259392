#include "attrs/model/selection.hpp"

#include "attrs/library/job_options.hpp"

#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

class Selection {
 public:
  explicit Selection(const Model& ppd) : ppd_(ppd) {
    for (const auto& feature : ppd.features()) items_.push_back({ppd, &feature, &feature.default_option()});
  }

  void select(std::string_view feature, std::string_view option) {
    // The library marks no resolution that stands outside *OpenUI.
    if (is_resolution(feature) || is_one_of(lower_case(feature), {"resolution", "printer-resolution"})) {
      select_exactly("Resolution", option);
      select_exactly("JCLResolution", option);
    } else if (feature == "PageSize" || feature == "PageRegion") {
      select_exactly("PageSize", option);
      select_exactly("PageRegion", option);
    } else if (feature == "CustomPageSize" && option == "True") {
      select_exactly("PageSize", feature);
    } else if (feature == "ManualFeed" && option == "True") {
      select_exactly("InputSlot", feature);
    } else {
      select_exactly(feature, option);
    }
  }

  std::vector<Item> take() { return std::move(items_); }

 private:
  void select_exactly(std::string_view feature_name, std::string_view option_name) {
    const Feature* feature = ppd_.find(feature_name);
    const Option* option = feature != nullptr ? feature->find(option_name) : nullptr;
    if (option != nullptr) items_[static_cast<std::size_t>(feature - ppd_.features().data())].option = option;
  }

  const Model& ppd_;
  std::vector<Item> items_;
};

}  // namespace

std::vector<Item> select_options(const Model& ppd, const std::string& job_options) {
  Selection selection(ppd);
  const JobOptions parsed(job_options);
  if (parsed.all().empty()) return selection.take();

  // Names that only Windows knows, such as InputSlot=ManualFeed, or that are too long for the library.
  for (const auto& option : parsed.all()) selection.select(option.name, option.value);

  const Reading& reading = ppd.reading();
  for (const auto& [option, choice] : reading.library().marks_of(job_options)) {
    if (choice != "Custom") {
      selection.select(reading.original_name(option), reading.original_name(choice));
    } else if (option == "PageSize" || option == "PageRegion") {
      selection.select("CustomPageSize", "True");
    }
  }
  return selection.take();
}

}  // namespace winppd
