// Device control and its differences, as text and as JSON.
#pragma once

#include "filter/text/json_writer.hpp"
#include "parity/compare_values.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd::cli {

/// Masks PINs and passwords, unless the user has asked to see them.
struct Secrets {
  bool shown = false;
  std::vector<std::string> known;  ///< Values that are secret under whatever key.

  [[nodiscard]] Secrets with(const std::vector<std::string>& more) const;

  [[nodiscard]] std::string text(std::string_view value) const;
  [[nodiscard]] std::string value(std::string_view name, std::string_view value) const;
  [[nodiscard]] std::vector<Mismatch> in(std::vector<Mismatch> mismatches) const;
  [[nodiscard]] DeviceControl in(DeviceControl job) const;
};

/// "@PJL SET HOLD=ON", "*Duplex None", "copies: 3"
std::string piece_text(const Piece& piece);

/// The members "pjl", "features" and "pieces".
void write_job(JsonWriter& json, const DeviceControl& job);
void write_mismatches(JsonWriter& json, const std::vector<Mismatch>& mismatches, const char* first,
                      const char* second);

/// A row for each, under these two names.
std::string mismatch_table(const std::vector<Mismatch>& mismatches, std::string_view first,
                           std::string_view second);

}  // namespace winppd::cli
