#include <fmt/core.h>

#include <utility>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/stream/dsc.hpp"
#include "filter/stream/job_control.hpp"
#include "parity/align/carried_code.hpp"
#include "parity/align/steps.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/predict.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

constexpr std::string_view kWhyIdentity = "it holds the job's name, user or date";
constexpr std::size_t kMostTaken = 65'536;

bool has_word(std::string_view text, std::string_view word) {
  const auto is_inside = [&](std::size_t at) {
    return at < text.size() && (is_letter(text[at]) || is_digit(text[at]));
  };
  for (auto at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if (!is_inside(at - 1) && !is_inside(at + word.size())) return true;
  }
  return false;
}

bool is_command(const Piece& piece, std::string_view command) {
  const auto parts = words(piece.value);
  return piece.part == Part::Pjl && parts.size() > 1 && equal_ignoring_case(parts[1], command);
}

// Adds to the PPD what the job has and CUPS would not send.
class Taker {
 public:
  Taker(Round& round, const Example& example)
      : round_(round),
        example_(example),
        names_(names_in(example.job)),
        cups_(predict_cups(round.model.reading().library(), {})) {
    for (const auto& piece : cups_.pieces)
      unmatched_.emplace(piece.place == Place::After, comparable_line(piece));
  }

  void run() {
    take_start();
    take_end();
    take_code();
  }

 private:
  bool is_sent_already(const Piece& piece) {
    const auto found = unmatched_.find({piece.place == Place::After, comparable_line(piece)});
    if (found == unmatched_.end()) return false;
    unmatched_.erase(found);
    return true;
  }

  void leave(std::string_view text, std::string_view why) {
    round_.not_taken.push_back({std::string(text), std::string(why)});
  }

  // Notes what it decides. `text` has lost the identity that could be cut out of it.
  bool may_take(std::string_view text) {
    const auto names_job = [&](const std::string& name) { return name.size() > 2 && has_word(text, name); };
    if (std::ranges::any_of(names_, names_job)) {
      leave(text, kWhyIdentity);
    } else if (!example_.keep_secrets && mask_secrets(text) != text) {
      leave(text, kWhySecret);
    } else if ((taken_bytes_ += text.size()) > kMostTaken) {
      leave(text, "no more than 64 KiB is taken from a job");
    } else {
      round_.draft.note(nullptr, "like", "took " + abbreviate(guess_utf8(mask_if_long(text)), 300),
                        Basis::Observed);
      if (mask_secrets(text) != text)
        round_.warn(nullptr, "secret-kept",
                    "the PPD now holds a PIN or a password, and any client can read a queue's PPD");
      return true;
    }
    return false;
  }

  // Cutting a text short could part a secret from its key.
  static std::string mask_if_long(std::string_view text) {
    return text.size() > 300 ? mask_secrets(text) : std::string(text);
  }

  // A line of PJL or of a ticket, with its line end; or nothing.
  std::string take_line(const Piece& piece) {
    const auto plain = without_identity(piece.value, names_);
    const auto subject = subject_of(piece, Identity::Compare);
    const bool keeps_its_place = is_command(piece, "JOB") || is_command(piece, "EOJ");
    if (plain != piece.value && !keeps_its_place) {
      if (subject != "PJL") leave(piece.value, kWhyIdentity);
    } else if (is_one_of(subject, {"PJL COPIES", "PJL QTY"})) {
      leave(plain, "every job has its own number of copies");
    } else if (std::ranges::any_of(plain, [](char c) { return is_control(c) && c != '\t'; })) {
      leave(plain, "it holds control characters");
    } else if (may_take(plain)) {
      if (is_one_of(subject, {"PJL HOLD", "PJL JOBHOLD"}) && !contains(upper_case(plain), "OFF"))
        round_.warn(nullptr, "holds-jobs",
                    "the printer will now hold every job of this queue until it is released at its panel");
      return plain + '\n';
    }
    return {};
  }

  void write_wrapper(const char* keyword, const std::string& bytes) {
    if (!round_.model.fact(keyword) || bytes != wrapper_text(round_.model, keyword))
      round_.edits.set({keyword}, checks::hex_text(bytes), Quotes::With);
  }

  // CUPS rewrites the JOB line of a *JCLBegin, unless a second UEL stands before it.
  void take_job_line(const Piece& piece, std::string& begin) {
    const auto line = take_line(piece);
    const auto start = upper_case(begin).find("@PJL JOB");
    if (line.empty()) return;
    if (start == std::string::npos) {
      begin += line;
    } else {
      begin.replace(start, std::min(begin.find('\n', start), begin.size() - 1) + 1 - start, line);
    }
    if (words(line).size() > 2 && begin.starts_with(std::string(kUniversalExit) + '@'))
      begin.insert(0, kUniversalExit);
  }

  // New lines go last before the switch to PostScript, since a JOB line resets what was set before it.
  void take_start() {
    const auto old_begin = wrapper_text(round_.model, "JCLBegin");
    const auto old_switch = wrapper_text(round_.model, "JCLToPSInterpreter");
    auto begin = old_begin;
    std::string before_switch;
    std::string after_switch;
    std::string comments;
    bool switched = false;
    for (const auto& piece : example_.job.pieces) {
      const bool is_switch = is_command(piece, "ENTER");
      switched = switched || is_switch;
      if (piece.place > Place::Header || (piece.part != Part::Pjl && piece.part != Part::Ticket) ||
          (is_switch && contains(upper_case(old_begin + old_switch), "ENTER")) ||
          (!comparable_line(piece).empty() && is_sent_already(piece)))
        continue;
      if (piece.part == Part::Pjl && begin.empty() && !comparable_line(piece).empty()) begin = kUniversalExit;
      if (is_command(piece, "JOB")) {
        take_job_line(piece, begin);
      } else if (is_switch && !language_entered(piece.value).starts_with("postscript")) {
        leave(piece.value, "the queue sends PostScript");
      } else if (piece.place == Place::Header) {
        comments += take_line(piece);
      } else {
        (switched && piece.part == Part::Ticket ? after_switch : before_switch) += take_line(piece);
      }
    }
    // pstops writes the header itself, so a ticket there needs a first line of its own.
    if (!comments.empty())
      after_switch += (contains(old_switch, "%!PS") ? "" : "%!PS-Adobe-3.0\n") + comments;
    if (begin == old_begin && before_switch.empty() && after_switch.empty()) return;
    write_wrapper("JCLBegin", begin);
    write_wrapper("JCLToPSInterpreter", before_switch + old_switch + after_switch);
  }

  // The job's end replaces the PPD's if it has a line more, or the PPD has none.
  void take_end() {
    std::string end;
    bool has_more = false;
    for (const auto& piece : example_.job.pieces) {
      if (piece.place != Place::After) continue;
      if (piece.part == Part::Control) {
        end += piece.name == "UEL" ? kUniversalExit : "";
        end += piece.name == "Ctrl-D" ? "\x04" : "";
        has_more = has_more || (piece.name == "UEL" && !round_.model.fact("JCLEnd"));
      } else if (!comparable_line(piece).empty() && is_sent_already(piece)) {
        end += without_identity(piece.value) + '\n';
      } else if (const auto line = take_line(piece); !line.empty()) {
        end += line;
        has_more = true;
      }
    }
    if (has_more) write_wrapper("JCLEnd", end);
  }

  std::string take_statement(const CarriedCode& statement, const std::string& lines) {
    const auto text = statement.text();
    if (!text) leave(lines, "a PPD cannot hold it, or it could damage other jobs");
    return text && may_take(*text) ? *text + '\n' : "";
  }

  // A block that the PPD lacks comes from a plug-in. It keeps its comments, but becomes no keyword.
  std::string take_block(const Piece& feature) {
    const auto name = name_of({feature.name, feature.value});
    const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || contains("* ._-", {&c, 1}); };
    if (!std::ranges::all_of(name, is_plain) || name.size() > 100) return {};
    if (!example_.keep_secrets && mask_secrets(feature.name, feature.value) != feature.value) {
      leave(name_of({feature.name}), kWhySecret);
      return {};
    }
    CarriedCode code;
    const auto plain = without_identity(feature.code, names_);
    for (const auto line : lines_of(plain)) code.add_line(line);
    const auto text = trim(plain).empty() ? "" : take_statement(code, plain);
    return text.empty() ? "" : fmt::format("%%BeginFeature: {}\n{}%%EndFeature\n", name, text);
  }

  void take_code() {
    std::map<std::string, std::string> carriers;
    std::string section = "DocumentSetup";
    CarriedCode statement;
    std::string lines;
    for (const auto& piece : example_.job.pieces) {
      if (piece.place != Place::Prolog && piece.place != Place::Setup) continue;
      auto& carrier = carriers[piece.place == Place::Prolog ? "Prolog" : section];
      if (piece.part == Part::Feature) {
        const bool is_known = round_.model.document().first({piece.name, piece.value}) != nullptr ||
                              round_.model.find(piece.name) != nullptr ||
                              cups_.find(Part::Feature, piece.name) != nullptr;
        if (!is_known) carrier += take_block(piece);
        if (is_known && piece.place == Place::Setup) section = "AnySetup";
      }
      if ((piece.part != Part::Code && piece.part != Part::Ticket) ||
          (lines.empty() && is_sent_already(piece)))
        continue;
      const auto line = without_identity(piece.value, names_);
      statement.add_line(line);
      lines += line + '\n';
      if (statement.is_complete())
        carrier += take_statement(std::exchange(statement, {}), std::exchange(lines, {}));
    }
    if (!lines.empty()) leave(lines, "it does not end");
    for (const auto& [name, code] : carriers) {
      if (!code.empty()) add_carrier(name, code);
    }
  }

  // As an installable option with one choice, it stays out of print dialogs and cannot be turned off.
  void add_carrier(const std::string& section, const std::string& code) {
    std::int64_t order = section == "AnySetup" ? 1 : 0;
    for (const auto& [target, other] : round_.model.document().orders)
      order = section == "AnySetup" ? std::max(order, other.value.truncated() + 1)
                                    : std::min(order, other.value.truncated() - 1);
    std::string keyword;
    for (int number = 1; keyword.empty() || round_.model.find(keyword) != nullptr; ++number)
      keyword = fmt::format("{}{}{}", kCarrierFeature, section, number);
    const auto starred = name_of({keyword});
    auto& edits = round_.edits;
    edits.append({.keyword = "OpenGroup", .value = "InstallableOptions"});
    edits.append({.keyword = "OpenUI",
                  .option = starred,
                  .translation = "Code from a Windows job",
                  .value = "PickOne"});
    edits.append({.keyword = "OrderDependency", .value = fmt::format("{} {} {}", order, section, starred)});
    edits.append({.keyword = "Default" + keyword, .value = "Sent"});
    edits.append({.keyword = keyword, .option = "Sent", .value = '\n' + code, .quoted = true});
    edits.append({.keyword = "CloseUI", .value = starred});
    edits.append({.keyword = "CloseGroup", .value = "InstallableOptions"});
  }

  Round& round_;
  const Example& example_;
  std::vector<std::string> names_;
  DeviceControl cups_;
  std::multiset<std::pair<bool, std::string>>
      unmatched_;  ///< CUPS's lines, and whether each comes after the job.
  std::size_t taken_bytes_ = 0;
};

}  // namespace

void take_control(Round& round, const Example& example) { Taker(round, example).run(); }

}  // namespace winppd
