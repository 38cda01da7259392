// Keeps a stream's pieces up to a budget, and a digest of the rest, so that no difference goes unnoticed.
#pragma once

#include <fmt/core.h>

#include "parity/jobs/device_control.hpp"

namespace winppd {

class PieceSink {
 public:
  [[nodiscard]] bool is_full() const { return used_ > kBudget; }

  void add(std::vector<Piece>& pieces, Piece piece) {
    used_ += 2 * sizeof piece + piece.name.size() + piece.value.size() + piece.code.size();
    if (!is_full()) return pieces.push_back(std::move(piece));
    for (const auto* text : {&piece.name, &piece.value, &piece.code}) digest(*text);
  }

  void digest(std::string_view text) {
    digest_ = digest_.value_or(0) * 1'000'003 + std::hash<std::string_view>()(text);
  }

  void finish(DeviceControl& last) const {
    if (digest_)
      last.pieces.push_back(
          {Part::Setting, Place::After, "further data", fmt::format("digest {:016x}", *digest_)});
  }

 private:
  static constexpr std::size_t kBudget = std::size_t{2} << 20U;
  std::size_t used_ = 0;
  std::optional<std::size_t> digest_;
};

}  // namespace winppd
