#include "cli/output/notices.hpp"

#include <fmt/core.h>

#include <array>
#include <set>

#include "attrs/base/unicode.hpp"
#include "cli/output/terminal.hpp"
#include "filter/text/secret_keys.hpp"
#include "parity/jobs/line_values.hpp"

namespace winppd::cli {
namespace {

struct Topic {
  std::string_view name,
      words;  ///< The first topic that has a word of a subject, or of an option's name, is its own.
};

constexpr auto kTopics = std::to_array<Topic>({
    {"Tray", "INPUTSLOT MANUALFEED MEDIASOURCE PAPERSOURCE TRAYSWITCH"},
    {"Paper", "PAGESIZE MEDIA PAPER"},
    {"Sides", "DUPLEX SIDES PJLBINDING"},
    {"Colour", "COLORMODE COLOUR GRAY GREY MONOCHROME RENDERMODE SELECTCOLOR OUTPUTCOLOR BLACKANDWHITE"},
    {"Copies", "COPIES COLLAT PJLQTY DOCUMENTHANDLING"},
    {"Order", "PAGEORDER OUTPUTORDER PAGESPRINTED PAGERANGES PAGESET PAGEDELIVERY"},
    {"Finishing", "STAPLE PUNCH FOLD FINISH BOOKLET STITCH OUTPUTBIN OUTBIN"},
    {"Account",
     "ACCOUNT ACCT USERCODE USERID USERNAME USERKEY LOGIN DEPT DEPARTMENT BILLING AUTH HOLD SECURE LOCKED "
     "PASSWORD PASSCODE SETUSERINFO"},
});

std::string_view topic_of(std::string_view name) {
  const auto letters = letters_of(name);
  for (const auto& topic : kTopics) {
    if (std::ranges::any_of(words(topic.words),
                            [&](std::string_view word) { return contains(letters, word); }))
      return topic.name;
  }
  return is_secret_key(name) ? "Account" : "";
}

bool is_free_text(const Mismatch& difference) {
  return !difference.subject.starts_with('*') && mentions(difference.subject, {"COMMENT", "TICKET", " CODE"});
}

// As foomatic-rip sends each feature a second time.
bool is_only_repeated(const Mismatch& difference) {
  const auto choices = [](const std::optional<std::string>& side) {
    const auto list = replace_all(side.value_or(""), ", ", "\n");
    const auto lines = lines_of(list);
    return std::set<std::string>(lines.begin(), lines.end());
  };
  const auto own = choices(difference.a);
  // Two masked values may well differ.
  return difference.subject.starts_with('*') && own.size() == 1 && !contains(*own.begin(), kMask) &&
         own == choices(difference.b);
}

std::string_view topic_of(const Mismatch& difference) {
  const std::string_view subject = difference.subject;
  if (is_only_repeated(difference)) return "";
  if (is_free_text(difference))
    return topic_of(difference.a.value_or("") + difference.b.value_or("")) == "Account" ? "Account" : "";
  if (subject == "*CustomPageSize True code") return "Paper";
  // "page size" and "collation" speak for these. Where a block stands, or how it is spelled, shows on no
  // sheet.
  if (is_one_of(subject, {"*PageSize", "*PageRegion", "*CustomPageSize", "*Collate"}) ||
      subject.ends_with(" section") || subject.ends_with(" code"))
    return "";
  return topic_of(subject);
}

std::string clause(const Mismatch& difference, const std::optional<std::string>& side) {
  const auto& subject = difference.subject;
  const auto value = abbreviate(guess_utf8(join(words(side.value_or("")), " ")), 60);
  if (subject == "page order" && is_one_of(value, {"ascending", "descending"}))
    return value == "ascending" ? "sends the first page first" : "sends the last page first";
  if (subject == "page order") return "sends the pages as " + value;
  if (subject == "pages printed") return side ? "prints only the pages " + value : "prints every page";
  if (subject == "colour of the pages") return side ? "prints grey" : "prints in colour";
  if (subject == "collation") return value == "collated" ? "collates" : "does not collate";
  if (subject == "copies") return value == "1" ? "prints 1 copy" : "prints " + value + " copies";
  if (is_free_text(difference)) return side ? "sends " + value : "does not send that";
  const auto name = without_prefix(without_prefix(subject, "*"), "PJL ");
  if (!side && topic_of(subject) == "Account") return fmt::format("sends no {}", name);
  return side ? fmt::format("asks for {}={}", name, value) : fmt::format("leaves {} to the printer", name);
}

class Curer {
 public:
  Curer(const NoticeSetting& setting, std::string_view topic)
      : setting_(setting), topic_(topic), queue_(shell_word(setting.queue)) {}

  [[nodiscard]] std::string cure(const Mismatch& difference) const {
    const auto& [subject, wanted, got] = difference;
    if (auto removal = remove_default(); !removal.empty()) return removal;
    if (subject == "copies") return "lp -n " + shell_word(wanted.value_or("1"));
    if (subject == "collation") return admin("-o Collate=False -o collate-default=true");
    if (subject == "page order")
      return setting_.job_file.empty()
                 ? admin("-o output-order-default=normal")
                 : "lp -o outputorder=" + std::string(wanted == "ascending" ? "normal" : "reverse");
    if (subject == "page size" && wanted && wanted != "CustomPageSize")
      return admin("-o " + shell_word("PageSize=" + *wanted));
    if (subject == "*ColorModel" && got && mentions(*got, {"GRAY"}))
      return admin("-o print-color-mode-default=color");
    if (subject.starts_with('*') && wanted && !contains(subject + *wanted, " ") && wanted != kMask)
      return admin("-o " + shell_word(subject.substr(1) + '=' + *wanted));
    if (!setting_.job_file.empty())
      return fmt::format("winppd setup NEW-QUEUE --ppd PPD --like {} --device URI",
                         shell_word(setting_.job_file));
    // align takes away no PJL and no code that works in CUPS.
    if (!wanted && (topic_ == "Account" || !subject.starts_with('*'))) return {};
    return fmt::format("winppd align {} --windows-defaults -o aligned.ppd && {}", setting_.ppd,
                       admin("-P aligned.ppd"));
  }

 private:
  [[nodiscard]] std::string admin(std::string_view arguments) const {
    return fmt::format("lpadmin -p {} {}", queue_, arguments);
  }

  [[nodiscard]] std::string remove_default() const {
    for (const auto& [name, value, origin] : setting_.options) {
      if (topic_of(name) != topic_ || name == "output-order" || (name == "collate" && value == "true"))
        continue;
      if (origin == TrialOption::Origin::LpOptions)
        return fmt::format("lpoptions -p {} -r {}", queue_, shell_word(name));
      if (origin != TrialOption::Origin::Queue) continue;
      if (name != "print-color-mode") return admin("-R " + shell_word(name + "-default"));
      if (value == "monochrome") return admin("-o print-color-mode-default=color");
    }
    return {};
  }

  const NoticeSetting& setting_;
  std::string_view topic_;
  std::string queue_;
};

Notice notice_of(std::string_view topic, const std::vector<const Mismatch*>& differences,
                 const NoticeSetting& setting) {
  // A setting says it more plainly than a feature does.
  const auto plain = std::ranges::find_if(
      differences, [](const Mismatch* one) { return one->subject == lower_case(one->subject); });
  const Mismatch& first = **(plain != differences.end() ? plain : differences.begin());
  Notice notice{std::string(topic),
                fmt::format("{} {}, but {} {}.", setting.first, clause(first, first.a), setting.second,
                            clause(first, first.b)),
                Curer(setting, topic).cure(first)};
  if (topic == "Account" && !first.a && setting.job_file.empty())
    notice.sentence += " In Windows a vendor's plug-in may add that, which only a real job can show.";
  if (differences.size() > 1)
    notice.sentence += fmt::format(" See {} below.", counted(differences.size() - 1, "more difference"));
  if (topic == "Sides" && setting.has_one_page && first.b && is_one_of(*first.b, {"None", "OFF", "False"})) {
    notice.sentence += " pstops turns duplex off for a job of one page, which turns letterhead over.";
    notice.cure = fmt::format(
        "winppd align {} -o even.ppd && echo '*cupsEvenDuplex: True' >> even.ppd && lpadmin -p {} -P "
        "even.ppd",
        setting.ppd, shell_word(setting.queue));
  }
  return notice;
}

}  // namespace

std::vector<Notice> notices_of(const std::vector<Mismatch>& differences, const NoticeSetting& setting) {
  std::vector<Notice> notices;
  for (const auto& topic : kTopics) {
    std::vector<const Mismatch*> own;
    for (const auto& difference : differences) {
      if (topic_of(difference) == topic.name) own.push_back(&difference);
    }
    if (!own.empty()) notices.push_back(notice_of(topic.name, own, setting));
  }
  return notices;
}

std::string notices_text(const std::vector<Notice>& notices) {
  std::string text;
  for (const auto& [topic, sentence, cure] : notices)
    text += styled(topic + ":", Style::Bold) + " " + styled(sentence) + "\n" +
            (cure.empty() ? "" : "    " + styled(cure, Style::Green) + "\n");
  return notices.empty() ? fmt::format("{}\n", kNothingNoticed) : text;
}

void write_notices(JsonWriter& json, const std::vector<Notice>& notices) {
  json.key("summary").objects(notices, [&](const Notice& notice) {
    json.key("topic").string(lower_case(notice.topic)).key("text").string(notice.sentence);
    if (!notice.cure.empty()) json.key("cure").string(notice.cure);
  });
}

}  // namespace winppd::cli
