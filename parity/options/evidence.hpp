// What a PPD's choices do, by the evidence for it.
#pragma once

#include "filter/choice_code.hpp"
#include "parity/options/request.hpp"

namespace winppd {

/// The vendor's choices that do what a client asks for. The first is the one that matters.
struct Route {
  Request request;
  std::vector<Choice> choices;
};

/// The surest come first: the administrator's, the PPD's own maps, code in Adobe's words, and then the table.
std::vector<Route> routes_in(const Model& ppd, const std::vector<Mapping>& mappings);

/// The switch for secure print, and the option that takes the PIN or one for each digit.
struct SecurePrint {
  Choice lock;
  std::vector<const Feature*> pin;
};
std::optional<SecurePrint> secure_print_of(const Model& ppd);

/// As a value such as "*Staple 1PLU *OutputBin Upper".
std::string starred(const Model& ppd, const std::vector<Choice>& choices);
/// "Unit=False, PageSize=A5"
std::string choices_text(const Model& ppd, const std::vector<Choice>& choices);
/// Whether it has more than comments, or a vendor's filter may read it.
bool sends_something(const Model& ppd, Choice choice);

}  // namespace winppd
