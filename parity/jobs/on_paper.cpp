#include "parity/jobs/on_paper.hpp"

#include <charconv>
#include <set>
#include <tuple>

#include "filter/text/vocabulary.hpp"
#include "parity/jobs/line_values.hpp"
#include "parity/jobs/page_list.hpp"

namespace winppd {
namespace {

int number_in(std::string_view text) {
  int number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

bool is_automatic_tray(const Piece& piece) {
  const auto choice = lower_case(piece.value);
  if (piece.name == "ManualFeed") return choice == "false";
  return meaning_of(piece.name).topic == Topic::Tray &&
         (choice.starts_with("auto") || is_one_of(choice, {"default", "printerdefault"}) ||
          trim(piece.code).empty());
}

bool asks_for_one_copy(const Piece& piece) {
  const auto values = values_in(piece.value);
  return values.size() == 1 && meaning_of(values.front().key).topic == Topic::Copies &&
         values.front().raw == "1";
}

// As in `/usrcode(1001)def`.
std::vector<std::string_view> codes_defined_in(std::string_view code) {
  std::vector<std::string_view> codes;
  for (const auto line : lines_of(code)) {
    for (const auto& value : values_in(line)) {
      const auto privacy = meaning_of(value.key).privacy;
      if (line.starts_with('/' + std::string(value.key)) && !value.raw.empty() &&
          (privacy == Privacy::Account || privacy == Privacy::Secret))
        codes.push_back(value.raw);
    }
  }
  return codes;
}

// Foomatic writes it with a first line of its own, before that of the PostScript.
void drop_empty_prologue(DeviceControl& job) {
  const auto end = std::ranges::find_if(job.pieces, [](const Piece& piece) {
    return piece.part == Part::Ticket && piece.place != Place::Before &&
           piece.value.ends_with("%!PS-Adobe-3.0");
  });
  const auto start =
      std::ranges::find_if(job.pieces, [](const Piece& piece) { return piece.place != Place::Before; });
  const auto defines_a_code = [](const Piece& piece) { return !codes_defined_in(piece.value).empty(); };
  if (end != job.pieces.end() && std::none_of(start, end, defines_a_code)) job.pieces.erase(start, end + 1);
}

}  // namespace

void drop_what_tells_nothing(DeviceControl& windows, DeviceControl& cups) {
  drop_empty_prologue(cups);
  std::set<std::tuple<std::string, std::string, std::size_t>> seen;
  std::erase_if(cups.pieces, [&](const Piece& piece) {
    if (piece.part == Part::Pjl)
      return asks_for_one_copy(piece) && std::ranges::count(windows.pieces, piece.value, &Piece::value) == 0;
    return piece.part == Part::Feature &&
           (!seen.emplace(piece.name, piece.value, piece.page).second ||
            (windows.find(Part::Feature, piece.name) == nullptr && is_automatic_tray(piece)));
  });
  const auto has = [](const DeviceControl& job, std::string_view name) {
    return job.find(Part::Feature, name) != nullptr;
  };
  if (windows.page_sizes() != cups.page_sizes() || has(windows, "PageRegion") == has(cups, "PageRegion"))
    return;
  for (auto* job : {&windows, &cups})
    std::erase_if(job->pieces, [](const Piece& piece) {
      return is_one_of(piece.name, {"PageSize", "PageRegion"});
    });
}

// A code counts only if it is one of the PPD's own choices, or the user's name.
bool repeats_features(const Mismatch& difference, const DeviceControl& windows, std::string_view user) {
  if (difference.a || !difference.b) return false;
  const auto is_chosen = [&](std::string_view value) {
    return value == user || std::ranges::any_of(windows.pieces, [&](const Piece& piece) {
             return piece.part == Part::Feature && piece.value == value;
           });
  };
  if (difference.subject.part == Part::Pjl)
    return meaning_of(difference.subject.key).topic != Topic::Account ||
           is_chosen(replace_all(*difference.b, "\"", ""));
  const auto codes = codes_defined_in(*difference.b);
  return difference.subject.is_free_text() && !codes.empty() && std::ranges::all_of(codes, is_chosen);
}

std::vector<int> labelled_pages(const DeviceControl& job) {
  auto order = job.setting("page order");
  if (order == "ascending") order = "1-" + job.setting("pages");
  std::vector<int> pages;
  for (const auto run : words(order)) {
    const int first = number_in(run);
    const int last = contains(run, "-") ? number_in(run.substr(run.find('-') + 1)) : first;
    for (int i = 0; first > 0 && last > 0 && i <= std::abs(last - first); ++i)
      pages.push_back(first < last ? first + i : first - i);
  }
  return pages;
}

std::string order_text(const std::vector<int>& pages) {
  PageList list;
  for (const int page : pages) list.add(std::to_string(page));
  return list.order();
}

void set_setting(DeviceControl& job, std::string_view name, std::string value) {
  const auto is_it = [&](const Piece& piece) { return piece.part == Part::Setting && piece.name == name; };
  if (const auto found = std::ranges::find_if(job.pieces, is_it); found != job.pieces.end()) {
    found->value = std::move(value);
  } else {
    job.pieces.insert(std::ranges::find(job.pieces, Place::After, &Piece::place),
                      {Part::Setting, Place::Trailer, std::string(name), std::move(value)});
  }
}

DeviceControl on_paper(const std::vector<DeviceControl>& jobs, const std::vector<int>& pages) {
  DeviceControl job = jobs.front();
  std::vector<int> once;
  std::set<int> seen;
  std::ranges::copy_if(pages, std::back_inserter(once), [&](int page) { return seen.insert(page).second; });
  const auto repeats =
      once.empty() ? jobs.size() : static_cast<std::size_t>(std::ranges::count(pages, pages.front()));
  if (repeats > 1) {
    set_setting(
        job, "copies",
        std::to_string(repeats * static_cast<std::size_t>(std::max(number_in(job.setting("copies")), 1))));
    set_setting(job, "collation", once.size() > 1 && pages[0] == pages[1] ? "uncollated" : "collated");
  }
  if (once.size() > 1 && std::ranges::is_sorted(once, std::greater())) {
    set_setting(job, "page order", "descending");
  } else {
    set_setting(job, "page order", std::ranges::is_sorted(once) ? "ascending" : order_text(once));
  }
  return job;
}

}  // namespace winppd
