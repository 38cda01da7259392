#include "parity/like/placeholders.hpp"

#include <fmt/core.h>

#include <ctime>

#include "filter/accounts/names.hpp"
#include "filter/accounts/surroundings.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

using Form = LineValue::Form;

std::string literal(std::string_view text) { return replace_all(std::string(text), "${", "$${"); }

std::string name_for_key(std::string_view key) {
  const auto meaning = meaning_of(key);
  if (meaning.has(kTitle)) return "title";
  // HP numbers its keys, and the second is the computer's.
  return meaning.has(kComputer) || equal_ignoring_case(key, "JobAcct2") ? "host" : "";
}

}  // namespace

Placeholders::Placeholders(const DeviceControl& job) {
  add(user_of(job), "user");
  add(std::string(bare_user_name(user_of(job))), "user");
  for (const auto& piece : job.pieces) {
    if (piece.name == "%%Title")
      add(piece.value.starts_with('(') ? values_in(piece.value).front().text() : piece.value, "title");
    if (piece.name == "%%CreationDate") add_moment(piece.value);
    if (piece.part != Part::Pjl && piece.part != Part::Ticket && piece.part != Part::Code) continue;
    for (const auto& value : values_in(piece.value)) add(value.text(), name_for_key(value.key));
  }
  std::ranges::stable_sort(known_, std::greater(), [](const Known& known) { return known.text.size(); });
}

void Placeholders::add(std::string text, std::string name) {
  constexpr std::size_t kMostKnown = 50;
  if (!is_switch(text) && !name.empty() && known_.size() < kMostKnown)
    known_.push_back({std::move(text), std::move(name)});
}

// Bare digits are a date only if they are this job's.
void Placeholders::add_moment(std::string_view creation_date) {
  std::tm moment{};
  if (strptime(std::string(creation_date).c_str(), "%m/%d/%Y %H:%M:%S", &moment) == nullptr) return;
  add(fmt::format("{:04}{:02}{:02}", moment.tm_year + 1900, moment.tm_mon + 1, moment.tm_mday),
      "date:%Y%m%d");
  add(fmt::format("{:02}{:02}{:02}", moment.tm_hour, moment.tm_min, moment.tm_sec), "date:%H%M%S");
}

std::optional<Placeholders::Known> Placeholders::at(std::string_view text, std::size_t place) const {
  const char before = place > 0 ? text[place - 1] : ' ';
  const auto rest = text.substr(place);
  if (before == '$') return std::nullopt;  // It would read as the escape $${.
  if (const auto date = date_at(rest); !date.format.empty() && !is_digit(before))
    return Known{std::string(rest.substr(0, date.length)), "date:" + std::string(date.format)};
  for (const auto& known : known_) {
    if (place == 0 && equal_ignoring_case(rest, known.text)) return known;
    if (known.text.size() < 3 || !rest.starts_with(known.text)) continue;
    // A digit before a name may be its length. Behind it, a digit makes another name.
    const char behind = rest.size() > known.text.size() ? rest[known.text.size()] : ' ';
    if (known.name.starts_with("date:") || (!is_letter(before) && !is_letter(behind) && !is_digit(behind)))
      return known;
  }
  return std::nullopt;
}

std::vector<Placeholders::Segment> Placeholders::split(std::string_view text) const {
  std::vector<Segment> segments(1);
  for (std::size_t place = 0; place < text.size();) {
    if (const auto known = at(text, place)) {
      segments.back().name = known->name;
      segments.emplace_back();
      place += known->text.size();
    } else {
      segments.back().text += text[place++];
    }
  }
  return segments;
}

std::optional<std::string> Placeholders::in(const LineValue& value) const {
  const auto privacy = privacy_of(value);
  if (privacy == Privacy::Setting || privacy == Privacy::Secret) return std::nullopt;
  if (meaning_of(value.key).has(kJobNumber) && std::ranges::all_of(value.text(), is_digit)) return "${job}";
  auto segments = split(value.text());
  const bool is_hex_in_quotes = segments.size() == 1 && value.form == Form::Quoted;
  if (is_hex_in_quotes) segments = split(from_hex(value.raw).value_or(""));
  if (segments.size() == 1) return std::nullopt;
  std::string result;
  for (const auto& [text, name] : segments) {
    std::optional<std::string> fixed = text;
    if (is_hex_in_quotes || value.form == Form::Hex) fixed = to_hex(text);
    if (value.form == Form::Markup) fixed = to_markup(text);
    if (value.form == Form::String) fixed = spelled(text, Surroundings::String);
    if (!fixed) return std::nullopt;
    result += literal(*fixed) +
              (name.empty() ? "" : fmt::format("${{{}{}}}", is_hex_in_quotes ? "hex:" : "", name));
  }
  return result;
}

std::string Placeholders::in_line(std::string_view line) const {
  std::string result;
  const auto* copied = line.begin();
  for (const auto& value : values_in(line)) {
    if (const auto text = in(value)) {
      result += literal({copied, value.raw.begin()}) + *text;
      copied = value.raw.end();
    }
  }
  return result + literal({copied, line.end()});
}

}  // namespace winppd
