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

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <mutex>
#include <span>

#include "attrs/base/strings.hpp"
#include "attrs/library/cups_file.hpp"
#include "attrs/library/job_options.hpp"
#include "attrs/prepare/entry.hpp"

namespace winppd {
namespace {

constexpr bool kIsLibppd = std::string_view(WINPPD_PPD_LIBRARY_NAME).starts_with("libppd");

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

// The PPD with nothing marked, for one thread. Every marking call tests all constraints, though marking never
// depends on them, so it gets an empty list of those.
class Marking {
 public:
  Marking(ppd_file_t& ppd, std::mutex& mutex)
      : own_lock_(mutex),
        shared_lock_(lock_shared_state()),
        ppd_(ppd),
        constraints_(std::exchange(ppd.cups_uiconstraints, cupsArrayNew(nullptr, nullptr))) {
    clear();
  }
  Marking(const Marking&) = delete;
  Marking& operator=(const Marking&) = delete;
  ~Marking() { cupsArrayDelete(std::exchange(ppd_.cups_uiconstraints, constraints_)); }

  void clear() const {
    for (ppd_choice_t* choice : marked()) choice->marked = 0;
    cupsArrayClear(ppd_.marked);
    for (auto& size : items(ppd_.sizes, ppd_.num_sizes)) size.marked = 0;
  }

  void mark(const std::string& job_options) const {
    const JobOptions parsed(job_options);
    ppdMarkOptions(&ppd_, static_cast<int>(parsed.all().size()), parsed.all().data());
  }

  [[nodiscard]] bool is_in_conflict(const char* keyword) {
    std::swap(ppd_.cups_uiconstraints, constraints_);
    ppdConflicts(&ppd_);
    std::swap(ppd_.cups_uiconstraints, constraints_);
    return ppdFindOption(&ppd_, keyword)->conflicted != 0;
  }

  [[nodiscard]] std::vector<ppd_choice_t*> marked() const {
    std::vector<ppd_choice_t*> choices;
    for (void* choice = cupsArrayFirst(ppd_.marked); choice != nullptr; choice = cupsArrayNext(ppd_.marked))
      choices.push_back(static_cast<ppd_choice_t*>(choice));
    return choices;
  }

 private:
  std::unique_lock<std::mutex> own_lock_, shared_lock_;
  ppd_file_t& ppd_;
  cups_array_t* constraints_;
};

using Allocated = std::unique_ptr<char, decltype(&std::free)>;

std::string code_of(ppd_file_t* ppd, ppd_section_t section) {
  return std::string(view(Allocated(ppdEmitString(ppd, section, 0), std::free).get()));
}

template <typename Write>
std::string written_by(const Write& write) {
  char* bytes = nullptr;
  std::size_t size = 0;
  {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(open_memstream(&bytes, &size), std::fclose);
    if (!stream) throw_errno("cannot ask the PPD library");
    write(stream.get());
  }
  return {Allocated(bytes, std::free).get(), size};
}

std::string_view attribute(ppd_file_t* ppd, const char* keyword, const char* option = nullptr) {
  const ppd_attr_t* found = ppdFindAttr(ppd, keyword, option);
  return view(found != nullptr ? found->value : nullptr);
}

// pstops collates on request only, and then makes the copies itself unless the printer's Collate is on.
void decide_copies(ppd_file_t* ppd, Marking& marking, const JobOptions& options, int copies,
                   LibraryPpd::Emitted& job) {
  constexpr std::string_view kUncollated = "separate-documents-uncollated-copies";
  const auto stated = attribute(ppd, "cupsMaxCopies");
  const int unstated = ppd->manual_copies != 0 ? 1 : 9999;
  const bool too_many = copies > (stated.empty() ? unstated : std::atoi(stated.data()));
  const bool asked = options.find("multiple-document-handling").value_or(kUncollated) != kUncollated ||
                     is_one_of(lower_case(options.find("Collate").value_or("")), {"true", "on", "yes"});
  const bool printer_collates = ppdIsMarked(ppd, "Collate", "True") != 0;
  job.collated = asked || too_many || printer_collates;
  job.pstops_makes_copies = copies > 1 && (asked || too_many);
  if (!job.pstops_makes_copies || too_many || !printer_collates) return;
  job.pstops_makes_copies = marking.is_in_conflict("Collate");
  if (job.pstops_makes_copies) ppdMarkOption(ppd, "Collate", "False");
}

bool is_reversed(ppd_file_t* ppd, const JobOptions& options) {
  const ppd_choice_t* bin = ppdFindMarkedChoice(ppd, "OutputBin");
  auto order = bin != nullptr ? attribute(ppd, "PageStackOrder", bin->choice) : "";
  if (order.empty()) order = attribute(ppd, "DefaultOutputOrder");
  return equal_ignoring_case(options.find("OutputOrder").value_or(order), "Reverse") &&
         ppdFindOption(ppd, "OutputOrder") == nullptr;
}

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
  } else if (ppd_->nickname == nullptr) {
    ppd_->nickname = strdup("");  // libppd 2.1.1 looks at it when it marks.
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
        choices.push_back({choice.choice, choice.text, view(choice.code)});
      }
      options.push_back({option.keyword, option.text, type_name(option.ui), section_name(option.section),
                         option.defchoice, option.order, std::move(choices)});
    }
  }
  return options;
}

std::vector<LibraryPpd::Attribute> LibraryPpd::attributes() const {
  std::vector<Attribute> attributes;
  for (const ppd_attr_t* attribute : items(ppd_->attrs, ppd_->num_attrs)) {
    attributes.push_back({attribute->name, attribute->spec, view(attribute->value)});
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

std::vector<std::array<LibraryPpd::Pair, 2>> LibraryPpd::constraints() const {
  std::vector<std::array<Pair, 2>> constraints;
  constraints.reserve(static_cast<std::size_t>(ppd_->num_consts));
  for (const auto& constraint : items(ppd_->consts, ppd_->num_consts))
    constraints.push_back(
        {{{constraint.option1, constraint.choice1}, {constraint.option2, constraint.choice2}}});
  return constraints;
}

std::optional<std::string_view> LibraryPpd::find_attribute(std::string_view keyword,
                                                           std::string_view option) const {
  const std::scoped_lock lock(mutex_);
  const std::string spec(option);
  const ppd_attr_t* found =
      ppdFindAttr(ppd_.get(), std::string(keyword).c_str(), spec.empty() ? nullptr : spec.c_str());
  if (found == nullptr) return std::nullopt;
  return view(found->value);
}

std::string_view LibraryPpd::patches() const { return view(ppd_->patches); }

std::vector<std::string_view> LibraryPpd::programs() const {
  std::vector<std::string_view> lines;
  for (const char* filter : items(ppd_->filters, ppd_->num_filters)) lines.push_back(view(filter));
  for (const auto& [keyword, option, value] : attributes()) {
    if (is_one_of(lower_case(keyword), {"cupsfilter", "cupsfilter2", "cupsprefilter", "cupsportmonitor"}))
      lines.push_back(value);
  }
  // The types and the cost come first.
  for (auto& line : lines) {
    const auto parts = words(line);
    const auto cost =
        std::ranges::find_if(parts, [](std::string_view part) { return is_digit(part.front()); });
    if (cost != parts.end()) line = trim({cost->end(), line.end()});
  }
  return lines;
}

std::vector<LibraryPpd::Pair> LibraryPpd::marks_of(const std::string& job_options) const {
  const Marking marking(*ppd_, mutex_);
  const bool had_cache = ppd_->cache != nullptr;
  marking.mark(job_options);
  // libppd marks all the defaults while it makes its cache, in ppdCacheAssignPresets().
  if (!had_cache && kIsLibppd && ppd_->cache != nullptr) {
    marking.clear();
    marking.mark(job_options);
  }
  std::vector<Pair> marks;
  for (const ppd_choice_t* choice : marking.marked())
    marks.push_back({choice->option->keyword, choice->choice});
  return marks;
}

// libppd guesses at more features for grey than cupsd knows, but only for its own filters.
std::vector<LibraryPpd::Pair> LibraryPpd::marks_by_cupsd(const std::string& job_options) const {
  auto marks = marks_of(job_options);
  if (!kIsLibppd || !job_options.starts_with("print-color-mode=")) return marks;
  const auto all = attributes();
  std::erase_if(marks, [&](const Pair& mark) {
    const auto names_it = [&](const Attribute& one) {
      return one.keyword == "APPrinterPreset" && contains(one.value, mark.option);
    };
    const bool is_known = job_options.ends_with("monochrome") &&
                          is_one_of(name_of({mark.option, mark.choice}),
                                    {"*ColorModel Gray", "*HPColorMode grayscale", "*BRMonoColor Mono",
                                     "*CNIJSGrayScale 1", "*HPColorAsGray True"});
    return !is_known && std::ranges::none_of(all, names_it);
  });
  return marks;
}

LibraryPpd::Emitted LibraryPpd::emit(const std::string& job_options, int copies) const {
  Marking marking(*ppd_, mutex_);
  ppd_file_t* ppd = ppd_.get();
  const JobOptions options(job_options);
  ppdMarkDefaults(ppd);
  marking.mark(job_options);
  Emitted job{.patches = std::string(view(ppd->patches)), .reversed = is_reversed(ppd, options)};
  decide_copies(ppd, marking, options, copies, job);
  job.before = code_of(ppd, PPD_ORDER_EXIT);
  job.before += written_by([&](std::FILE* stream) { ppdEmitJCL(ppd, stream, 1, "user", "title"); });
  job.prolog = code_of(ppd, PPD_ORDER_PROLOG);
  marking.mark(job_options);
  job.setup = code_of(ppd, PPD_ORDER_DOCUMENT);
  job.setup += code_of(ppd, PPD_ORDER_ANY);
  job.page_setup = code_of(ppd, PPD_ORDER_PAGE);
  job.after =
      ppd->jcl_end == nullptr ? "\x04" : written_by([&](std::FILE* stream) { ppdEmitJCLEnd(ppd, stream); });
  return job;
}

bool LibraryPpd::defaults_conflict() const {
  const std::scoped_lock lock(mutex_);
  ppdMarkDefaults(ppd_.get());
  return ppdConflicts(ppd_.get()) > 0;
}

std::string_view LibraryPpd::page_code_sent(std::string_view size, std::string_view option,
                                            std::string_view choice) const {
  const Marking marking(*ppd_, mutex_);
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
