#include <thread>

#include "tests/unit/support.hpp"
#include "winppd/winppd.h"

namespace winppd::test {
namespace {

template <typename Work>
void on_several_threads(const Work& work) {
  std::vector<std::jthread> threads(4);
  for (auto& thread : threads) {
    thread = std::jthread([&] {
      for (int round = 0; round < 50; ++round) work(round % 2 == 0 ? "None" : "DuplexNoTumble");
    });
  }
}

TEST(Threads, ShareOnePpdAndOpenTheirOwn) {
  const auto ppd = Ppd::open("tests/fixtures/cases/clean.ppd");
  const auto expected = all_values(ppd);
  on_several_threads([&](const std::string& option) {
    EXPECT_EQ(all_values(ppd), expected);
    EXPECT_EQ(all_values(Ppd::open("tests/fixtures/cases/utf16-crlf.ppd")), expected);
    EXPECT_THAT(ppd.selected_options("media=A4 Duplex=" + option),
                testing::Contains(SelectedOption{"Duplex", option}));
  });
}

TEST(Threads, ShareOneHandle) {
  winppd_t* opened = nullptr;
  ASSERT_EQ(winppd_open("tests/fixtures/cases/clean.ppd", &opened, nullptr, 0), WINPPD_S_OK);
  const std::unique_ptr<winppd_t, decltype(&winppd_close)> ppd(opened, winppd_close);
  on_several_threads([&](const std::string& option) {
    std::array<char, 64> pair{};
    EXPECT_EQ(winppd_mark_options(ppd.get(), ("Duplex=" + option).c_str()), WINPPD_S_OK);
    EXPECT_EQ(winppd_get_options(ppd.get(), 0, "Duplex\0", 8, pair.data(), pair.size(), nullptr),
              WINPPD_S_OK);
    EXPECT_THAT(std::string(&pair[7]), testing::AnyOf("None", "DuplexNoTumble"));
  });
}

TEST(Threads, NeverSeeAConflictThatACallResolves) {
  winppd_t* opened = nullptr;
  ASSERT_EQ(winppd_open("tests/fixtures/faults/conflict.ppd", &opened, nullptr, 0), WINPPD_S_OK);
  const std::unique_ptr<winppd_t, decltype(&winppd_close)> ppd(opened, winppd_close);
  on_several_threads([&](const std::string& option) {
    const auto pairs =
        windows_buffer(List{"Duplex", "DuplexNoTumble", "Unit", option == "None" ? "False" : "True"});
    std::array<char, 64> answer{};
    EXPECT_EQ(winppd_set_options(ppd.get(), WINPPD_RESOLVE_CONFLICT, pairs.data(),
                                 static_cast<uint32_t>(pairs.size()), nullptr),
              WINPPD_S_OK);
    EXPECT_EQ(winppd_why_constrained(ppd.get(), 0, "Unit", "False", answer.data(), answer.size(), nullptr),
              WINPPD_S_OK);
    EXPECT_EQ(winppd_enum_constrained_options(ppd.get(), 0, "Duplex", answer.data(), answer.size(), nullptr),
              WINPPD_S_OK);
    answer.fill(0);
    EXPECT_EQ(winppd_get_options(ppd.get(), 0, "Unit\0Duplex\0", 13, answer.data(), answer.size(), nullptr),
              WINPPD_S_OK);
    const std::string both(answer.data(), answer.size());
    EXPECT_EQ(contains(both, "False"), contains(both, "None"));
  });
}

}  // namespace
}  // namespace winppd::test
