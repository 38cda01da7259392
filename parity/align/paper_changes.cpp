#include "parity/align/paper_changes.hpp"

#include <fmt/core.h>

#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"
#include "parity/options/vendor_features.hpp"

namespace winppd {
namespace {

using Sentences = std::vector<PaperChange>;

const LibraryPpd::Option* option_called(const std::vector<LibraryPpd::Option>& options,
                                        std::string_view keyword) {
  const auto found = std::ranges::find(options, keyword, &LibraryPpd::Option::keyword);
  return found != options.end() ? &*found : nullptr;
}

void compare_sheets(const LibraryPpd& before, const LibraryPpd& after, Sentences& changes) {
  if (before.fields().landscape != after.fields().landscape)
    changes.push_back({"landscape", after.fields().landscape > 0
                                        ? "Landscape pages now turn to the left, as they do from Windows."
                                        : "Landscape pages now turn to the right, as the PPD says."});
  if (before.fields().color_device != after.fields().color_device)
    changes.push_back(
        {"color-device", fmt::format("CUPS now takes this for a {} printer.",
                                     after.fields().color_device ? "colour" : "black and white")});
  std::size_t sheets = 0;
  std::size_t margins = 0;
  const auto old_sizes = before.page_sizes();
  for (const auto& size : after.page_sizes()) {
    const auto old = std::ranges::find(old_sizes, size.name, &LibraryPpd::PageSize::name);
    if (old == old_sizes.end() || size.name == "Custom") continue;
    if (std::tie(old->width, old->length) != std::tie(size.width, size.length)) ++sheets;
    if (std::tie(old->left, old->bottom, old->right, old->top) !=
        std::tie(size.left, size.bottom, size.right, size.top))
      ++margins;
  }
  if (sheets > 0)
    changes.push_back({"paper-dimension", fmt::format("The width or length of {} is corrected.",
                                                      counted(sheets, "paper size"))});
  if (margins > 0)
    changes.push_back(
        {"imageable-area", fmt::format("The margins of {} move slightly, so a fitted page may shift.",
                                       counted(margins, "paper size"))});
}

void compare_bins_and_trays(const LibraryPpd& before, const LibraryPpd& after, Sentences& changes) {
  const auto options = after.options();
  const auto choices_of_feature = [&](std::string_view feature) {
    const auto* option = option_called(options, feature);
    return option != nullptr ? option->choices : std::vector<LibraryPpd::Choice>();
  };
  for (const auto& bin : choices_of_feature("OutputBin")) {
    const bool reverses = checks::cups_reverses(after, bin.keyword);
    if (reverses != checks::cups_reverses(before, bin.keyword))
      changes.push_back({"output-order", fmt::format("The bin {} now gets the {} page first.", bin.keyword,
                                                     reverses ? "last" : "first")});
  }
  const auto* sizes = option_called(options, "PageSize");
  const auto differs = [&](const LibraryPpd::Choice& tray) {
    const auto sent = [&](const LibraryPpd& ppd) {
      return ppd.page_code_sent(sizes->default_choice, "InputSlot", tray.keyword);
    };
    return sent(before) != sent(after);
  };
  if (sizes != nullptr && std::ranges::any_of(choices_of_feature("InputSlot"), differs))
    changes.push_back({"page-region", "A job for a particular tray now names its paper as Windows does."});
}

void compare_code(const LibraryPpd& before, const LibraryPpd& after, Sentences& changes) {
  const auto old_options = before.options();
  std::vector<std::string_view> recoded;
  std::vector<std::string_view> moved;
  for (const auto& option : after.options()) {
    const auto* old = option_called(old_options, option.keyword);
    if (old == nullptr) continue;
    const auto differs = [&](const LibraryPpd::Choice& choice) {
      const auto own = std::ranges::find(old->choices, choice.keyword, &LibraryPpd::Choice::keyword);
      return own != old->choices.end() && own->code != choice.code && words(own->code) != words(choice.code);
    };
    if (std::ranges::any_of(option.choices, differs)) recoded.push_back(option.keyword);
    if (old->section != option.section || old->order != option.order) moved.push_back(option.keyword);
  }
  const auto named = [](const std::vector<std::string_view>& features) {
    return features.size() > 3 ? counted(features.size(), "option") : join(features, ", ");
  };
  if (!recoded.empty())
    changes.push_back({"invocation", fmt::format("The printer gets corrected code for {}.", named(recoded))});
  if (!moved.empty())
    changes.push_back(
        {"order-dependency",
         fmt::format("The code for {} moves to the place where Windows sends it.", named(moved))});
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"}) {
    if (before.find_attribute(keyword) == after.find_attribute(keyword)) continue;
    changes.push_back({"jcl-dropped", "The PJL lines around each job are now sent as Windows sends them."});
    break;
  }
  if (before.patches() != after.patches())
    changes.push_back({"patch", "The patch at the start of each job is now whole."});
}

// A list such as "Staple (top left), Grey and Punch".
std::string in_a_sentence(std::vector<std::string> items) {
  constexpr std::size_t kMostNamed = 4;
  if (items.size() > kMostNamed + 1) {
    const auto rest = items.size() - kMostNamed;
    items.resize(kMostNamed);
    items.push_back(fmt::format("{} more", rest));
  }
  const auto last = items.back();
  items.pop_back();
  return items.empty() ? last : join(items, ", ") + " and " + last;
}

void compare_requests(const Model& before, const Model& after, Sentences& changes) {
  const VendorFeatures old_ones(before);
  const VendorFeatures new_ones(after);
  std::map<std::string_view, std::vector<std::string>> gained;
  std::vector<std::string> lost;
  for (const auto& request : all_requests()) {
    const auto was = choices_text(before, old_ones.selected_by(request));
    const auto is = choices_text(after, new_ones.selected_by(request));
    if (was == is && (is.empty() || old_ones.works(request) == new_ones.works(request))) continue;
    (is.empty() ? lost : gained[request.kind()]).push_back(request.in_words());
  }
  for (const auto& [kind, names] : gained)
    changes.push_back({"standard-option", fmt::format("{} now {} from any client.", in_a_sentence(names),
                                                      names.size() > 1 ? "work" : "works")});
  if (!lost.empty())
    changes.push_back(
        {"standard-option", fmt::format("{} no longer {} an option of the printer.", in_a_sentence(lost),
                                        lost.size() > 1 ? "select" : "selects")});
}

}  // namespace

std::vector<PaperChange> paper_changes(const Model& before, const LibraryPpd& old_reading,
                                       const Model& after) {
  Sentences changes;
  if (&before == &after) return changes;
  for (const auto compare : {compare_sheets, compare_bins_and_trays, compare_code})
    compare(old_reading, after.reading().library(), changes);
  compare_requests(before, after, changes);
  return changes;
}

OptionValues defaults_of(const LibraryPpd& ppd) {
  OptionValues defaults;
  for (const auto& option : ppd.options()) {
    const auto chosen = option.default_choice;
    const bool is_offered = std::ranges::any_of(option.choices, [&](const LibraryPpd::Choice& choice) {
      return equal_ignoring_case(choice.keyword, chosen);
    });
    if (option.keyword != "PageRegion" && (is_offered || is_custom_value(chosen)))
      defaults.emplace(option.keyword, original_name(chosen));
  }
  return defaults;
}

std::vector<DefaultChange> changed_defaults(const LibraryPpd& before, const LibraryPpd& after) {
  std::vector<DefaultChange> changes;
  auto old_ones = defaults_of(before);
  auto new_ones = defaults_of(after);
  const auto options = after.options();
  for (const auto& option : before.options()) {
    const std::string name(option.keyword);
    if (!equal_ignoring_case(old_ones[name], new_ones[name]) && option_called(options, name) != nullptr)
      changes.push_back({name, old_ones[name], new_ones[name]});
  }
  return changes;
}

}  // namespace winppd
