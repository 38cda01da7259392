#include <ppd/ppd-filter.h>
#undef min  // libcupsfilters defines these two as macros.
#undef max

#include <array>
#include <type_traits>

#include "attrs/base/file.hpp"
#include "filter/run_filter.hpp"
#include "winppd/filter.h"

static_assert(std::is_same_v<decltype(&winppd_filter_function), cf_filter_function_t>);

namespace {

using winppd::Log;

std::string option_string(const cf_filter_data_t& data) {
  std::string text;
  for (const auto& option : std::span(data.options, static_cast<std::size_t>(data.num_options))) {
    text.append(option.name).append("=\"");
    for (const char c : std::string_view(option.value)) text.append(c == '"' || c == '\\' ? "\\" : "") += c;
    text += "\" ";
  }
  return text;
}

std::string ppd_path(cf_filter_data_t* data, const void* parameters) {
  if (parameters != nullptr) return static_cast<const char*>(parameters);
  const auto* loaded =
      static_cast<const ppd_filter_data_ext_t*>(cfFilterDataGetExt(data, PPD_FILTER_DATA_EXT));
  return loaded != nullptr && loaded->ppdfile != nullptr ? loaded->ppdfile : "";
}

Log log_of(const cf_filter_data_t* data) {
  return Log([data](Log::Level level, const std::vector<std::string>& lines) {
    constexpr std::array kLevels{CF_LOGLEVEL_DEBUG, CF_LOGLEVEL_INFO,  CF_LOGLEVEL_INFO,
                                 CF_LOGLEVEL_WARN,  CF_LOGLEVEL_ERROR, CF_LOGLEVEL_CONTROL};
    if (data->logfunc == nullptr) return;
    for (const auto& line : lines)
      data->logfunc(data->logdata, kLevels.at(static_cast<std::size_t>(level)), "%s", line.c_str());
  });
}

}  // namespace

int winppd_filter_function(int inputfd, int outputfd, int /*inputseekable*/, cf_filter_data_t* data,
                           void* parameters) try {
  const winppd::File input(inputfd);
  const winppd::File output(outputfd);
  if (data == nullptr) return 1;
  const winppd::Job job{.id = data->job_id,
                        .queue = data->printer != nullptr ? data->printer : "",
                        .user = data->job_user != nullptr ? data->job_user : "",
                        .title = data->job_title != nullptr ? data->job_title : "",
                        .options = option_string(*data),
                        .ppd = ppd_path(data, parameters),
                        .server_root = winppd::default_server_root()};
  std::function<bool()> is_cancelled;
  if (data->iscanceledfunc != nullptr)
    is_cancelled = [data] { return data->iscanceledfunc(data->iscanceleddata) != 0; };
  return winppd::run_filter(job, input.get(), output.get(), log_of(data), is_cancelled);
} catch (...) {
  return 1;
}
