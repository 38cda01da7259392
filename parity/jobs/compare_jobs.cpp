#include "parity/jobs/compare_jobs.hpp"

#include <fmt/core.h>

#include <map>
#include <span>

#include "attrs/prepare/keywords.hpp"
#include "filter/stream/job_control.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

// PJL ignores case and spacing outside quotes.
std::string plain_pjl(std::string_view text) {
  std::string plain;
  bool quoted = false;
  for (const char c : trim(text)) {
    quoted = quoted != (c == '"');
    if (!quoted && c == '=' && plain.ends_with(' ')) plain.pop_back();
    if (quoted || !is_space(c)) {
      plain += quoted ? std::string(1, c) : upper_case({&c, 1});
    } else if (!plain.ends_with(' ') && !plain.ends_with('=')) {
      plain += ' ';
    }
  }
  return plain;
}

// "PJL RESOLUTION" and "600"; "PJL COMMENT" and its text.
std::pair<std::string, std::string> split_pjl(std::string_view line) {
  const auto plain = plain_pjl(line);
  std::string_view rest = plain;
  const std::string language(take_word(rest).substr(1));
  const std::string command(take_word(rest));
  rest = trim(rest);
  const auto equals = rest.find('=');
  if (equals != std::string_view::npos && is_one_of(command, {"SET", "DEFAULT", "ENTER"}))
    return {fmt::format("{} {}{}", language, command == "DEFAULT" ? "DEFAULT " : "", rest.substr(0, equals)),
            std::string(rest.substr(equals + 1))};
  if (const auto joined = command.find('='); joined != std::string::npos)
    return {language + " " + command.substr(0, joined), plain.substr(plain.find('=') + 1)};
  if (command == "COMMENT") rest = trim(line.substr(upper_case(line).find(command) + command.size()));
  return {std::string(trim(language + " " + command)), rest.empty() ? "sent" : std::string(rest)};
}

std::string plain_code(std::string_view code) {
  std::vector<std::string_view> lines;
  for (const auto line : lines_of(code)) {
    if (!trim(line).empty()) lines.push_back(trim(line));
  }
  return join(lines, "\n");
}

// The two systems label manual feed and a custom size differently.
Key feature_key(const Piece& piece) {
  if (piece.name == "CustomPageSize") return {piece.name, "True"};
  return piece.name == "ManualFeed" ? as_windows_names({piece.name, piece.value})
                                    : Key{piece.name, piece.value};
}

std::string comparable_code(const Piece& piece) {
  return piece.name == "CustomPageSize" ? join(words(piece.code), " ") : plain_code(piece.code);
}

// A job as values by subject, and as the order of its wrapper and of its features.
class Facts {
 public:
  Facts(const DeviceControl& job, Identity identity, std::vector<std::string> names)
      : is_predicted(job.is_windows_prediction), identity_(identity), names_(std::move(names)) {
    const auto last_feature = std::ranges::find_if(
        job.pieces.rbegin(), job.pieces.rend(),
        [](const Piece& piece) { return piece.part == Part::Feature && piece.place == Place::Setup; });
    const Piece* previous = nullptr;
    const auto user = user_of(job);
    for (const auto& piece : job.pieces) {
      const bool is_line = piece.part == Part::Pjl || piece.part == Part::Ticket || piece.part == Part::Code;
      identity_ = is_line && has_shared_login(piece.value, user) ? Identity::Compare : identity;
      auto subject = subject_of(piece, identity_);
      if (!subject) continue;
      // An aligned PPD has Windows' Ctrl-D in *JCLEnd, so a prediction from it has two.
      const bool counts_once = piece.name == "UEL" || (is_predicted && piece.name == "Ctrl-D");
      const bool repeats_exit = counts_once && previous != nullptr && previous->name == piece.name &&
                                previous->place == piece.place;
      previous = &piece;
      if (subject->is(Part::Code, "setup") && last_feature != job.pieces.rend() && &piece > &*last_feature)
        subject->when = Subject::When::AfterFeatures;
      if (!repeats_exit) add(*subject, piece);
    }
    for (const auto& size : job.page_sizes()) values[setting_called("page size")].push_back(size);
  }

  bool is_predicted;
  std::map<Subject, std::vector<std::string>> values;
  /// These count only where both jobs have the subject, as its absence is named already.
  std::map<Subject, std::vector<std::string>> details;
  std::vector<Subject> subjects, wrapper;
  std::vector<const Piece*> features;
  std::set<Subject> with_code;  ///< The features that have any.

 private:
  [[nodiscard]] std::string shown(std::string_view text) const {
    return identity_ == Identity::Compare ? std::string(text) : without_identity(text, names_);
  }

  void add(const Subject& subject, const Piece& piece) {
    auto& list = values[subject];
    if (list.empty()) subjects.push_back(subject);
    if (piece.place == Place::Before || piece.place == Place::After) wrapper.push_back(subject);
    const auto page = piece.place == Place::Page ? fmt::format(" (page {})", piece.page) : "";
    if (piece.part == Part::Pjl) {
      list.push_back(split_pjl(shown(piece.value)).second);
    } else if (piece.part == Part::Patch) {
      // CUPS joins all patches as one.
      list = {join(words((list.empty() ? "" : list.front() + " ") + piece.code), " ")};
      details[{Part::Patch, "", Aspect::Place}] = {piece.place == Place::Header ? "before the prolog"
                                                                                : "in the prolog"};
    } else if (piece.part == Part::Feature) {
      list.push_back(std::string(feature_key(piece).option) + page);
      if (!trim(piece.code).empty()) with_code.insert(subject);
      if (piece.place != Place::Page)
        details[{Part::Feature, subject.key, Aspect::Place}] = {std::string(place_name(piece.place))};
      if (auto& code =
              details[{Part::Feature, subject.key, Aspect::Code, std::string(feature_key(piece).option)}];
          code.empty() || code.back() != shown(comparable_code(piece)))
        code.push_back(shown(comparable_code(piece)));
      if (list.size() == 1) features.push_back(&piece);
    } else {
      const auto value =
          piece.part == Part::Setting || piece.part == Part::Identity ? piece.value : shown(piece.value);
      list.push_back((piece.part == Part::Control ? "sent" : value) + page +
                     (piece.code.empty() ? "" : ": " + shown(plain_code(piece.code))));
    }
  }

  Identity identity_;  ///< For the piece at hand.
  std::vector<std::string> names_;
};

// Of many lines, only the stretch that differs is shown.
void compare_lists(const Subject& subject, std::span<const std::string> a, std::span<const std::string> b,
                   std::vector<Mismatch>& found) {
  if (std::ranges::equal(a, b)) return;
  const bool is_text = subject.is_free_text();
  for (; is_text && !a.empty() && !b.empty() && a.front() == b.front(); b = b.subspan(1)) a = a.subspan(1);
  for (; is_text && !a.empty() && !b.empty() && a.back() == b.back(); b = b.first(b.size() - 1))
    a = a.first(a.size() - 1);
  const auto side = [&](std::span<const std::string> values) {
    return values.empty() ? std::nullopt : std::optional(join(values, is_text ? "\n" : ", "));
  };
  found.push_back({subject, side(a), side(b)});
}

// Beside a prediction, a feature with no code may come anywhere.
void compare_feature_order(const Facts& a, const Facts& b, std::vector<Mismatch>& found) {
  const auto names_of = [&](const std::vector<const Piece*>& features) {
    std::vector<std::string_view> names;
    for (const Piece* feature : features) {
      if (!a.is_predicted || !trim(feature->code).empty()) names.push_back(feature_key(*feature).keyword);
    }
    return names;
  };
  compare_order("feature", names_of(a.features), names_of(b.features), found);
}

// Which of the wrapper's lines come first, unless a line that one job lacks or repeats says it all.
void compare_wrapper_order(const Facts& a, const Facts& b, std::vector<Mismatch>& found) {
  const auto shared = [&](const Facts& facts) {
    std::vector<std::string> names;
    for (const auto& subject : facts.wrapper) {
      if (a.values.contains(subject) && b.values.contains(subject) &&
          a.values.at(subject).size() == b.values.at(subject).size())
        names.push_back(subject.text());
    }
    return join(names, ", ");
  };
  if (shared(a) != shared(b))
    found.push_back({{Part::Setting, "job control", Aspect::Order}, shared(a), shared(b)});
}

std::vector<Mismatch> compare_facts(const Facts& a, const Facts& b) {
  std::vector<Mismatch> found;
  std::set<Subject> seen;
  const auto values = [](const Facts& facts, const Subject& subject) {
    const auto list = facts.values.find(subject);
    return list == facts.values.end() ? std::span<const std::string>() : list->second;
  };
  const std::vector<Subject> derived{setting_called("page size")};
  for (const auto* subjects : {&a.subjects, &b.subjects, &derived}) {
    for (const auto& subject : *subjects) {
      // A block with no code that only one side has tells the printer nothing.
      const bool is_idle = a.is_predicted && subject.part == Part::Feature &&
                           !a.with_code.contains(subject) && !b.with_code.contains(subject) &&
                           values(a, subject).empty() != values(b, subject).empty();
      if (seen.insert(subject).second && !is_idle)
        compare_lists(subject, values(a, subject), values(b, subject), found);
    }
  }
  const auto before_details = std::ssize(found);
  for (const auto& [subject, detail] : a.details) {
    if (b.details.contains(subject)) compare_lists(subject, detail, b.details.at(subject), found);
  }
  std::ranges::sort(found.begin() + before_details, found.end(), {},
                    [](const Mismatch& one) { return one.subject.text(); });
  compare_wrapper_order(a, b, found);
  compare_feature_order(a, b, found);
  return found;
}

DeviceControl only_pjl(DeviceControl job) {
  std::erase_if(job.pieces, [](const Piece& piece) {
    return piece.part != Part::Pjl || !language_entered(piece.value).empty();
  });
  job.is_postscript = true;
  return job;
}

}  // namespace

std::optional<Subject> subject_of(const Piece& piece, Identity identity) {
  Subject subject{piece.part, piece.name};
  if (piece.part == Part::Identity && identity == Identity::SetAside) return std::nullopt;
  if (piece.part == Part::Pjl) {
    if (identity == Identity::SetAside && without_identity(piece.value).empty()) return std::nullopt;
    subject.key = split_pjl(piece.value).first;
  }
  if (piece.part == Part::Ticket || piece.part == Part::Patch) subject.key = part_name(piece.part);
  if (piece.part == Part::Feature) subject.key = feature_key(piece).keyword;
  if (piece.part == Part::Code) subject.key = place_name(piece.place);
  if (piece.place == Place::After && piece.part <= Part::Ticket && subject.key != "PJL EOJ")
    subject.when = Subject::When::AfterJob;
  return subject;
}

std::string comparable_line(const Piece& piece) {
  const auto line = without_identity(piece.value);
  return piece.part == Part::Pjl ? plain_pjl(line) : line;
}

std::vector<Mismatch> compare_jobs(const DeviceControl& a, const DeviceControl& b, Identity identity) {
  if (!a.is_postscript || !b.is_postscript) return compare_jobs(only_pjl(a), only_pjl(b), identity);
  auto found = compare_facts(Facts(a, identity, {}), Facts(b, identity, {}));
  if (found.empty() || identity == Identity::Compare) return found;
  // What differs only where each job repeats its own title or user is set aside too.
  std::set<Subject> remaining;
  for (auto& mismatch : compare_facts(Facts(a, identity, names_in(a)), Facts(b, identity, names_in(b))))
    remaining.insert(std::move(mismatch.subject));
  std::erase_if(found, [&](const Mismatch& mismatch) { return !remaining.contains(mismatch.subject); });
  return found;
}

std::vector<Mismatch> compare_streams(const std::vector<DeviceControl>& a,
                                      const std::vector<DeviceControl>& b, Identity identity) {
  std::vector<Mismatch> found;
  if (a.size() != b.size())
    found.push_back({setting_called("jobs"), std::to_string(a.size()), std::to_string(b.size())});
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    for (auto& mismatch : compare_jobs(a[i], b[i], identity)) {
      mismatch.subject.job = i + 1;
      found.push_back(std::move(mismatch));
    }
  }
  return found;
}

std::set<std::string> idle_features(const DeviceControl& a, const DeviceControl& b) {
  std::map<std::string, bool> has_code;
  for (const auto* job : {&a, &b}) {
    for (const auto& piece : job->pieces) {
      if (piece.part == Part::Feature)
        has_code[std::string(feature_key(piece).keyword)] |= !trim(piece.code).empty();
    }
  }
  std::set<std::string> idle;
  for (const auto& [subject, has_any] : has_code) {
    if (!has_any) idle.insert(subject);
  }
  return idle;
}

std::vector<Mismatch> without_features(std::vector<Mismatch> mismatches,
                                       const std::set<std::string>& features) {
  std::erase_if(mismatches, [&](const Mismatch& mismatch) {
    return mismatch.subject.part == Part::Feature && features.contains(mismatch.subject.key);
  });
  return mismatches;
}

bool is_about_document(const Subject& subject) {
  return subject.part == Part::Setting &&
         is_one_of(subject.key, {"pages", "bounding box", "target device", "page orientation"});
}

std::vector<Mismatch> without_document(std::vector<Mismatch> mismatches) {
  std::erase_if(mismatches, [](const Mismatch& mismatch) { return is_about_document(mismatch.subject); });
  return mismatches;
}

}  // namespace winppd
