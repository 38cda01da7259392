#include "queue/cupsd/trial.hpp"

#include <unistd.h>

#include <limits>
#include <set>

#include "attrs/base/strings.hpp"
#include "filter/stream/transport.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/on_paper.hpp"
#include "queue/cupsd/helper_programs.hpp"

namespace winppd {
namespace {

constexpr int kSamplePages = 3;
constexpr auto kAll = std::numeric_limits<std::size_t>::max() / 2;

std::string bytes_of(const File& file) {
  auto bytes = read_up_to(file.get(), kAll);
  file.rewind();
  return bytes;
}

bool is_redrawn(const File& output) {
  const auto jobs = read_jobs({}, output.get());
  output.rewind();
  return !jobs.empty() && jobs.front().is_redrawn;
}

// As where each chapter starts again at 1. Such labels would pass for copies.
bool repeats_labels(const DeviceControl& document) {
  const auto labels = labelled_pages(document);
  return std::set(labels.begin(), labels.end()).size() < labels.size();
}

}  // namespace

Trials::Trials(const OwnCupsd::Setup& setup, std::string user, const std::string& document)
    : user_(std::move(user)),
      name_(document),
      is_installed_(setup.is_installed),
      facts_{.pages = kSamplePages},
      document_(document.empty() ? File::in_memory(sample_pdf(kSamplePages)) : read_document(document)),
      cupsd_(setup) {}

// It may be a pipe, and is read more than once.
File Trials::read_document(const std::string& name) {
  constexpr off_t kBytesASecond = 100'000;
  File copy = File::in_memory();
  try {
    DescriptorTransport(open_input(name).get(), copy.get()).forward_rest();
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
  patience_ += std::chrono::seconds(lseek(copy.get(), 0, SEEK_END) / kBytesASecond);
  copy.rewind();
  if (auto jobs = read_jobs({}, copy.get()); !jobs.empty() && jobs.front().is_postscript) {
    facts_ = {.pages = std::max(std::stoi(jobs.front().setting("pages", "1")), 1),
              .control = std::move(jobs.front())};
  } else {
    facts_.sizes = page_sizes_of_pdf(copy);
    facts_.pages = static_cast<int>(facts_.sizes.size());
    is_counted_ = facts_.pages > 0;
  }
  facts_.is_the_users = true;
  return copy;
}

void Trials::print(OwnCupsd::Run& run, const File& document, const OptionValues& options) const {
  try {
    run.print(document, user_, options);
  } catch (const Error& error) {
    if (name_.empty() && cupsLastError() == IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED)
      throw CannotTry("this machine lacks CUPS's filters for PDF");
    throw Error({"not-printable", name_.empty() ? "the job" : name_, 0, error.diagnostic().message});
  }
}

// Text and images have pages only once they are a PDF.
void Trials::count_pages(const std::string& ppd, const TrialOptions& options) {
  OptionValues plain{{"sides", "one-sided"}};
  for (const auto* name : {"media", "PageSize", "landscape", "orientation-requested", "cpi", "lpi", "columns",
                           "document-format"}) {
    if (const auto* option = options.find(name)) plain[name] = option->value;
  }
  OwnCupsd::Run run(
      cupsd_, without_programs(ppd) + "\n*cupsFilter2: \"application/vnd.cups-pdf application/pdf 0 -\"\n");
  print(run, document_, plain);
  facts_.pages = static_cast<int>(page_sizes_of_pdf(run.wait(patience_).output).size());
  is_counted_ = true;
}

// A stranger's pages cannot be told apart in the job, so a sample of as many takes the same way.
void Trials::print_sample(OwnCupsd::Run& run, const TrialOptions& options) const {
  auto sent = options.to_send();
  if (facts_.sizes.empty()) sent.erase("document-format");
  print(run, File::in_memory((facts_.control ? sample_postscript : sample_pdf)(facts_.pages)), sent);
}

Trial Trials::run(const std::string& ppd, TrialOptions& options, Defaults defaults) {
  const auto text = is_installed_ ? ppd : without_programs(ppd);
  OwnCupsd::Run job(cupsd_, text);
  if (defaults == Defaults::OfNewQueue) job.add_defaults(options);
  print(job, document_, options.to_send());
  if (!is_counted_) count_pages(ppd, options);

  // PostScript keeps its pages' labels, unless it turns out to be redrawn.
  std::optional<OwnCupsd::Run> sample;
  const bool may_need_sample = facts_.is_the_users && facts_.pages > 0 && facts_.pages <= kMostSamplePages;
  if (may_need_sample && !facts_.control) print_sample(sample.emplace(cupsd_, text), options);
  Trial trial{job.wait(patience_)};
  if (may_need_sample && facts_.control &&
      (repeats_labels(*facts_.control) || is_redrawn(trial.printed.output)))
    print_sample(sample.emplace(cupsd_, text), options);
  if (sample) trial.sample = read_sample(bytes_of(sample->wait(patience_).output));
  if (!facts_.is_the_users) trial.sample = read_sample(bytes_of(trial.printed.output));
  options.add_mapped(trial.printed.filter_options);
  return trial;
}

}  // namespace winppd
