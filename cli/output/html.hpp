// What the HTML pages share.
#pragma once

#include <string>
#include <string_view>

namespace winppd::cli {

std::string escaped(std::string_view text);

/// Up to the end of the common style. The page may load nothing.
std::string html_head(std::string_view title);

}  // namespace winppd::cli
