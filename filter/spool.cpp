#include "filter/spool.hpp"

#include <cups/cups.h>
#include <fmt/core.h>

#include <memory>
#include <stdexcept>

#include "attrs/base/strings.hpp"
#include "attrs/library/cups_file.hpp"
#include "attrs/library/job_options.hpp"
#include "filter/stream/dsc.hpp"

namespace winppd {

std::optional<std::string> attribute_of(const Job& job, const std::string& name) {
  if (job.spool.empty()) return std::nullopt;
  constexpr int kMostSeconds = 5;
  const std::unique_ptr<http_t, decltype(&httpClose)> connection(
      httpConnect2(cupsServer(), ippPort(), nullptr, AF_UNSPEC, HTTP_ENCRYPTION_NEVER, 1, kMostSeconds * 1000,
                   nullptr),
      httpClose);
  if (!connection) return std::nullopt;
  httpSetTimeout(connection.get(), kMostSeconds, nullptr, nullptr);
  cupsSetPasswordCB2(
      [](const char*, http_t*, const char*, const char*, void*) -> const char* { return nullptr; }, nullptr);
  ipp_t* request = ippNewRequest(IPP_OP_GET_JOB_ATTRIBUTES);
  const auto uri = fmt::format("ipp://localhost/jobs/{}", job.id);
  ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "job-uri", nullptr, uri.c_str());
  ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, job.user.c_str());
  const std::unique_ptr<ipp_t, decltype(&ippDelete)> response(cupsDoRequest(connection.get(), request, "/"),
                                                              ippDelete);
  const char* value = ippGetString(ippFindAttribute(response.get(), name.c_str(), IPP_TAG_ZERO), 0, nullptr);
  return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

std::vector<std::filesystem::path> spool_files(const Job& job) {
  std::vector<std::filesystem::path> files;
  for (std::error_code ignored; !job.spool.empty();) {
    auto path = job.spool / fmt::format("d{:05}-{:03}", job.id, files.size() + 1);
    if (!std::filesystem::exists(path, ignored)) break;
    files.push_back(std::move(path));
  }
  return files;
}

FileKind kind_of_file(const std::filesystem::path& spool_file) {
  std::string start(65'536, '\0');
  const CupsFile file(cupsFileOpen(spool_file.c_str(), "r"), cupsFileClose);
  const auto count = file ? cupsFileRead(file.get(), start.data(), start.size()) : 0;
  start = with_lf_line_ends(
      std::string_view(start).substr(0, static_cast<std::size_t>(std::max<ssize_t>(count, 0))));
  JobMaker maker;
  for (const auto line : lines_of(std::string_view(start).substr(0, start.find("\n%%Page:"))))
    maker.take(line);
  if (maker.is_windows()) return FileKind::FromWindows;
  if (starts_with_one_of(start, {"#CUPS-BANNER", "#PDF-BANNER"})) return FileKind::Banner;
  return start.starts_with("%!") || contains(start, "%!PS") ? FileKind::PostScript : FileKind::Other;
}

std::string whole_option(const Job& job, const std::string& name) {
  const JobOptions options(job.options);
  if (!options.find(name.c_str())) return {};
  std::string value(*options.find(name.c_str()));
  if (contains(value, " ") || name == "job-password") return value;  // That one is always escaped.
  if (auto whole = attribute_of(job, name)) return *whole;
  auto rest =
      std::string_view(job.options).substr(std::min(job.options.find(name + '='), job.options.size()));
  take_word(rest);
  const auto next = first_word(rest);
  if (next.empty() || contains(next, "=")) return value;
  throw std::runtime_error(fmt::format(
      "{} may have been cut at a space, and cupsd does not tell; print it with a code that has none, or let "
      "the server's policy show that attribute to the job's owner",
      name));
}

}  // namespace winppd
