// Which of a vendor's choices a standard request needs on one queue, and which it gets.
#pragma once

#include "parity/options/evidence.hpp"
#include "parity/options/installed.hpp"

namespace winppd {

class VendorFeatures {
 public:
  explicit VendorFeatures(const Model& ppd, const std::vector<Mapping>& mappings = {});

  struct Answer {
    enum class Kind { Unknown, SendsNothing, NotInstalled, Found } kind = Kind::Unknown;
    std::vector<Choice> choices;  ///< If it is found, with the others that they need.

    [[nodiscard]] bool is_found() const { return kind == Kind::Found; }
  };
  /// For the PPD's defaults and installed options. A default that does it already is the answer.
  [[nodiscard]] Answer find(const Request& request) const;

  /// Whether a job with these choices does what is asked for.
  [[nodiscard]] bool is_met(const Choices& choices, const Request& request) const;
  /// What cupsd selects for the request.
  [[nodiscard]] std::vector<Choice> selected_by(const Request& request) const;
  /// Whether a client that asks for it gets it, on a printer with these installed options.
  [[nodiscard]] bool works(const Request& request) const;
  /// Features that only their names speak for. They are listed, and never connected.
  [[nodiscard]] std::vector<const Feature*> could_be_meant(const Request& request) const;

  [[nodiscard]] const Installed& installed() const { return installed_; }

 private:
  [[nodiscard]] std::vector<const Route*> routes_for(const Request& request) const;
  [[nodiscard]] Answer follow(const Route& route) const;
  [[nodiscard]] std::optional<Choice> way_around(const Choices& selected, std::size_t feature) const;
  [[nodiscard]] const Route* deciding_route(const Choices& choices, const std::string& name) const;

  const Model& ppd_;
  Choices defaults_;
  std::vector<Route> routes_;
  Installed installed_;
};

/// What cupsd maps by itself, but only while a PPD has no *cupsIPPFinishings at all.
std::vector<Route> built_in_finishings(const Model& ppd);
bool has_built_in_finishings(std::string_view feature);

}  // namespace winppd
