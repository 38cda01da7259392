// Filters ask the backend about the printer, and wait for each answer before they send more.
#pragma once

namespace winppd {

/// Copies `input` to `output`, and meanwhile answers as a printer that is online and cannot talk back.
void copy_and_answer(int input, int output);

}  // namespace winppd
