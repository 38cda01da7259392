#include "parity/options/pin_lines.hpp"

#include <fmt/core.h>

#include "filter/accounts/vendor_option.hpp"
#include "parity/options/evidence.hpp"
#include "parity/options/installed.hpp"

namespace winppd {
namespace {

// The code of a sample such as 4001, with the placeholder where its digits stand.
std::string code_for_pin(const Model& ppd, const Feature& feature) {
  const auto parameters = ppd.all_facts("ParamCustom" + std::string(feature.keyword));
  const auto limits =
      parameters.size() == 1 ? words(parameters.front().value) : std::vector<std::string_view>();
  for (Choice choice{ppd.index_of(feature), 0}; choice.option < feature.options.size(); ++choice.option) {
    const Option& option = ppd.option(choice);
    const auto digits = option.label != nullptr ? trim(option.label->translation) : option.keyword;
    const auto code = code_sent_for(ppd, choice);
    if (digits.size() < 4 || !std::ranges::all_of(digits, is_digit) || !contains(code, digits)) continue;
    return replace_all(code, digits,
                       limits.size() == 4
                           ? fmt::format("${{digits:{}-{}:job-password}}", limits[2], limits[3])
                           : fmt::format("${{digits:{0}-{0}:job-password}}", digits.size()));
  }
  throw std::runtime_error(fmt::format("the PPD does not show how {} sends a PIN", feature.keyword));
}

// The codes of the choices 7 and 8 must differ in that digit alone.
std::string code_for_digit(const Model& ppd, const Feature& feature, std::size_t place, std::size_t places) {
  const auto code_of_digit = [&](std::string_view digit) {
    const auto choice = ppd.find_choice(feature.keyword, digit);
    return choice ? code_sent_for(ppd, *choice) : "";
  };
  auto seven = code_of_digit("7");
  const auto eight = code_of_digit("8");
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(seven, eight).in1 - seven.begin());
  if (at == seven.size() || seven[at] != '7' || seven.size() != eight.size() ||
      seven.substr(at + 1) != eight.substr(at + 1))
    throw std::runtime_error(fmt::format("the PPD does not show how {} sends a digit", feature.keyword));
  return seven.replace(at, 1, fmt::format("${{digit:{}/{}:job-password}}", place, places));
}

// HP's choices have no code, as its filter writes these lines.
std::string lines_of_hps_filter(std::string_view lock) {
  if (lock != "HPLFPPinPrnt")
    return "[pjl if job-password]\n@PJL SET HOLD=ON\n@PJL SET HOLDTYPE=PRIVATE\n@PJL SET "
           "HOLDKEY=${digits:4-4:job-password}\n";
  return "[setup-end if job-password]\n/HPDict /ProcSet findresource /SetPrivacyLevel get /PrivacyLevelPin "
         "exch exec "
         "/HPDict /ProcSet findresource /SetPrivacyPIN get ${digits:4-4:job-password} exch exec\n";
}

std::string lines_from_code(const Model& ppd, const SecurePrint& secure) {
  const auto lock = code_sent_for(ppd, secure.lock);
  if (lock.empty()) throw std::runtime_error(choices_text(ppd, {secure.lock}) + " sends the printer nothing");
  std::string pin;
  for (std::size_t i = 0; i < secure.pin.size(); ++i)
    pin += secure.pin.size() == 1 ? code_for_pin(ppd, *secure.pin[i])
                                  : code_for_digit(ppd, *secure.pin[i], i + 1, secure.pin.size());
  if (lock.starts_with("@PJL")) return "[pjl if job-password]\n" + lock + pin;
  // The lock's code reads what the PIN's has defined, and has to come after the code of the default.
  return "[setup-end if job-password]\n" + pin + lock;
}

}  // namespace

std::string pin_lines_for(const Model& ppd) {
  const auto secure = secure_print_of(ppd);
  if (!secure) throw std::runtime_error("its PPD has no option for secure print that winppd knows");
  if (const auto lack = Installed(ppd).units_against(ppd.defaults(), secure->lock); !lack.empty())
    throw std::runtime_error(
        fmt::format("secure print is not allowed with {}. If the printer has that unit, say so with -o",
                    choices_text(ppd, lack)));
  const bool has_hps_filter = std::ranges::count(ppd.reading().library().programs(), "hpps") > 0;
  return fmt::format(
      "# Secure print, as {} would send it. Only a job with a PIN gets these lines.\n{}",
      choices_text(ppd, {secure->lock}),
      has_hps_filter ? lines_of_hps_filter(ppd.key(secure->lock).keyword) : lines_from_code(ppd, *secure));
}

}  // namespace winppd
