// The forms that Windows has built in. A page size with one of these names stands for that form, whatever its
// own size.
#pragma once

#include <optional>
#include <string_view>

#include "winppd/value.hpp"

namespace winppd {

/// The name matches in any case.
std::optional<Size> built_in_form(std::string_view name);

}  // namespace winppd
