// Windows' driver features in CUPS's words.
#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {

std::optional<std::string> cups_option_for(const DriverFeature& feature, const std::string& option) {
  struct Row {
    std::string_view feature, option, cups;
  };
  constexpr auto kRows = std::to_array<Row>({
      {"%Mirroring", "False", "mirror=false"},
      {"%Mirroring", "True", "mirror=true"},
      {"%Orientation", "Portrait", "orientation-requested=3"},
      {"%Orientation", "Landscape", "landscape=true"},
      {"%Orientation", "RotatedLandscape", "orientation-requested=5"},
      {"%PageOrder", "FrontToBack", "outputorder=normal"},
      {"%PageOrder", "BackToFront", "outputorder=reverse"},
  });
  for (const auto& row : kRows) {
    if (row.feature == feature.keyword && row.option == option) return std::string(row.cups);
  }
  if (feature.job_option != nullptr) return fmt::format("{}={}", feature.job_option, lower_case(option));
  if (feature.keyword == "%PagePerSheet" && option != "Booklet") return "number-up=" + option;
  if (feature.kind != DriverFeature::Kind::CustomSize) return std::nullopt;
  const auto parts = words(option);
  return fmt::format("PageSize=Custom.{}x{}", parts.at(0), parts.at(1));
}

std::vector<Piece> imposition(const JobRequest& request) {
  const JobOptions options(request.options);
  std::vector<Piece> pieces;
  if (const auto count = options.find("number-up").value_or(""); is_one_of(count, {"2", "4", "6", "9", "16"}))
    pieces.push_back({Part::Setting, Place::Setup, "pages per sheet", std::string(count)});
  if (parse_switch(options.find("mirror").value_or("")).value_or(false))
    pieces.push_back({Part::Setting, Place::Setup, "mirrored", "yes"});
  return pieces;
}

}  // namespace winppd
