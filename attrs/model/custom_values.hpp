// CUPS's own way to keep a user code or a size in a default or a job option: `Custom.52817`,
// `Custom.297x684`.
#pragma once

#include <string>
#include <vector>

#include "attrs/model/model.hpp"

namespace winppd {

/// Whether the feature takes a custom value, and its default is one.
bool has_custom_default(const Model& ppd, std::string_view feature);

/// The custom values among the defaults and the job's options that the PPD calls a password or a passcode.
std::vector<std::string> custom_secrets(const Model& ppd, const std::string& job_options = {});

}  // namespace winppd
