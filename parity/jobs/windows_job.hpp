// What Windows' driver takes from a PPD for a job, and in which order. docs/windows-job.md gives the rules.
#pragma once

#include <string>
#include <vector>

#include "attrs/model/attributes.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd {

/// A place in the job for a feature's code, or for that of one option with an order of its own.
struct Slot {
  const Feature* feature;
  const Option* option = nullptr;
  const Order* order = nullptr;
  std::string_view section;  ///< Where it really goes: never AnySetup.
};

/// In the order sent, for all sections together.
std::vector<Slot> slots_in_order(const Model& ppd);

/// The option whose code a job with these choices has there, if any.
const Option* option_sent(const Model& ppd, const Choices& choices, const Slot& slot);

/// Windows sends a wrapper and JCL options only then.
bool speaks_pjl(const Model& ppd);

/// The value of *JCLBegin, *JCLToPSInterpreter or *JCLEnd, decoded.
std::string wrapper_text(const Model& ppd, std::string_view keyword);

/// What Windows sends for one of those three. It has its own where the PPD has none.
std::string windows_wrapper(const Model& ppd, std::string_view keyword);

std::vector<Piece> windows_patches(const Model& ppd);

}  // namespace winppd
