// Seeded properties. RC_PARAMS="seed=N max_success=M" explores further.
#pragma once

#include <rapidcheck.h>

#include "tests/unit/support.hpp"

namespace winppd::test {

template <typename Property>
void check(const Property& property) {
  setenv("RC_PARAMS", "seed=20 max_success=1000", 0);
  EXPECT_TRUE(rc::check(property));
}

inline std::string one_of(const List& choices) { return *rc::gen::elementOf(choices); }
inline int below(int limit) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, limit)); }

}  // namespace winppd::test
