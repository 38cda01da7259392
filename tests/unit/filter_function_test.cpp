// The filter inside libcupsfilters' own chain, as a Printer Application would run it.
#include <fcntl.h>
#include <ppd/ppd-filter.h>
#include <unistd.h>
#undef min  // libcupsfilters defines these two as macros.
#undef max

#include "attrs/base/file.hpp"
#include "tests/unit/support.hpp"
#include "winppd/filter.h"

namespace winppd::test {
namespace {

TEST(FilterFunction, RunsInAChainAfterPstops) {
  TemporaryFolder folder;
  cf_filter_data_t data{};
  std::string name = "test";
  data.job_user = data.job_title = name.data();
  data.copies = 1;
  data.num_options = cupsAddOption("winppd-job-timeout", "77", 0, &data.options);
  ASSERT_EQ(ppdFilterLoadPPDFile(&data, "tests/fixtures/cases/clean.ppd"), 0);

  std::array<cf_filter_filter_in_chain_t, 2> filters{
      {{ppdFilterPSToPS, nullptr, name.data()}, {winppd_filter_function, nullptr, name.data()}}};
  const std::unique_ptr<cups_array_t, decltype(&cupsArrayDelete)> chain(cupsArrayNew(nullptr, nullptr),
                                                                        cupsArrayDelete);
  for (auto& filter : filters) cupsArrayAdd(chain.get(), &filter);
  const int input = File::open(folder.write("in.ps", "%!\nshowpage\n")).release();
  EXPECT_EQ(cfFilterChain(input, creat((folder / "out.ps").c_str(), 0600), 1, &data, chain.get()), 0);
  ppdFilterFreePPDFile(&data);
  cupsFreeOptions(data.num_options, data.options);

  EXPECT_THAT(read_file(folder / "out.ps"),
              testing::AllOf(testing::HasSubstr("NonPPDFeature: JobTimeout 77\n"),
                             testing::HasSubstr("NonPPDFeature: WaitTimeout 120\n"),
                             testing::HasSubstr("%%BeginFeature: *PageSize A4")));
}

TEST(FilterFunction, StopsWaitingWhenCancelled) {
  std::array<int, 2> silent{};
  ASSERT_EQ(pipe(silent.data()), 0);
  const File writer(silent[1]);
  int checks = 0;
  cf_filter_data_t data{};
  data.iscanceleddata = &checks;
  data.iscanceledfunc = [](void* count) { return ++*static_cast<int*>(count) > 2 ? 1 : 0; };
  std::string ppd = "tests/fixtures/cases/clean.ppd";
  EXPECT_EQ(winppd_filter_function(silent[0], File::in_memory().release(), 0, &data, ppd.data()), 0);
  EXPECT_EQ(checks, 3);
}

}  // namespace
}  // namespace winppd::test
