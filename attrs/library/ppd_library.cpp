#include "attrs/library/ppd_library.hpp"

#ifdef WINPPD_WITH_LIBPPD
#include <ppd/ppd.h>
#undef min  // libcupsfilters defines these two as macros.
#undef max
#else
#include <cups/ppd.h>
// libcups marks its whole PPD API deprecated, though CUPS 2 itself prints through it.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#define ppdMarkOptions cupsMarkOptions
#endif

#include <cstdlib>
#include <limits>
#include <mutex>
#include <span>

#include "attrs/library/cups_file.hpp"
#include "attrs/library/job_options.hpp"

namespace winppd {
namespace {

// libcups keeps its state for each thread. libppd 2.1.1 shares its parser's status and a string pool
// unguarded.
std::unique_lock<std::mutex> lock_shared_state() {
#ifdef WINPPD_WITH_LIBPPD
  static std::mutex mutex;
  return std::unique_lock(mutex);
#else
  return {};
#endif
}

template <typename Item>
std::span<Item> items(Item* first, int count) {
  return {first, static_cast<std::size_t>(count)};
}

std::string_view view(const char* text) { return text != nullptr ? text : ""; }

std::string_view type_name(ppd_ui_t type) {
  if (type == PPD_UI_BOOLEAN) return "Boolean";
  return type == PPD_UI_PICKMANY ? "PickMany" : "PickOne";
}

std::string_view section_name(ppd_section_t section) {
  switch (section) {
    case PPD_ORDER_DOCUMENT:
      return "DocumentSetup";
    case PPD_ORDER_EXIT:
      return "ExitServer";
    case PPD_ORDER_JCL:
      return "JCLSetup";
    case PPD_ORDER_PAGE:
      return "PageSetup";
    case PPD_ORDER_PROLOG:
      return "Prolog";
    default:
      return "AnySetup";
  }
}

// Every marking call tests all constraints, though marking never depends on them.
class HiddenConstraints {
 public:
  explicit HiddenConstraints(ppd_file_t& ppd) : ppd_(ppd), count_(std::exchange(ppd.num_consts, 0)) {}
  HiddenConstraints(const HiddenConstraints&) = delete;
  HiddenConstraints& operator=(const HiddenConstraints&) = delete;
  ~HiddenConstraints() { ppd_.num_consts = count_; }

 private:
  ppd_file_t& ppd_;
  int count_;
};

}  // namespace

std::string_view ppd_library_name() { return WINPPD_PPD_LIBRARY_NAME; }

void LibraryPpd::Close::operator()(ppd_file_s* ppd) const {
  const auto lock = lock_shared_state();
  ppdClose(ppd);
}

LibraryPpd::LibraryPpd(std::string_view text) {
  const auto file = cups_file_of(text, "cannot pass the PPD to the PPD library");
  const auto lock = lock_shared_state();
  ppd_.reset(ppdOpen2(file.get()));
  if (!ppd_) {
    int line = 0;
    const ppd_status_t status = ppdLastError(&line);
    refusal_ = {static_cast<unsigned>(line), ppdErrorString(status)};
  }
}

LibraryPpd::Fields LibraryPpd::fields() const {
  return {ppd_->landscape, ppd_->language_level, ppd_->color_device != 0, view(ppd_->nickname),
          view(ppd_->product)};
}

std::vector<LibraryPpd::Option> LibraryPpd::options() const {
  std::vector<Option> options;
  for (const auto& group : items(ppd_->groups, ppd_->num_groups)) {
    for (const auto& option : items(group.options, group.num_options)) {
      std::vector<Choice> choices;
      choices.reserve(static_cast<std::size_t>(option.num_choices));
      for (const auto& choice : items(option.choices, option.num_choices)) {
        choices.push_back({choice.choice, choice.text, view(choice.code), choice.marked != 0});
      }
      options.push_back({option.keyword, option.text, group.name, type_name(option.ui),
                         section_name(option.section), option.defchoice, option.order, std::move(choices)});
    }
  }
  return options;
}

std::vector<LibraryPpd::Attribute> LibraryPpd::attributes() const {
  std::vector<Attribute> attributes;
  for (const ppd_attr_t* attribute : items(ppd_->attrs, ppd_->num_attrs)) {
    attributes.push_back({attribute->text, view(attribute->value)});
  }
  return attributes;
}

std::vector<LibraryPpd::PageSize> LibraryPpd::page_sizes() const {
  std::vector<PageSize> sizes;
  for (const auto& size : items(ppd_->sizes, ppd_->num_sizes)) {
    sizes.push_back({size.name, size.width, size.length, size.left, size.bottom, size.right, size.top});
  }
  return sizes;
}

std::optional<std::string_view> LibraryPpd::find_attribute(std::string_view keyword,
                                                           std::string_view option) {
  const std::string spec(option);
  const ppd_attr_t* found =
      ppdFindAttr(ppd_.get(), std::string(keyword).c_str(), spec.empty() ? nullptr : spec.c_str());
  if (found == nullptr) return std::nullopt;
  return view(found->value);
}

void LibraryPpd::mark_job_options(const std::string& options) {
  const JobOptions parsed(options);
  const auto lock = lock_shared_state();
  ppdMarkOptions(ppd_.get(), static_cast<int>(parsed.all().size()), parsed.all().data());
}

bool LibraryPpd::defaults_conflict() {
  ppdMarkDefaults(ppd_.get());
  return ppdConflicts(ppd_.get()) > 0;
}

std::string_view LibraryPpd::page_code_sent(std::string_view size, std::string_view option,
                                            std::string_view choice) {
  const HiddenConstraints hidden(*ppd_);
  ppdMarkOption(ppd_.get(), "PageSize", std::string(size).c_str());
  ppdMarkOption(ppd_.get(), std::string(option).c_str(), std::string(choice).c_str());
  // Emitting is where the library chooses between the two. With this order it emits nothing.
  std::free(ppdEmitString(ppd_.get(), PPD_ORDER_EXIT, std::numeric_limits<float>::quiet_NaN()));
  for (const char* keyword : {"PageSize", "PageRegion"}) {
    if (ppdFindMarkedChoice(ppd_.get(), keyword) != nullptr) return keyword;
  }
  return {};
}

}  // namespace winppd
