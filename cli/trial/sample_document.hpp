// A PDF whose pages can still be told apart once filters have turned it into PostScript.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace winppd::cli {

inline constexpr int kMostSamplePages = 9999;

std::string sample_pdf(int pages);

/// The sample's pages in the order in which `job` draws them.
std::vector<int> sample_pages_in(std::string_view job);

}  // namespace winppd::cli
