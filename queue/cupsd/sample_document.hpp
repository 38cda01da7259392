// A document whose pages can still be told apart once filters have redrawn them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace winppd {

inline constexpr int kMostSamplePages = 9999;

/// Each page has a red line.
std::string sample_pdf(int pages);
std::string sample_postscript(int pages);

struct SampleAsSent {
  std::vector<int> pages;  ///< In the order in which the job draws them.
  bool is_grey = false;
};
SampleAsSent read_sample(std::string_view job);

}  // namespace winppd
