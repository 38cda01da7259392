#include "filter/capture/capture.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>

#include "attrs/base/strings.hpp"
#include "attrs/library/job_options.hpp"
#include "filter/capture/pending_file.hpp"
#include "filter/capture/side_channel.hpp"
#include "filter/job_attributes.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/settings/configuration.hpp"
#include "filter/stream/transport.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kPrivateFolder = 0700;
constexpr mode_t kPrivateFile = 0600;

// The only part of a path that does not come from the configuration or from a number.
std::string name_from(std::string_view uri) {
  constexpr std::size_t kLongestName = 100;
  const auto name = without_prefix(uri, "winppd-capture:/");
  const auto is_allowed = [](char c) {
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == '.';
  };
  if (name == uri || name.empty() || name.size() > kLongestName || name.starts_with('.') ||
      !std::ranges::all_of(name, is_allowed)) {
    throw std::runtime_error(
        fmt::format("the device URI \"{}\" is not winppd-capture:/NAME, where NAME has only letters, digits, "
                    "'-', '_' and '.', and no dot first",
                    uri));
  }
  return std::string(name);
}

void require_private_folder(const fs::path& folder, const fs::file_status& status) {
  if (!fs::is_directory(status)) throw std::runtime_error(folder.string() + " is not a folder");
  if ((status.permissions() & (fs::perms::others_all | fs::perms::group_write)) != fs::perms::none) {
    throw std::runtime_error(fmt::format("other users can use {0}; run `chmod 700 {0}`", folder.string()));
  }
}

void create_folder(const fs::path& folder) {
  if (mkdir(folder.c_str(), kPrivateFolder) != 0 && errno != EEXIST)
    throw_errno("cannot create " + folder.string());
}

fs::path open_spool(const Job& job, const Log& log) {
  const auto name = name_from(job.device_uri);
  const auto configuration = Configuration::read(job.server_root);
  for (const auto& warning : configuration.warnings()) log.warning(to_string(warning));
  const fs::path spool = configuration.for_queue(job.queue).value("CaptureDir");
  create_folder(spool);
  require_private_folder(spool, fs::status(spool));
  auto folder = spool / name;
  create_folder(folder);
  require_private_folder(folder, fs::symlink_status(folder));
  return folder;
}

void copy_job(const Job& job, int input, int output, const Log& log) {
  if (job.files.empty() && job.has_side_channel) return copy_and_answer(input, output);
  if (job.files.empty()) DescriptorTransport(input, output).forward_rest();
  for (const auto& path : job.files) {
    for (int copy = 0; copy < job.copies; ++copy) {
      const File file = File::open(path);
      DescriptorTransport(file.get(), output).forward_rest();
      log.count_pages(1);
    }
  }
}

bool is_credential(const cups_option_t& option) {
  const std::string_view name = option.name;
  return is_one_of(name, {"job-account-id", "job-accounting-user-id", "job-password"}) ||
         (is_secret_key(name) && !is_switch(option.value));
}

std::string record_of(const Job& job, int stored, const Log& log) {
  struct stat status {};
  if (fstat(stored, &status) != 0) throw_errno("cannot measure the stored job");
  JsonWriter json;
  json.key("job").number(job.id);
  json.key("queue").string(job.queue);
  json.key("user").string(job.user);
  json.key("title").string(job.title);
  json.key("copies").number(job.copies);
  json.key("bytes").number(status.st_size);
  json.key("options").object([&] {
    const JobOptions options(job.options);
    for (const auto& option : options.all())
      json.key(option.name).string(is_credential(option) ? kMask : option.value);
  });
  try {
    JobAttributes(read_queue_ppd(job), job.options).write(json, std::string::npos);
  } catch (const std::runtime_error& error) {
    log.debug(error.what());
    json.key("error").string(error.what());
  }
  return json.finish();
}

// Job numbers start again when cupsd's history is lost, and no capture may replace an older one.
fs::path publish(PendingFile& data, PendingFile& record, const fs::path& folder, int job_id) {
  for (unsigned attempt = 1;; ++attempt) {
    const auto stem =
        folder / (attempt == 1 ? fmt::format("job-{}", job_id) : fmt::format("job-{}-{}", job_id, attempt));
    auto data_path = fs::path(stem) += ".prn";
    const auto record_path = fs::path(stem) += ".json";
    if (fs::exists(fs::symlink_status(record_path)) || !data.publish_as_new(data_path)) continue;
    try {
      record.publish_over(record_path);
    } catch (const std::system_error&) {
      fs::remove(data_path);
      throw;
    }
    return data_path;
  }
}

}  // namespace

fs::path capture_job(const Job& job, int input, const Log& log) {
  const auto folder = open_spool(job, log);
  try {
    PendingFile data(folder, kPrivateFile);
    copy_job(job, input, data.descriptor(), log);
    PendingFile record(folder, kPrivateFile);
    write_all(record.descriptor(), record_of(job, data.descriptor(), log));
    return publish(data, record, folder, job.id);
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format("nothing was stored in {}: {}", folder.string(), error.what()));
  }
}

}  // namespace winppd
