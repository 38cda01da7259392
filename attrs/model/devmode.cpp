#include "attrs/model/devmode.hpp"

#include <algorithm>
#include <charconv>

#include "attrs/base/unicode.hpp"
#include "attrs/model/custom_size.hpp"
#include "attrs/model/forms.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

// The first two numbers, as in "600x300dpi". A name that starts with none counts as 300.
std::pair<int, int> dots_per_inch(const Option& option) {
  const auto name = option.keyword;
  int x = 0;
  const auto* end = std::from_chars(name.begin(), name.end(), x).ptr;
  int y = x;
  std::from_chars(std::find_if(end, name.end(), is_digit), name.end(), y);
  return x > 0 && y > 0 ? std::pair(x, y) : std::pair(300, 300);
}

std::size_t first_of_its_resolution(const Feature& feature, std::size_t option) {
  const auto found =
      std::ranges::find(feature.options, dots_per_inch(feature.options[option]), dots_per_inch);
  return static_cast<std::size_t>(found - feature.options.begin());
}

bool is_near(Size a, Size b) {
  constexpr std::int32_t kTolerance = 1000;
  return std::abs(a.cx - b.cx) <= kTolerance && std::abs(a.cy - b.cy) <= kTolerance;
}

// A page size is stored as the form that has its label, and the form then looks for a page size.
class Paper {
 public:
  Paper(const Model& ppd, const Feature& sizes) : ppd_(ppd), sizes_(sizes) {}

  std::optional<Size> pass(std::size_t& option) const {
    const Option& chosen = sizes_.options[option];
    const auto label = label_of(chosen);
    if (is_custom(chosen) ? !CustomSize::is_offered(ppd_) : !fits_a_form_name(label)) option = first_paper();
    if (is_custom(chosen) || !fits_a_form_name(label)) return std::nullopt;

    const auto has_label = [&](const Option& size) { return equal_ignoring_case(label_of(size), label); };
    option = first(has_label);
    const auto form = built_in_form(label);
    if (!form || is_near(size_of(sizes_.options[option]), *form)) return std::nullopt;
    const auto same = first([&](const Option& size) { return is_near(size_of(size), *form); });
    if (same != kNoOption) {
      option = same;
    } else if (CustomSize::can_hold(ppd_, *form)) {
      option = static_cast<std::size_t>(sizes_.find("CustomPageSize") - sizes_.options.data());
      return form;
    }
    return std::nullopt;
  }

 private:
  static bool is_custom(const Option& size) { return size.keyword == "CustomPageSize"; }

  [[nodiscard]] std::string label_of(const Option& size) const {
    return data_of<Unicode>({ppd_, &sizes_, &size}, "DisplayName").utf8;
  }

  [[nodiscard]] Size size_of(const Option& size) const {
    return data_of<Size>({ppd_, &sizes_, &size}, "PaperDimension");
  }

  template <typename Test>
  [[nodiscard]] std::size_t first(const Test& test) const {
    for (std::size_t i = 0; i < sizes_.options.size(); ++i) {
      if (!is_custom(sizes_.options[i]) && test(sizes_.options[i])) return i;
    }
    return kNoOption;
  }

  [[nodiscard]] std::size_t first_paper() const {
    const Size paper = rules::local_paper(ppd_);
    const auto local = first([&](const Option& size) { return is_near(size_of(size), paper); });
    const bool default_fits =
        !is_custom(sizes_.default_option()) && is_near(size_of(sizes_.default_option()), paper);
    return local == kNoOption || default_fits ? sizes_.default_index : local;
  }

  const Model& ppd_;
  const Feature& sizes_;
};

}  // namespace

bool fits_a_form_name(std::string_view label) {
  constexpr std::size_t kLongest = 31;
  std::size_t length = 0;
  for (; !label.empty(); take_character(label)) ++length;
  return length <= kLongest;
}

std::optional<Size> pass_through_devmode(const Model& ppd, Choices& choices) {
  std::optional<Size> custom;
  for (const auto& feature : ppd.features()) {
    auto& option = choices[ppd.index_of(feature)];
    if (option == kNoOption) continue;
    if (is_resolution(feature.keyword)) option = first_of_its_resolution(feature, option);
    if (feature.keyword == "PageSize") custom = Paper(ppd, feature).pass(option);
  }
  return custom;
}

}  // namespace winppd
