#include <fmt/core.h>

#include <span>

#include "attrs/base/decimal.hpp"
#include "parity/notices/causes.hpp"

namespace winppd::causes {
namespace {

// In points, however it is turned.
struct Sheet {
  Sheet(double a, double b) : short_side(std::min(a, b)), long_side(std::max(a, b)) {}

  [[nodiscard]] bool fits_on(const Sheet& other) const {
    constexpr double kTolerance = 4;
    return short_side <= other.short_side + kTolerance && long_side <= other.long_side + kTolerance;
  }
  bool operator==(const Sheet& other) const { return fits_on(other) && other.fits_on(*this); }

  double short_side, long_side;
};

std::optional<std::string> paper_for(const Model& ppd, const Sheet& sheet) {
  for (const auto& size : ppd.reading().library().page_sizes()) {
    if (Sheet(size.width, size.length) == sheet && size.name != "Custom") return std::string(size.name);
  }
  return std::nullopt;
}

std::string names_of(const Model& ppd, const std::vector<Sheet>& sheets) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> names;
  for (const auto& sheet : std::span(sheets).first(std::min(sheets.size(), kMostNamed)))
    names.push_back(
        paper_for(ppd, sheet).value_or(fmt::format("{:.0f} x {:.0f} pt", sheet.short_side, sheet.long_side)));
  return join(names, " and ") + (sheets.size() > kMostNamed ? " and more" : "");
}

void add_once(std::vector<Sheet>& sheets, const Sheet& sheet) {
  if (std::find(sheets.begin(), sheets.end(), sheet) == sheets.end()) sheets.push_back(sheet);
}

// The boxes of a redrawn job that start at the corner are its sheets.
std::vector<Sheet> sheets_of(const DeviceControl& job) {
  std::vector<Sheet> sheets;
  const auto boxes = replace_all(job.setting("bounding box"), ",", "\n");
  for (const auto box : lines_of(boxes)) {
    const auto edges = parse_numbers(box, 4);
    if (!edges.empty() && edges[0].truncated() == 0 && edges[1].truncated() == 0)
      add_once(sheets, {edges[2].approximate(), edges[3].approximate()});
  }
  return sheets;
}

std::optional<Notice> fitting_of(const JobCase& job) {
  std::vector<Sheet> pages;
  for (const auto& [width, height] : job.document.sizes) add_once(pages, {width, height});
  const auto sheets = sheets_of(job.sent);
  if (pages.empty() || sheets.size() != 1 || !job.sent.setting("pages per sheet").empty())
    return std::nullopt;
  auto large = pages;
  std::erase_if(large, [&](const Sheet& page) { return page.fits_on(sheets.front()); });
  const auto* scaling = job.options.find("print-scaling");
  const std::string_view verb = scaling != nullptr && scaling->value == "none" ? "cuts" : "shrinks";
  const auto paper = names_of(job.ppd, sheets);
  if (pages.size() > 1) {
    // Only pdftopdf fits pages, and a PDF of this type passes it by.
    return Notice{
        Topic::Paper,
        fmt::format("CUPS puts the document's {} pages all on {}{}. Keeping their sizes gives up page ranges "
                    "and number-up.",
                    names_of(job.ppd, pages), paper,
                    large.empty() ? "" : fmt::format(", and {} {}", verb, names_of(job.ppd, large))),
        {{Remedy::Way::JobOption, {{"document-format", "application/vnd.cups-pdf"}}}}};
  }
  if (large.empty()) return std::nullopt;
  Notice notice{Topic::Paper,
                fmt::format("CUPS {} the document's {} pages to {}.", verb, names_of(job.ppd, large), paper)};
  if (const auto own = paper_for(job.ppd, large.front()))
    notice.remedies = {
        {Remedy::Way::JobOption, {{job.options.is_typed("PageSize") ? "PageSize" : "media", *own}}}};
  return notice;
}

bool is_two_sided(const DeviceControl& job) {
  return std::ranges::any_of(job.pieces, [](const Piece& piece) {
    return piece.part == Part::Feature && meaning_of(piece.name).has(kSidesSwitch) && !is_off(piece.value);
  });
}

// Where the setup names no size, each page that Ghostscript draws asks for its own. The reader keeps a page's
// code only where it changes.
bool sets_paper_on_each_page(const DeviceControl& job) {
  const auto is_of_paper = [](const Piece& piece) {
    return piece.page == 1 &&
           (is_one_of(piece.name, {"PageSize", "PageRegion"}) || contains(piece.value, "/PageSize"));
  };
  const bool is_repeated =
      std::ranges::any_of(job.pieces, is_of_paper) &&
      std::ranges::none_of(job.pieces, [](const Piece& piece) { return piece.page > 1; });
  return is_repeated || (job.sizes_each_page && job.page_sizes().empty());
}

// Code outside a feature's block is not replaced by pstops, and runs after the job's options.
std::optional<Notice> overruled_sides(const JobCase& job) {
  if (!job.document.control || job.sent.is_redrawn) return std::nullopt;
  const auto is_of_sides = [](const TrialOption& option) {
    return meaning_of(option.name).topic == Topic::Sides;
  };
  const auto asked = std::ranges::find_if(job.options.all(), is_of_sides);
  for (const auto& piece : job.document.control->pieces) {
    if (asked == job.options.all().end() || piece.part != Part::Code || !contains(piece.value, "/Duplex"))
      continue;
    const auto code = join(words(piece.value), " ");
    std::string_view own = contains(code, "/Tumble true") ? "two-sided-short-edge DuplexTumble"
                                                          : "two-sided-long-edge DuplexNoTumble";
    if (!contains(code, "/Duplex true")) own = "one-sided None";
    if (std::ranges::count(words(own), asked->value) == 0)
      return Notice{
          .topic = Topic::Sides,
          .sentence = fmt::format(
              "The document's own code asks for {}, which overrules {}={}. No default can cure this.",
              first_word(own), asked->name, asked->value),
          .is_final = true};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Notice> document_pages(const JobCase& job) {
  if (!job.document.is_the_users) return {};
  if (auto notice = overruled_sides(job)) return {std::move(*notice)};
  if (auto notice = fitting_of(job)) return {std::move(*notice)};
  if (job.document.pages < 2 || !is_two_sided(job.sent) || !sets_paper_on_each_page(job.sent)) return {};
  return {{Topic::Paper,
           "CUPS sets the paper again on each page, and some printers then start a new sheet in place of the "
           "back.",
           {Remedy(), {Remedy::Way::JobOption, {{"pdftops-renderer", "pdftops"}}}}}};
}

}  // namespace winppd::causes
