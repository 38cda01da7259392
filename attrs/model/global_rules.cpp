#include "attrs/model/rules.hpp"
#include "attrs/prepare/language.hpp"

namespace winppd::rules {
namespace {

Value boolean(const Item& item, std::string_view name, bool otherwise, Origin origin) {
  const Fact fact = item.ppd.fact(name);
  const auto value = parse_boolean(fact.value);
  return value ? from_entry(item, *fact.entry, *value) : fallback(fact, otherwise, origin);
}

std::uint32_t take_version_part(std::string_view& text) {
  while (!text.empty() && !is_digit(text.front())) text.remove_prefix(1);
  std::uint32_t part = 0;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1)) {
    part = std::min(part * 10 + static_cast<std::uint32_t>(text.front() - '0'), 0xffffU);
  }
  return part;
}

Value registered_words(const Item& item, std::string_view name,
                       std::initializer_list<std::string_view> registered) {
  const auto facts = item.ppd.all_facts(name);
  List found;
  for (const auto word : registered) {
    const auto names_word = [word](const Fact& fact) {
      return std::ranges::count(words(fact.value.substr(0, fact.value.find("*%"))), word) > 0;
    };
    if (std::ranges::any_of(facts, names_word)) found.emplace_back(word);
  }
  return facts.empty() ? Value{found, Origin::Assumed} : from_entry(item, *facts.front().entry, found);
}

}  // namespace

Value number(const Item& item, std::string_view name, std::uint32_t otherwise, Origin origin) {
  const Fact fact = item.ppd.fact(name, item.option != nullptr ? item.option->keyword : "");
  const auto value = Decimal::parse(first_word(fact.value));
  return value ? from_entry(item, *fact.entry, clamp_to<std::uint32_t>(value->truncated()))
               : fallback(fact, otherwise, origin);
}

Value false_unless_given(const Item& item, std::string_view name) {
  return boolean(item, name, false, Origin::Assumed);
}
Value true_unless_given(const Item& item, std::string_view name) {
  return boolean(item, name, true, Origin::Default);
}

Value version(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  if (std::ranges::none_of(fact.value, is_digit)) return {0U, Origin::Assumed};
  auto text = fact.value;
  const std::uint32_t major = take_version_part(text);
  return from_entry(item, *fact.entry, major << 16U | take_version_part(text));
}

Value decoded_bytes(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  return fact ? from_entry(item, *fact.entry, Binary{decode_hex(fact.value)})
              : Value{Binary{}, Origin::Assumed};
}

Value extensions(const Item& item, std::string_view name) {
  Value value = registered_words(item, name, {"DPS", "CMYK", "Composite", "FileSystem"});
  const Fact file_system = item.ppd.fact("FileSystem");
  const auto present = parse_boolean(file_system.value);
  if (!present) return value;
  auto& list = std::get<List>(value.data);
  std::erase(list, "FileSystem");
  if (*present) list.emplace_back("FileSystem");
  return value.origin == Origin::Ppd ? value : from_entry(item, *file_system.entry, list);
}

Value protocols(const Item& item, std::string_view name) {
  return registered_words(item, name, {"BCP", "PJL", "TBCP"});
}

Value landscape_orientation(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto word = first_word(fact.value);
  if (word == "Minus90" || word == "Plus90") return from_entry(item, *fact.entry, std::string(word));
  return {std::string("Plus90"), Origin::Default};
}

Value language_encoding(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  if (!fact)
    return {std::string(encoding_of_language(item.ppd.fact("LanguageVersion").value)), Origin::Assumed};
  auto word = first_word(fact.value);
  if (word == "WindowsANSI") word = "ISOLatin1";
  if (is_one_of(word, {"ISOLatin1", "Unicode", "JIS83-RKSJ", "None"}))
    return from_entry(item, *fact.entry, std::string(word));
  return {std::string("None"), Origin::Assumed};
}

Value nickname(const Item& item, std::string_view name) {
  Fact fact = item.ppd.fact("ShortNickName");
  if (!fact) fact = item.ppd.fact(name);
  if (!fact) return {Unicode{}, Origin::Assumed};
  return from_entry(item, *fact.entry, Unicode{decode_label(item.ppd.document(), *fact.entry)});
}

Value rasterizer(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto word = first_word(fact.value);
  if (is_one_of(word, {"None", "Accept68K", "Type42", "TrueImage"}))
    return from_entry(item, *fact.entry, std::string(word));
  return fallback(fact, std::string("None"), Origin::Default);
}

}  // namespace winppd::rules
