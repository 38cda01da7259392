// What a choice becomes on its way through Windows' DEVMODE, which holds a form's name and dots per inch, not
// options.
#pragma once

#include <optional>

#include "attrs/model/model.hpp"
#include "winppd/value.hpp"

namespace winppd {

/// A page size with a longer label is lost on the way.
bool fits_a_form_name(std::string_view label);

/// Windows does this before each SetOptions and each job. Answers the form's size if that became a custom
/// size.
std::optional<Size> pass_through_devmode(const Model& ppd, Choices& choices);

}  // namespace winppd
