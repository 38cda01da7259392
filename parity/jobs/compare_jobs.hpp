// The one comparison of device control, whether it was read or predicted.
#pragma once

#include <set>

#include "parity/compare_values.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd {

enum class Identity { SetAside, Compare };

/// What a piece is compared under. Nothing for one that is not compared.
std::optional<Subject> subject_of(const Piece& piece, Identity identity = Identity::SetAside);

/// The values are not masked. Where a job is not PostScript, only the PJL is compared.
std::vector<Mismatch> compare_jobs(const DeviceControl& a, const DeviceControl& b,
                                   Identity identity = Identity::SetAside);
std::vector<Mismatch> compare_streams(const std::vector<DeviceControl>& a,
                                      const std::vector<DeviceControl>& b, Identity identity);

/// Without the subjects that come from the document, which no prediction has.
std::vector<Mismatch> without_document(std::vector<Mismatch> mismatches);
bool is_about_document(const Subject& subject);

/// The features that have no code in either job.
std::set<std::string> idle_features(const DeviceControl& a, const DeviceControl& b);
std::vector<Mismatch> without_features(std::vector<Mismatch> mismatches,
                                       const std::set<std::string>& features);

/// A PJL line or a ticket without its identity, and spelled alike however it was spaced.
std::string comparable_line(const Piece& piece);

}  // namespace winppd
