#include "parity/jobs/on_paper.hpp"

#include <charconv>
#include <set>

#include "parity/jobs/page_list.hpp"

namespace winppd {
namespace {

int number_in(std::string_view text) {
  int number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

}  // namespace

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
