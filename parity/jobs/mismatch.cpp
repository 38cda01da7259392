#include "parity/jobs/mismatch.hpp"

#include <fmt/core.h>

namespace winppd {
namespace {

std::string name_in_text(const Subject& subject) {
  const auto& key = subject.key;
  if (subject.aspect == Aspect::Order) return key + " order";
  switch (subject.part) {
    case Part::Control:
      return subject.when == Subject::When::Usual ? key + " before the job" : key;
    case Part::Patch:
      return subject.aspect == Aspect::Place ? "patch place" : "patch";
    case Part::Code:
      return key + " code";
    case Part::Feature:
      if (subject.aspect == Aspect::Code) return name_of({key, subject.option}) + " code";
      return name_of({key}) + (subject.aspect == Aspect::Place ? " section" : "");
    default:
      return key;
  }
}

}  // namespace

std::string Subject::text() const {
  constexpr std::array kWhen{"", " after the features", " after the job"};
  return (job > 1 ? fmt::format("job {}: ", job) : "") + name_in_text(*this) +
         kWhen.at(static_cast<std::size_t>(when));
}

}  // namespace winppd
