#include <fmt/core.h>

#include <utility>

#include "attrs/base/decimal.hpp"
#include "attrs/base/unicode.hpp"
#include "parity/jobs/line_values.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/notices/causes.hpp"

namespace winppd {
namespace {

using Way = Remedy::Way;
using From = TrialOption::Origin;

bool has_account_value(const std::optional<std::string>& lines) {
  const auto text = lines.value_or("");
  return std::ranges::any_of(all_values_in(text), [](const LineValue& value) {
    return meaning_of(value.key).topic == Topic::Account && !is_switch(value.raw);
  });
}

std::string clause(const Mismatch& difference, const std::optional<std::string>& side) {
  const Subject& subject = difference.subject;
  const auto value = abbreviate(guess_utf8(join(words(side.value_or("")), " ")), 60);
  const auto is = [&](std::string_view name) { return subject.is(Part::Setting, name); };
  if (is("page order") && is_one_of(value, {"ascending", "descending"}))
    return value == "ascending" ? "sends the first page first" : "sends the last page first";
  if (is("page order")) return "sends the pages as " + value;
  if (is("pages printed")) return side ? "prints only the pages " + value : "prints every page";
  if (is("colour of the pages")) return side ? "prints grey" : "prints in colour";
  if (is("collation")) return value == "collated" ? "collates" : "does not collate";
  if (is("copies")) return value == "1" ? "prints 1 copy" : "prints " + value + " copies";
  if (const auto sides = parse_numbers(side.value_or(""), 2);
      subject.key == "CustomPageSize" && !sides.empty()) {
    const auto [width, length] = std::pair(sides[0].approximate() / 72, sides[1].approximate() / 72);
    return fmt::format("asks for a sheet of {:.3g} x {:.3g} in ({:.0f} x {:.0f} mm)", width, length,
                       width * 25.4, length * 25.4);
  }
  if (subject.is_free_text()) return side ? "sends " + value : "does not send that";
  const auto name = without_prefix(subject.key, "PJL ");
  if (!side && meaning_of(name).topic == Topic::Account) return fmt::format("sends no {}", name);
  return side ? fmt::format("asks for {}={}", name, value) : fmt::format("leaves {} to the printer", name);
}

// For each topic the difference that says it most plainly: a setting does, before a feature.
std::map<Topic, const Mismatch*> plainest_of(const std::vector<Mismatch>& differences) {
  std::map<Topic, const Mismatch*> plainest;
  for (const auto& difference : differences) {
    auto& own = plainest[causes::topic_of(difference)];
    if (own == nullptr || (own->subject.part != Part::Setting && difference.subject.part == Part::Setting))
      own = &difference;
  }
  plainest.erase(Topic::None);
  return plainest;
}

std::string sentence_of(const Mismatch& difference, std::string_view first, std::string_view second) {
  return fmt::format("{} {}, but {} {}.", first, clause(difference, difference.a), second,
                     clause(difference, difference.b));
}

// The default that would give CUPS the first job's side.
std::optional<Remedy> default_for(const Mismatch& difference) {
  const auto& [subject, wanted, got] = difference;
  if (subject.is(Part::Setting, "collation"))
    return Remedy{Way::Fix, {{"collate", wanted == "collated" ? "true" : "false"}}};
  if (subject.part != Part::Feature) return std::nullopt;
  if (!wanted && meaning_of(subject.key).topic == Topic::Tray)
    return Remedy{Way::Fix, {{subject.key, "Unknown"}}};
  if (!wanted || contains(*wanted, " ") || contains(*wanted, kMask)) return std::nullopt;
  return Remedy{Way::Fix, {{subject.key, *wanted}}};
}

// Finds out why the jobs differ in one topic. The first cause that holds is the answer.
class Diagnosis {
 public:
  Diagnosis(const JobCase& job, Topic topic, const Mismatch& difference)
      : job_(job), difference_(difference), notice_{topic, sentence_of(difference, "Windows", "CUPS")} {}

  Notice run() && {
    if (!blames_document() && !blames_one_page() && !blames_option(From::LpOptions) &&
        !blames_option(From::Queue) && !blames_plug_in())
      blame_ppd();
    return std::move(notice_);
  }

 private:
  [[nodiscard]] bool is_of_topic(const TrialOption& option) const {
    // These are never causes.
    if (is_one_of(option.name, {"output-order", "copies"}) ||
        (option.name == "collate" && option.value == "true"))
      return false;
    if (option.name == "print-color-mode" && option.value != "monochrome") return false;
    const auto marks = job_.ppd.reading().library().marks_of(job_option(option.name, option.value));
    if (marks.empty()) return meaning_of(option.name).topic == notice_.topic;
    return std::ranges::any_of(
        marks, [&](const auto& mark) { return meaning_of(mark.option).topic == notice_.topic; });
  }

  [[nodiscard]] const TrialOption* option_from(From origin) const {
    const auto found = std::ranges::find_if(job_.options.all(), [&](const TrialOption& option) {
      return option.origin == origin && is_of_topic(option);
    });
    return found != job_.options.all().end() ? &*found : nullptr;
  }

  bool blames_document() {
    if (!job_.document.control || job_.sent.is_redrawn) return false;
    const auto& pieces = job_.document.control->pieces;
    const auto asked_by = [](const Piece& piece) {
      return piece.part == Part::Feature
                 ? name_of({piece.name, piece.value})
                 : std::string(trim(without_prefix(piece.value, "%%IncludeFeature:")));
    };
    const auto cause = std::ranges::find_if(pieces, [&](const Piece& piece) {
      const bool is_control =
          piece.part == Part::Feature || piece.part == Part::Code || asked_by(piece) != piece.value;
      return is_control && meaning_of(asked_by(piece)).topic == notice_.topic;
    });
    if (cause == pieces.end()) return false;
    notice_.sentence = fmt::format(
        "The document itself asks for {}, which overrules the job's options. No default can cure this.",
        abbreviate(guess_utf8(asked_by(*cause)), 60));
    notice_.is_final = true;
    return true;
  }

  bool blames_one_page() {
    if (notice_.topic != Topic::Sides || job_.document.pages != 1 || !difference_.b ||
        !is_off(*difference_.b))
      return false;
    notice_.sentence += " CUPS turns duplex off for a job of one page, which turns letterhead over.";
    notice_.remedies = {{Way::Fix, {{"cupsEvenDuplex", "True"}}}};
    return true;
  }

  bool blames_option(From origin) {
    const auto* option = option_from(origin);
    if (option == nullptr) return false;
    notice_.sentence +=
        fmt::format(" That comes from {}={} in {}.", option->name, option->value,
                    origin == From::Queue ? "the queue's defaults, which an administrator or cupsd has set"
                                          : "lpoptions");
    if (origin == From::LpOptions) {
      notice_.remedies = {{Way::DropLpOption, {{option->name, ""}}}};
      return true;
    }
    if (option->name == "print-color-mode") notice_.for_one_job = {Way::JobOption, {{option->name, "color"}}};
    if (option->name == "outputorder") notice_.for_one_job = {Way::JobOption, {{option->name, "normal"}}};
    // This job asks for something else, which is no reason to change the default for everyone.
    if (notice_.for_one_job && option_from(From::Typed) != nullptr) {
      notice_.remedies = {*std::exchange(notice_.for_one_job, std::nullopt)};
      return true;
    }
    // A value such as media's may hold a second choice, which is to stay.
    if (!contains(option->value, ",") || option->name != "media")
      notice_.remedies = {{Way::Fix, {{option->name, option->name == "print-color-mode" ? "color" : ""}}}};
    if (const auto remedy = default_for(difference_)) notice_.remedies.push_back(*remedy);
    return true;
  }

  bool blames_plug_in() {
    if (notice_.topic != Topic::Account) return false;
    if (!difference_.a)
      notice_.sentence += " In Windows a vendor's plug-in may add that, which only a real job can show.";
    notice_.is_final = true;
    return true;
  }

  // lpadmin writes its choice into the PPD and leaves no sign. But a maker who offers an automatic tray
  // starts with that.
  void blame_whoever_chose_the_tray() {
    const Feature* trays = job_.ppd.find(difference_.subject.key);
    const auto is_automatic = [](const Option& tray) { return lower_case(tray.keyword).starts_with("auto"); };
    if (trays == nullptr || std::ranges::none_of(trays->options, is_automatic)) {
      notice_.sentence += " That is the default in the queue's PPD, which Windows does not use.";
      return;
    }
    notice_.sentence +=
        " That is the queue's default. The printer has an automatic tray too, so an administrator has "
        "probably chosen it.";
    notice_.for_one_job = {Way::JobOption,
                           {{difference_.subject.key,
                             std::string(std::ranges::find_if(trays->options, is_automatic)->keyword)}}};
  }

  // A default would change every job but one that names its own choice.
  void blame_ppd() {
    const auto remedy = option_from(From::Typed) == nullptr ? default_for(difference_) : std::nullopt;
    const bool is_a_matter_of_defaults =
        remedy && (notice_.topic == Topic::Tray || notice_.topic == Topic::Copies);
    if (is_a_matter_of_defaults) {
      if (notice_.topic == Topic::Tray) blame_whoever_chose_the_tray();
      notice_.remedies = {*remedy};
    } else {
      notice_.remedies = {Remedy()};
      if (remedy && notice_.topic != Topic::Paper) notice_.remedies.push_back(*remedy);
    }
    if (option_from(From::Typed) == nullptr) notice_.remedies.push_back({.windows_defaults = true});
  }

  const JobCase& job_;
  const Mismatch& difference_;
  Notice notice_;
};

}  // namespace

Topic causes::topic_of(const Mismatch& difference) {
  const auto& [subject, a, b] = difference;
  if (subject.is_free_text())
    return has_account_value(a) || has_account_value(b) ? Topic::Account : Topic::None;
  if (subject.part == Part::Feature && subject.key == "CustomPageSize")
    return subject.aspect == Aspect::Code ? Topic::Paper : Topic::None;
  // "page size" and "collation" speak for these. Where a block stands, or how it is spelled, shows on no
  // sheet.
  if (subject.aspect != Aspect::Value || is_one_of(subject.key, {"PageSize", "PageRegion", "Collate"}))
    return Topic::None;
  const auto meaning = meaning_of(subject.key);
  return meaning.has(kIdentity) && !a ? Topic::None : meaning.topic;
}

std::vector<Notice> causes::differences(const JobCase& job) {
  std::vector<Notice> notices;
  for (const auto& [topic, difference] : plainest_of(job.differences))
    notices.push_back(Diagnosis(job, topic, *difference).run());
  return notices;
}

std::vector<Notice> notices_between(const std::vector<Mismatch>& differences, const std::string& first,
                                    const std::string& second) {
  std::vector<Notice> notices;
  for (const auto& [topic, difference] : plainest_of(differences)) {
    const auto& [subject, wanted, got] = *difference;
    Remedy cure = default_for(*difference).value_or(Remedy{Way::Like});
    if (subject.is(Part::Setting, "copies")) cure = {Way::JobOption, {{"copies", wanted.value_or("1")}}};
    if (subject.is(Part::Setting, "page order"))
      cure = {Way::JobOption, {{"outputorder", wanted == "ascending" ? "normal" : "reverse"}}};
    if (subject.is(Part::Setting, "page size") && wanted && wanted != "CustomPageSize")
      cure = {Way::JobOption, {{"PageSize", *wanted}}};
    notices.push_back({.topic = topic, .sentence = sentence_of(*difference, first, second), .cure = cure});
  }
  return notices;
}

}  // namespace winppd
