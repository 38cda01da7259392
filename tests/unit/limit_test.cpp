// The limits of docs/reading.md: the last input that fits, and the first that does not.
#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

template <typename Make>
void expect_limit(std::size_t most, const std::string& named, const Make& make) {
  EXPECT_EQ(refusal_of([&] { ppd_with(make(most)); }).code, "it was read");
  const auto refusal = refusal_of([&] { ppd_with(make(most + 1)); });
  EXPECT_EQ(refusal.code, "limit");
  EXPECT_THAT(refusal.message, testing::HasSubstr(named));
}

List numbered(std::size_t count) {
  List names;
  while (names.size() < count) names.push_back("N" + std::to_string(names.size()));
  return names;
}

TEST(Limit, Bytes) {
  constexpr std::size_t kAroundTheBody = 19;
  expect_limit((std::size_t{16} << 20U) - kAroundTheBody, "16 MiB",
               [](std::size_t count) { return std::string(count, ' '); });
}

TEST(Limit, Conditions) {
  expect_limit(64, "64 levels", [](std::size_t count) { return join(List(count, "*Ifdef: A"), "\n"); });
}

TEST(Limit, Entries) {
  expect_limit(249'999, "250000 entries", [](std::size_t count) { return join(List(count, "*A: b"), "\n"); });
}

TEST(Limit, Features) {
  expect_limit(10'000, "10000 features", [](std::size_t count) {
    std::string text;
    for (const auto& name : numbered(count)) text += block(name, {"A"});
    return text;
  });
}

TEST(Limit, Options) {
  expect_limit(10'000, "10000 options", [](std::size_t count) { return block("PageSize", numbered(count)); });
}

TEST(Limit, Symbols) {
  const auto uses = join(List(17, "*A: ^Large"), "\n");
  const auto refusal =
      refusal_of([&] { ppd_with("*SymbolValue ^Large: \"" + std::string(1U << 20U, 'x') + "\"\n" + uses); });
  EXPECT_THAT(refusal.message, testing::HasSubstr("symbols expand"));
}

}  // namespace
}  // namespace winppd::test
