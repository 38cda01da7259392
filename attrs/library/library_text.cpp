#include "attrs/library/library_text.hpp"

#include <charconv>
#include <utility>

#include "attrs/base/decimal.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {
namespace {

constexpr std::string_view kHeader = "*PPD-Adobe: \"4.3\"\n";
constexpr std::size_t kEntriesInOneText = 600;

bool fits_as_name(std::string_view name) {
  return name.size() < limits::kLibraryKeyword && is_ascii(name) && !name.starts_with('%');
}

bool fits_as_value(std::string_view value) {
  constexpr std::size_t kLongestValue = 200'000;
  constexpr std::size_t kRoomForKeywords = 100;
  if (value.size() > kLongestValue || contains(value, "\"") || contains(value, "\x1a") ||
      value.find('\0') != std::string_view::npos) {
    return false;
  }
  for (std::size_t room = limits::kLibraryLine - kRoomForKeywords; value.size() > room;
       room = limits::kLibraryLine - 1) {
    const auto line_end = value.find('\n');
    if (line_end > room) return false;
    value.remove_prefix(line_end + 1);
  }
  return true;
}

// The library parses these itself, and then keeps no attribute, or refuses the file over a bad value.
bool is_consumed(std::string_view keyword) {
  return is_structure(keyword) || is_order(keyword) ||
         starts_with_one_of(keyword, {"ParamCustom", "cupsFilter"}) ||
         is_one_of(keyword, {"ImageableArea", "PaperDimension", "JobPatchFile", "End"});
}

// A feature of such a name would lose its options to the library's handling of the keyword.
bool is_interpreted(std::string_view keyword) {
  return is_consumed(keyword) || is_bulk(keyword) || keyword.starts_with("Default") ||
         is_one_of(keyword, {"AccurateScreensSupport",
                             "ColorDevice",
                             "ContoneOnly",
                             "Emulators",
                             "HWMargins",
                             "JCLBegin",
                             "JCLEnd",
                             "JCLToPDFInterpreter",
                             "JCLToPSInterpreter",
                             "LandscapeOrientation",
                             "LanguageEncoding",
                             "LanguageLevel",
                             "LanguageVersion",
                             "Manufacturer",
                             "ModelName",
                             "NickName",
                             "PCFileName",
                             "Product",
                             "Protocols",
                             "ShortNickName",
                             "TTRasterizer",
                             "Throughput",
                             "cupsColorProfile",
                             "cupsFlipDuplex",
                             "cupsManualCopies",
                             "cupsModelNumber"});
}

bool is_page_size(const Entry& entry) {
  constexpr double kLargestPoints = 1e6;  // The library's media tables overflow far beyond real paper.
  if (entry.keyword != "PaperDimension") return false;
  const auto size = parse_numbers(entry.value, 2);
  return !size.empty() && std::ranges::all_of(size, [](Decimal n) {
    return n.approximate() > 0 && n.approximate() < kLargestPoints;
  });
}

class TextWriter {
 public:
  explicit TextWriter(const Document& document) : document_(document) {
    for (const auto& entry : document.entries) {
      if (opens_feature(entry.keyword) && is_live(entry)) headers_.try_emplace(feature_of(entry), &entry);
    }
  }

  void add_option(const Entry& entry, std::string_view code) {
    if (entry.keyword != open_feature_) open_feature(entry);
    append(features_, open_name_, fits_as_name(entry.option) ? entry.option : alias(entry), entry, code);
  }

  void add_attribute(const Entry& entry) {
    if (!fits_as_name(entry.keyword) || !fits_as_name(entry.option) ||
        (is_interpreted(entry.keyword) && entry.duplicate)) {
      append(attributes_, alias(entry), "", entry, entry.value);
    } else if (entry.keyword.starts_with("Default") && contains(entry.value, "/")) {
      append(attributes_, entry.keyword, entry.option, entry, "");
    } else {
      append(attributes_, entry.keyword, entry.option, entry, entry.value);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  // Attributes go last, because the library searches all earlier ones at each *OpenUI.
  std::string take() {
    close_feature();
    size_ = 0;
    return std::string(kHeader).append(std::exchange(features_, {})).append(std::exchange(attributes_, {}));
  }

 private:
  [[nodiscard]] std::string tag(const Entry& entry) const {
    return std::to_string(document_.index_of(entry));
  }
  [[nodiscard]] std::string alias(const Entry& entry) const { return "winppd~" + tag(entry); }

  void append(std::string& text, std::string_view keyword, std::string_view option, const Entry& entry,
              std::string_view value) {
    text.append("*").append(keyword).append(" ").append(option).append("/").append(tag(entry)).append(": \"");
    text.append(fits_as_value(value) ? value : "").append("\"\n");
    ++size_;
  }

  // JCL features are written as plain ones: the library would move them out of their group.
  void open_feature(const Entry& option) {
    close_feature();
    const Entry& header = *headers_.try_emplace(option.keyword, &option).first->second;
    open_feature_ = option.keyword;
    open_name_ = fits_as_name(option.keyword) && !is_interpreted(option.keyword) ? std::string(option.keyword)
                                                                                 : alias(header);
    std::string_view type = option.keyword == "UseHWMargins" ? "Boolean" : "PickOne";
    if (opens_feature(header.keyword)) type = header.value;
    features_.append("*OpenGroup: ")
        .append(header.installable != kNoEntry ? "InstallableOptions" : "General");
    features_.append("\n*OpenUI *")
        .append(open_name_)
        .append("/")
        .append(tag(header))
        .append(": ")
        .append(type)
        .append("\n");
  }

  void close_feature() {
    if (!open_feature_.empty())
      features_.append("*CloseUI: *").append(open_name_).append("\n*CloseGroup: x\n");
    open_feature_ = {};
  }

  const Document& document_;
  std::unordered_map<std::string_view, const Entry*> headers_;
  std::string_view open_feature_;
  std::string open_name_;
  std::string features_;
  std::string attributes_;
  std::size_t size_ = 0;
};

bool is_feature_entry(const Document& document, const Entry& entry) {
  return document.is_option(entry) || key_of(entry) == Key{"ManualFeed", "True"};
}

}  // namespace

std::vector<std::string> texts_for_reading(const Document& document) {
  std::vector<std::string> texts;
  TextWriter writer(document);
  for (const auto& entry : document.entries) {
    if (!is_live(entry)) continue;
    if (is_feature_entry(document, entry)) {
      writer.add_option(entry, entry.value);
    } else if (!is_bulk(entry.keyword) && !is_consumed(entry.keyword) && !entry.keyword.starts_with('?') &&
               (!entry.duplicate || entry.keyword == "Extensions" || entry.keyword == "Protocols")) {
      writer.add_attribute(entry);
    }
    if (writer.size() == kEntriesInOneText) texts.push_back(writer.take());
  }
  texts.push_back(writer.take());
  return texts;
}

std::string text_for_marking(const Document& document) {
  TextWriter writer(document);
  for (const auto& entry : document.entries) {
    if (!is_live(entry)) continue;
    if (is_feature_entry(document, entry)) {
      writer.add_option(entry, "");
    } else if (!entry.duplicate &&
               (is_page_size(entry) ||
                is_one_of(entry.keyword, {"CustomPageSize", "cupsIPPFinishings", "APPrinterPreset"}))) {
      writer.add_attribute(entry);
    }
  }
  // libppd 2.1.1 looks at the nickname when it marks, and crashes if there is none.
  const Entry* nickname = document.first({"NickName"});
  const auto name = nickname != nullptr && fits_as_value(nickname->value) ? nickname->value : "";
  return writer.take().append("*NickName: \"").append(name).append("\"\n");
}

const Entry* tagged_entry(const Document& document, std::string_view translation) {
  EntryIndex index = kNoEntry;
  std::from_chars(translation.data(), translation.data() + translation.size(), index);
  return index < document.entries.size() ? &document.entries[index] : nullptr;
}

}  // namespace winppd
