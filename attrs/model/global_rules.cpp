#include <charconv>

#include "attrs/model/rules.hpp"
#include "attrs/prepare/language.hpp"

namespace winppd::rules {
namespace {

Value boolean(const Item& item, std::string_view name, bool otherwise) {
  const Fact fact = item.ppd.fact(name);
  const auto value = parse_boolean(fact.value);
  return fact && value ? from_entry(item, *fact.entry, *value) : fallback(fact, otherwise);
}

std::optional<std::uint32_t> take_version_part(std::string_view& text) {
  text = trim_left(text);
  std::uint16_t part = 0;
  const auto parsed = std::from_chars(text.begin(), text.end(), part);
  text = {parsed.ptr, text.end()};
  return parsed.ec == std::errc() ? std::optional(part) : std::nullopt;
}

Value at_least(std::uint32_t least, Value value) {
  if (std::get<std::uint32_t>(value.data) >= least) return value;
  return {least, value.origin == Origin::Assumed ? Origin::Assumed : Origin::Default};
}

Value registered_words(const Item& item, std::string_view name,
                       std::initializer_list<std::string_view> registered) {
  const auto facts = item.ppd.all_facts(name);
  List found;
  for (const auto word : registered) {
    const auto names_word = [word](const Fact& fact) {
      return std::ranges::count(words(fact.value), word) > 0;
    };
    if (std::ranges::any_of(facts, names_word)) found.emplace_back(word);
  }
  return facts.empty() ? Value{found, Origin::Default} : from_entry(item, *facts.front().entry, found);
}

}  // namespace

Value number(const Item& item, std::string_view name, std::uint32_t otherwise) {
  const Fact fact = item.ppd.fact(name, item.option != nullptr ? item.option->keyword : "");
  const auto value = Decimal::parse(first_word(fact.value));
  if (!value) return fallback(fact, otherwise);
  // Windows keeps 32 bits, and takes what is then negative for 0.
  auto kept = static_cast<std::uint32_t>(std::max<std::int64_t>(value->truncated(), 0));
  if (const auto word = first_word(fact.value); std::ranges::all_of(word, is_digit)) {
    kept = 0;
    for (const char digit : word) kept = kept * 10 + static_cast<std::uint32_t>(digit - '0');
  }
  return from_entry(item, *fact.entry, static_cast<std::int32_t>(kept) < 0 ? 0U : kept);
}

Value language_level(const Item& item, std::string_view name) { return at_least(1, number(item, name, 1)); }

std::uint32_t least_memory(const Model& ppd) {
  return data_of<std::uint32_t>({ppd}, "LanguageLevel") == 1 ? 172 : 249;
}

Value free_memory(const Item& item, std::string_view name) {
  return at_least(least_memory(item.ppd) * 1024, number(item, name, 0));
}

Value false_unless_given(const Item& item, std::string_view name) {
  return boolean(item, name, /*otherwise=*/false);
}

Value true_unless_given(const Item& item, std::string_view name) {
  return boolean(item, name, /*otherwise=*/true);
}

Value version(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  auto text = fact.value;
  const auto major = take_version_part(text);
  const auto minor = text.starts_with('.') ? take_version_part(text = text.substr(1)) : 0U;
  return major && minor ? from_entry(item, *fact.entry, *major << 16U | *minor) : Value{0U, Origin::Default};
}

Value first_bytes(const Item& item, std::string_view name) {
  Fact fact = item.ppd.fact(name);
  for (const auto& later : fact&& fact.value.empty() ? item.ppd.all_facts(name) : std::vector<Fact>()) {
    if (fact.value.empty()) fact = later;
  }
  return fact ? from_entry(item, *fact.entry, Binary{std::string(with_own_line_ends(fact))})
              : Value{Binary{}, Origin::Default};
}

Value extensions(const Item& item, std::string_view name) {
  Value value = registered_words(item, name, {"DPS", "CMYK", "Composite", "FileSystem"});
  const Fact file_system = item.ppd.fact("FileSystem");
  const auto present = parse_boolean(file_system.value);
  if (!present) return value;
  const auto names_it_later = [&](const Fact& fact) {
    return fact.entry > file_system.entry && std::ranges::count(words(fact.value), "FileSystem") > 0;
  };
  auto& list = std::get<List>(value.data);
  std::erase(list, "FileSystem");
  if (*present || std::ranges::any_of(item.ppd.all_facts(name), names_it_later))
    list.emplace_back("FileSystem");
  return value.origin == Origin::Ppd ? value : from_entry(item, *file_system.entry, list);
}

Value protocols(const Item& item, std::string_view name) {
  return registered_words(item, name, {"BCP", "PJL", "TBCP", "SIC"});
}

Value landscape_orientation(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto word = first_word(fact.value);
  if (word == "Minus90" || word == "Plus90") return from_entry(item, *fact.entry, std::string(word));
  return {std::string("Plus90"), Origin::Default};
}

// None does not hold against a *LanguageVersion further down.
Value language_encoding(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const Fact language = item.ppd.fact("LanguageVersion");
  const auto word = first_word(fact.value) == "WindowsANSI" ? "ISOLatin1" : first_word(fact.value);
  if (is_one_of(word, {"ISOLatin1", "Unicode", "JIS83-RKSJ"}))
    return from_entry(item, *fact.entry, std::string(word));
  if (language && (!fact || language.entry > fact.entry))
    return {std::string(encoding_of_language(language.value)), Origin::Default};
  return word == "None" ? from_entry(item, *fact.entry, std::string(word))
                        : Value{std::string("None"), Origin::Default};
}

Value nickname(const Item& item, std::string_view name) {
  Fact fact = item.ppd.fact("ShortNickName");
  if (!fact) fact = item.ppd.fact(name);
  if (!fact) return {Unicode{}, Origin::Default};
  return from_entry(item, *fact.entry, Unicode{decode_label(item.ppd.document(), *fact.entry)});
}

Value rasterizer(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto word = first_word(fact.value);
  if (fact && is_one_of(word, {"None", "Accept68K", "Type42", "TrueImage"}))
    return from_entry(item, *fact.entry, std::string(word));
  return fallback(fact, std::string("None"));
}

}  // namespace winppd::rules
