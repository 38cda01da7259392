#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "filter/accounts/job_template.hpp"
#include "filter/accounts/surroundings.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/carried_code.hpp"
#include "parity/like/extras.hpp"
#include "parity/like/line_rules.hpp"
#include "parity/like/placeholders.hpp"

namespace winppd {
namespace {

constexpr std::string_view kWhyIdentity = "it holds the job's name, user or date";
constexpr std::string_view kWhyUnfit = "it cannot be carried over, or could damage other jobs";
constexpr std::string_view kWhyJobs = "each job's own options decide it";
constexpr std::string_view kWhyUnknown = "it may be private; ";
constexpr std::size_t kMostTaken = 65'536;

bool is_block(const Extra& extra) { return extra.pieces.front()->part == Part::Feature; }
bool starts_or_ends_job(const Extra& extra) { return is_one_of(pjl_command(extra.original), {"JOB", "EOJ"}); }

bool has_value(const Extra& extra, Privacy privacy) {
  return std::ranges::any_of(values_in(extra.original),
                             [&](const LineValue& value) { return privacy_of(value) == privacy; });
}

bool has_secret(const Extra& extra) {
  const Piece& first = *extra.pieces.front();
  return has_value(extra, Privacy::Secret) || Secrets().text(extra.original) != extra.original ||
         (is_block(extra) && is_secret(first.name, first.value));
}

std::string advice_for(const LineValue& value, std::string_view line) {
  std::string key(value.key);
  if (key.empty()) key = pjl_command(line);
  for (const auto word : words(line)) {
    if (key.empty() && std::ranges::all_of(word, is_letter)) key = word;
  }
  return fmt::format("--take {} takes it", key.empty() ? "WORD" : key);
}

class Sifter {
 public:
  Sifter(Round& round, const Example& example, std::vector<Extra> extras)
      : round_(round),
        example_(example),
        names_(names_in(example.job)),
        user_(user_of(example.job)),
        placeholders_(example.job),
        extras_(std::move(extras)) {}

  std::vector<Extra> run() && {
    // The filter or the queue writes these itself.
    if (example_.goes_into_template)
      std::erase_if(extras_, [](const Extra& extra) {
        return starts_or_ends_job(extra) && words(without_identity(extra.original)).size() <= 2;
      });
    for (auto& extra : extras_) {
      if (extra.why_left.empty()) extra.why_left = why_never(extra);
      if (extra.why_left.empty())
        extra.why_left = example_.goes_into_template ? word_for_template(extra) : word_for_ppd(extra);
      if (extra.why_left.empty() && (taken_bytes_ += extra.text.size()) > kMostTaken)
        extra.why_left = "no more than 64 KiB is taken from a job";
    }
    leave_elements();
    leave_dependents();
    for (const auto& extra : extras_) report(extra);
    warn();
    std::erase_if(extras_, [](const Extra& extra) { return !extra.why_left.empty(); });
    return std::move(extras_);
  }

 private:
  [[nodiscard]] std::string why_never(const Extra& extra) const {
    const auto& line = extra.original;
    if (changes_printer_for_good(line)) return "it changes the printer permanently";
    if (is_decided_by_job(line)) return std::string(kWhyJobs);
    // Naming the ticket that it stands in is not enough.
    if (const auto key = setting_of_one_job(line); !key.empty() && !is_asked_for(example_, key))
      return fmt::format("{}; --take {} takes it", kWhyJobs, key);
    if (!extra.is_code() && std::ranges::any_of(line, [](char c) { return is_control(c) && c != '\t'; }))
      return "it holds control characters";
    if (!is_known_command(line) && !is_asked_for(example_, line))
      return fmt::format("winppd does not know this command; --take {} takes it", pjl_command(line));
    if (has_secret(extra) && !may_take_secret(example_, line)) return std::string(kWhySecret);
    return {};
  }

  [[nodiscard]] std::string why_private(const LineValue& value, std::string_view line) const {
    const auto privacy = privacy_of(value);
    const bool is_in_ticket = value.form == LineValue::Form::Markup;
    if (is_asked_for(example_, is_in_ticket && privacy == Privacy::Origin ? value.key : line)) return {};
    if (privacy == Privacy::Origin) return "it names one job or one computer; " + advice_for(value, line);
    // Only a template is private, and a login is as private as its password.
    if (privacy == Privacy::Login && !example_.goes_into_template && !example_.keep_secrets)
      return "it is a login; " + advice_for(value, line);
    const bool may_be_a_pin = example_.keep_secrets && (example_.goes_into_template || value.key.empty());
    return privacy == Privacy::Unknown && !may_be_a_pin ? std::string(kWhyUnknown) + advice_for(value, line)
                                                        : "";
  }

  // For a line that would lose a value to without_identity. Never empty.
  [[nodiscard]] std::string why_not_whole(std::string_view line) const {
    const auto values = values_in(line);
    const auto login = std::ranges::find(values, Privacy::Login, privacy_of);
    return has_shared_login(line, user_) ? "it is a login; " + advice_for(*login, line)
                                         : std::string(kWhyIdentity);
  }

  // These two set the text, and answer why it is left after all.
  std::string word_for_template(Extra& extra) const {
    if (pjl_command(extra.original) == "EOJ") return "the queue writes this line itself";
    const auto line = starts_or_ends_job(extra) ? without_identity(extra.original) : extra.original;
    for (const auto& value : values_in(line)) {
      if (auto why = placeholders_.in(value) ? "" : why_private(value, line); !why.empty()) return why;
    }
    if (extra.is_code() && !carried(extra.original, extra)) return std::string(kWhyUnfit);
    extra.text = placeholders_.in_line(line);
    try {
      const JobTemplate trial(fmt::format("[{}]\n{}\n", extra.section, extra.text), "");
    } catch (const Error&) {
      return std::string(kWhyUnfit);
    }
    return {};
  }

  std::string word_for_ppd(Extra& extra) const {
    const bool is_kept_login =
        has_shared_login(extra.original, user_) && may_take_secret(example_, extra.original);
    const bool has_identity = without_identity(extra.original, names_) != extra.original;
    const bool stays_whole = is_kept_login || (is_asked_for(example_, extra.original) &&
                                               !(has_identity && !markup_in(extra.original).empty()));
    extra.text = stays_whole ? extra.original : without_identity(extra.original, names_);
    if (extra.text != extra.original && !extra.is_code() && !starts_or_ends_job(extra))
      return why_not_whole(extra.original);
    for (const auto& value : values_in(extra.text)) {
      const auto names_job = [&](const std::string& name) {
        return name.size() > 2 && has_word(value.text(), name);
      };
      if (!stays_whole && std::ranges::any_of(names_, names_job)) return std::string(kWhyIdentity);
      const auto date = date_at(value.raw);
      if (auto why = date.length > 0 && date.neutral == value.raw ? "" : why_private(value, extra.text);
          !why.empty())
        return why;
    }
    const auto text = extra.is_code() ? carried(extra.text, extra) : extra.text;
    extra.text = text.value_or("");
    return std::string(extra.text.empty() ? kWhyUnfit : "");
  }

  static std::optional<std::string> carried(std::string_view text, const Extra& extra) {
    auto lines = lines_of(text);
    const std::string begin = is_block(extra) ? std::string(lines.front()) + '\n' : "";
    if (is_block(extra)) lines = {lines.begin() + 1, lines.end() - 1};
    CarriedCode code;
    for (const auto line : lines) code.add_line(line);
    const auto inside = code.text();
    return inside && is_block(extra) ? begin + *inside + "\n%%EndFeature" : inside;
  }

  [[nodiscard]] bool depends_on(const Extra& extra, const Extra& left) const {
    // Without its outermost element, the rest of a ticket in XML is none.
    if (extra.section == left.section && !markup_in(extra.original).empty() && left.is_outermost_markup)
      return true;
    const auto uses_its_name = [&](const LineValue& value) {
      return extra.is_code() && left.is_code() && contains(left.original, "/" + std::string(value.key)) &&
             has_word(extra.original, value.key);
    };
    if (std::ranges::any_of(values_in(left.original), uses_its_name)) return true;
    if (!has_secret(left) && !(has_value(left, Privacy::Unknown) && left.why_left.starts_with(kWhyUnknown)))
      return false;
    if (needs_a_pin(extra.original)) return true;
    if (!has_secret(left)) return false;
    // With no PIN, a plain hold still works. It would make a private job of the example anyone's.
    const bool is_private =
        example_.goes_into_template ||
        std::ranges::any_of(extras_, [](const Extra& other) { return needs_a_pin(other.original); });
    if (holds_job(extra.original)) return is_private;
    return has_shared_login(extra.original, user_) && !holds_job(left.original);
  }

  // An element of XML that is left takes along all that is inside it, up to its end.
  void leave_elements() {
    int depth = 0;
    const Extra* left = nullptr;
    int left_at = 0;
    for (auto& extra : extras_) {
      const int nesting = extra.is_code() ? 0 : nesting_of(markup_in(extra.original));
      extra.is_outermost_markup = depth == 0 && nesting > 0;
      if (left == nullptr && nesting > 0 && extra.why_left.empty() && setting_in_element(extra))
        extra.why_left = kWhyJobs;
      if (left != nullptr) extra.why_left = left->why_left;
      if (left == nullptr && nesting > 0 && !extra.why_left.empty()) {
        left = &extra;
        left_at = depth;
      }
      depth = std::max(depth + nesting, 0);
      if (depth <= left_at) left = nullptr;
    }
  }

  [[nodiscard]] bool setting_in_element(const Extra& extra) const {
    const auto name = first_word(markup_in(extra.original).substr(0, markup_in(extra.original).find('>')));
    const auto topic = meaning_of(name).topic;
    return (topic == Topic::Colour || topic == Topic::Finishing) && !is_asked_for(example_, name);
  }

  void leave_dependents() {
    constexpr std::size_t kMostCauses = 100;
    std::vector<const Extra*> left;
    for (const auto& extra : extras_) {
      if (!extra.why_left.empty() && left.size() < kMostCauses) left.push_back(&extra);
    }
    for (auto& extra : extras_) {
      if (extra.why_left.empty() &&
          std::ranges::any_of(left, [&](const Extra* cause) { return depends_on(extra, *cause); }))
        extra.why_left = kWhyDependent;
    }
  }

  // Also as a comparison spells it, and its long numbers alone.
  void mask(const LineValue& value) {
    auto digits = std::string(value.raw);
    std::ranges::replace_if(
        digits, [](char c) { return !is_digit(c); }, ' ');
    round_.secrets.insert(round_.secrets.end(), {std::string(value.raw), upper_case(value.raw),
                                                 without_identity(value.raw, names_)});
    for (const auto number : words(digits)) {
      if (number.size() > 3) round_.secrets.emplace_back(number);
    }
  }

  void report(const Extra& extra) {
    for (const auto& value : values_in(extra.original)) {
      const auto privacy = privacy_of(value);
      if (privacy != Privacy::Setting && (privacy != Privacy::Account || extra.why_left == kWhyIdentity))
        mask(value);
    }
    const bool is_hidden = is_block(extra) && has_secret(extra);
    const auto name = name_of({extra.pieces.front()->name});
    if (!extra.why_left.empty()) {
      const bool is_readable = !example_.goes_into_template && extra.why_left == kWhySecret;
      return round_.not_taken.push_back(
          {is_hidden ? name : extra.original,
           extra.why_left + (is_readable ? ", but any client can read a queue's PPD" : "")});
    }
    // Cutting a text short could part a secret from its key.
    const auto text = extra.text.size() > 300 ? Secrets().with(round_.secrets).text(extra.text) : extra.text;
    round_.draft.note(nullptr, "like", "took " + (is_hidden ? name : abbreviate(guess_utf8(text), 300)),
                      Basis::Observed);
  }

  void warn() {
    const auto any_taken = [&](const auto& test) {
      return std::ranges::any_of(extras_,
                                 [&](const Extra& extra) { return extra.why_left.empty() && test(extra); });
    };
    const auto holds = [](const Extra& extra) { return holds_job(extra.original); };
    if (any_taken(holds)) {
      round_.warn(nullptr, "holds-jobs", std::string(kHoldsEveryJob));
    } else if (std::ranges::any_of(extras_, holds)) {
      round_.warn(nullptr, "holds-jobs",
                  "the printer held the Windows job, but the lines for that were left out, so this queue's "
                  "jobs print at once");
    }
    if (!example_.goes_into_template && any_taken(has_secret))
      round_.warn(nullptr, "secret-kept",
                  "the PPD now holds a PIN or a password, and any client can read a queue's PPD");
  }

  Round& round_;
  const Example& example_;
  std::vector<std::string> names_;
  std::string user_;
  Placeholders placeholders_;
  std::vector<Extra> extras_;
  std::size_t taken_bytes_ = 0;
};

}  // namespace

std::vector<Extra> sift_extras(Round& round, const Example& example, std::vector<Extra> extras) {
  return Sifter(round, example, std::move(extras)).run();
}

}  // namespace winppd
