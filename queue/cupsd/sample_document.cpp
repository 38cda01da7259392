#include "queue/cupsd/sample_document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// pdftopdf renumbers the pages. A mitre limit passes Ghostscript and Poppler unchanged, at any scale and in
// grey.
constexpr int kMarkOfPageZero = 20'000;

}  // namespace

std::string sample_pdf(int pages) {
  std::vector<std::string> objects{"<</Type/Catalog/Pages 2 0 R>>", ""};
  std::string kids;
  for (int page = 1; page <= pages; ++page) {
    const auto marks = fmt::format("{} M 1 0 0 RG 100 100 m 200 100 l 200 200 l S\n", kMarkOfPageZero + page);
    kids += fmt::format("{} 0 R ", objects.size() + 1);
    objects.push_back(
        fmt::format("<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<<>>/Contents {} 0 R>>",
                    objects.size() + 2));
    objects.push_back(fmt::format("<</Length {}>>\nstream\n{}endstream", marks.size(), marks));
  }
  objects[1] = fmt::format("<</Type/Pages/Count {}/Kids[{}]>>", pages, kids);
  std::string file = "%PDF-1.4\n";
  std::string offsets = "0000000000 65535 f \n";
  for (std::size_t i = 0; i < objects.size(); ++i) {
    offsets += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, objects[i]);
  }
  return file + fmt::format("xref\n0 {0}\n{1}trailer\n<</Size {0}/Root 1 0 R>>\nstartxref\n{2}\n%%EOF\n",
                            objects.size() + 1, offsets, file.size());
}

std::string sample_postscript(int pages) {
  auto text = fmt::format("%!PS-Adobe-3.0\n%%Pages: {}\n%%EndComments\n", pages);
  for (int page = 1; page <= pages; ++page) {
    text += fmt::format(
        "%%Page: {0} {0}\n{1} setmiterlimit 1 0 0 setrgbcolor 100 100 moveto 200 100 lineto 200 200 lineto "
        "stroke showpage\n",
        page, kMarkOfPageZero + page);
  }
  return text + "%%Trailer\n%%EOF\n";
}

SampleAsSent read_sample(std::string_view job) {
  SampleAsSent sample;
  job.remove_prefix(std::min(job.find("%%Page:"), job.size()));
  for (std::string_view before, word; !(word = take_word(job)).empty(); before = word) {
    int mark = 0;
    if (is_one_of(word, {"M", "setmiterlimit"}) &&
        std::from_chars(before.begin(), before.end(), mark).ptr == before.end() && mark > kMarkOfPageZero &&
        mark <= kMarkOfPageZero + kMostSamplePages)
      sample.pages.push_back(mark - kMarkOfPageZero);
    // Ghostscript's and Poppler's ways to stroke in a shade that is neither black nor white.
    if ((word == "G" && before.starts_with("0.")) || (word == "SC" && before.starts_with("[0.")))
      sample.is_grey = true;
  }
  return sample;
}

}  // namespace winppd
