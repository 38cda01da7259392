// The rules are those of cupstestppd, which cites the PPD specification for each.
#include <fmt/core.h>

#include "attrs/model/attributes.hpp"
#include "attrs/model/custom_values.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/align/steps.hpp"
#include "parity/checks/mistakes.hpp"

namespace winppd {
namespace {

constexpr std::string_view kCode = "conformance";
constexpr std::string_view kDigits = "0123456789";

std::string product_form(std::string_view value) {
  if (value.starts_with('(') && value.ends_with(')')) return std::string(value);
  auto name = trim(value);
  if (name.starts_with('(')) name.remove_prefix(1);
  if (name.ends_with(')') && !contains(name, "(")) name.remove_suffix(1);
  return fmt::format("({})", name);
}

// "(version) revision"
std::string version_form(std::string_view value) {
  const auto close = value.find(')');
  auto rest = close == std::string_view::npos ? value : value.substr(close + 1);
  const auto version = trim(
      without_prefix(trim(close == std::string_view::npos ? take_word(rest) : value.substr(0, close)), "("));
  rest = trim(rest);
  const bool has_revision = !rest.empty() && is_digit(rest.front());
  if (version.empty() || (value.starts_with('(') && close != std::string_view::npos && has_revision))
    return std::string(value);
  rest.remove_prefix(std::min(rest.find_first_of(kDigits), rest.size()));
  return fmt::format("({}) {}", version,
                     rest.empty() ? "0" : rest.substr(0, rest.find_first_not_of(kDigits)));
}

std::string model_name_form(std::string_view value) {
  std::string name(value);
  std::ranges::replace_if(
      name,
      [](char c) {
        return !is_letter(c) && !is_digit(c) && !contains(" ./-+", {&c, 1});
      },
      ' ');
  return name == value || !is_ascii(value) || trim(name).empty() ? std::string(value)
                                                                 : join(words(name), " ");
}

std::string manufacturer_form(std::string_view value) {
  const auto name = lower_case(value);
  if (starts_with_one_of(name, {"hewlett-packard", "hewlett packard"})) return "HP";
  return starts_with_one_of(name, {"okidata", "oki data"}) ? "Oki" : std::string(value);
}

class Conformer {
 public:
  explicit Conformer(Round& round) : round_(round), ppd_(round.model) {
    for (const auto& option : ppd_.reading().library().options()) {
      auto& choices = choices_[lower_case(option.keyword)];
      for (const auto& choice : option.choices) choices.insert(lower_case(choice.keyword));
    }
  }

  void run() {
    const bool checks_constraints = !ppd_.reading().library().find_attribute("cupsUIConstraints");
    const auto last_product = ppd_.reading().library().fields().product;  // The only one that is checked.
    const bool fails_product = product_form(last_product) != last_product;
    for (const auto& entry : ppd_.document().entries) {
      if (round_.draft.editor.current(entry) == nullptr) continue;
      if (entry.keyword == "Product" && fails_product) reform(entry, product_form(entry.value));
      if (entry.keyword == "PSVersion" && !entry.duplicate) reform(entry, version_form(entry.value));
      if (entry.keyword == "ModelName") reform(entry, model_name_form(entry.value));
      if (entry.keyword == "Manufacturer") reform(entry, manufacturer_form(entry.value));
      if (equal_ignoring_case(entry.keyword, "1284DeviceID")) rename(entry, "1284DeviceID");
      if (entry.keyword == "CloseUI") open_as_jcl(entry);
      if (entry.kind == EntryKind::Constraint && checks_constraints) drop_if_idle(entry);
    }
    supply_header();
    supply_size_defaults();
  }

 private:
  void reform(const Entry& entry, std::string value) {
    if (value == entry.value) return;
    Entry changed = *round_.draft.editor.current(entry);
    changed.value = round_.draft.editor.keep(std::move(value));
    changed.quoted = true;
    round_.draft.editor.replace(entry, changed);
    note(&entry, fmt::format("wrote *{}: \"{}\"", entry.keyword, changed.value));
  }

  void set_keyword(const Entry& entry, std::string_view keyword) {
    Entry changed = *round_.draft.editor.current(entry);
    changed.keyword = keyword;
    round_.draft.editor.replace(entry, changed);
  }

  void rename(const Entry& entry, std::string_view keyword) {
    if (entry.keyword == keyword) return;
    set_keyword(entry, keyword);
    note(&entry, fmt::format("spelled *{} as *{}", entry.keyword, keyword));
  }

  void note(const Entry* place, const std::string& change) {
    round_.draft.note(place, kCode, change + ", as cupstestppd requires", Basis::Documented);
  }

  void write(const std::string& keyword, const std::string& value, Quotes quotes) {
    round_.edits.set({keyword}, value, quotes);
    note(ppd_.document().first({keyword}), fmt::format("wrote *{}: {}", keyword, value));
  }

  void supply(const std::string& keyword, std::string_view value, Quotes quotes = Quotes::With) {
    if (!ppd_.fact(keyword) && !value.empty()) write(keyword, std::string(value), quotes);
  }

  void supply_header() {
    constexpr std::size_t kLongestShortName = 31;
    const Item printer{ppd_};
    const auto nickname = ppd_.fact(ppd_.fact("NickName") ? "NickName" : "ShortNickName").value;
    const auto model = model_name_form(ppd_.fact("ModelName") ? ppd_.fact("ModelName").value : nickname);
    supply("FormatVersion", ppd_.fact("PPD-Adobe").value);
    supply("ModelName", model);
    supply("NickName", ppd_.fact("ShortNickName").value);
    auto file_name = upper_case(model);
    std::erase_if(file_name, [](char c) { return !is_letter(c) && !is_digit(c); });
    if (!file_name.empty()) supply("PCFileName", file_name.substr(0, 8) + ".PPD");
    const auto encoding = data_of<std::string>(printer, "LanguageEncoding");
    if (encoding == "ISOLatin1" && is_ascii(ppd_.document().untouched))
      supply("LanguageVersion", "English", Quotes::Without);

    const Fact file_version = ppd_.fact("FileVersion");
    if (file_version.value.find_first_not_of("0123456789.") != std::string_view::npos) {
      const auto number = data_of<std::uint32_t>(printer, "FileVersion");
      write("FileVersion", fmt::format("{}.{}", number >> 16U, number & 0xffffU), Quotes::With);
    }
    const auto format = ppd_.fact(ppd_.fact("FormatVersion") ? "FormatVersion" : "PPD-Adobe").value;
    if (format > "4.0" && encoding != "None") supply("LanguageEncoding", encoding, Quotes::Without);
    if (format < "4.3") return;
    supply("Manufacturer", manufacturer_form(model) != model ? manufacturer_form(model) : first_word(model));
    if (nickname.size() <= kLongestShortName) supply("ShortNickName", nickname);
  }

  void supply_size_defaults() {
    const Feature* sizes = ppd_.find("PageSize");
    if (sizes == nullptr || sizes->default_option().keyword == "CustomPageSize" ||
        has_custom_default(ppd_, "PageSize"))
      return;
    const auto known = ppd_.reading().library().page_sizes();
    for (const std::string keyword : {"DefaultImageableArea", "DefaultPaperDimension"}) {
      const auto name = ppd_.reading().library().find_attribute(keyword).value_or("");
      if (name != "Unknown" &&
          std::ranges::none_of(known, [&](const auto& size) { return equal_ignoring_case(size.name, name); }))
        write(keyword, std::string(sizes->default_option().keyword), Quotes::Without);
    }
  }

  void open_as_jcl(const Entry& end) {
    const Entry* header = ppd_.document().at(end.block);
    const Order* order = header != nullptr ? ppd_.order(feature_of(*header)) : nullptr;
    if (order == nullptr || order->section != "JCLSetup" || order->entry->block != end.block ||
        round_.draft.editor.current(*header) == nullptr)
      return;
    set_keyword(*header, "JCLOpenUI");
    set_keyword(end, "JCLCloseUI");
    note(header, fmt::format("opened {} with *JCLOpenUI, since it is in JCLSetup", header->option));
  }

  [[nodiscard]] bool cups_has(const Key& side) const {
    auto keyword = lower_case(side.keyword);
    auto option = lower_case(side.option);
    if (keyword.starts_with("custom") && option == "true") {
      option = "custom";
      keyword.erase(0, option.size());
    }
    const auto found = choices_.find(keyword);
    return found != choices_.end() &&
           (option.empty() || found->second.contains(option) || found->second.contains('_' + option));
  }

  // One that names something missing applies on neither system.
  void drop_if_idle(const Entry& entry) {
    const auto value = round_.draft.editor.current(entry)->value;
    const auto sides = sides_of_constraint(value);
    const auto missing = std::ranges::find_if_not(sides, [this](const Key& side) { return cups_has(side); });
    if (missing == sides.end() ||
        std::ranges::all_of(sides, [this](const Key& side) { return names_an_option(ppd_, side); }))
      return;
    round_.draft.editor.replace(entry, {.value = round_.draft.editor.keep(fmt::format(
                                            "*% {}: {}", entry.keyword, join(words(value), " ")))});
    note(&entry, fmt::format("made a comment of a constraint on {}, which is no option", name_of(*missing)));
  }

  Round& round_;
  const Model& ppd_;
  std::map<std::string, std::set<std::string>> choices_;  ///< The library's, in lower case.
};

}  // namespace

void conform(Round& round) { Conformer(round).run(); }

}  // namespace winppd
