// A PPD's choices by name, and what each sends to the printer.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

/// Ignoring case, as CUPS does.
std::optional<Choice> choice_called(const Model& ppd, std::string_view feature, std::string_view option);
/// Those in a value such as "*Staple 1PLU *OutputBin Upper".
std::vector<Choice> choices_in(const Model& ppd, std::string_view value);

/// Whole lines, with a template's placeholders for what Foomatic would fill in. Throws std::runtime_error.
std::string code_sent_for(const Model& ppd, Choice choice);

}  // namespace winppd
