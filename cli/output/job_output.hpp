// Device control and its differences, as text and as JSON.
#pragma once

#include "filter/text/json_writer.hpp"
#include "parity/jobs/mismatch.hpp"

namespace winppd::cli {

/// "@PJL SET HOLD=ON", "*Duplex None", "copies: 3"
std::string piece_text(const Piece& piece);

/// The members "pjl", "features" and "pieces".
void write_job(JsonWriter& json, const DeviceControl& job);
void write_mismatch(JsonWriter& json, const Mismatch& mismatch, const char* first, const char* second);
void write_mismatches(JsonWriter& json, const std::vector<Mismatch>& mismatches, const char* first,
                      const char* second);

/// A row for each, under these two names.
std::string mismatch_table(const std::vector<Mismatch>& mismatches, std::string_view first,
                           std::string_view second);

}  // namespace winppd::cli
