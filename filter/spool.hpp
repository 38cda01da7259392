// What cupsd knows of a job beyond the filter's arguments and input.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "filter/job.hpp"

namespace winppd {

/// The job's documents and banners as they were sent. None where cupsd did not start the filter.
std::vector<std::filesystem::path> spool_files(const Job& job);

/// Filters that redraw the pages leave no sign of who wrote them.
enum class FileKind { FromWindows, PostScript, Banner, Other };
FileKind kind_of_file(const std::filesystem::path& spool_file);

/// Asks cupsd. Nothing where it does not tell.
std::optional<std::string> attribute_of(const Job& job, const std::string& name);

/// The value of a job's option of text, or "". CUPS 2.4.17 to 2.4.19 do not escape its spaces, so cupsd is
/// asked. Throws std::runtime_error if that fails and the next word may belong to it.
std::string whole_option(const Job& job, const std::string& name);

}  // namespace winppd
