#include "cli/trial/trial.hpp"

#include <unistd.h>

#include <limits>

#include "attrs/base/strings.hpp"
#include "cli/ppd_input.hpp"
#include "cli/trial/sample_document.hpp"
#include "filter/stream/transport.hpp"
#include "parity/jobs/job_reader.hpp"

namespace winppd::cli {
namespace {

constexpr int kSamplePages = 3;
constexpr auto kAll = std::numeric_limits<std::size_t>::max() / 2;

// Respells the keywords wherever they stand, so that no way of reading the text finds one.
std::string without_programs(std::string ppd) {
  const auto lower = lower_case(ppd);
  for (const std::string_view keyword : {"cupsfilter", "cupsprefilter", "cupsportmonitor"}) {
    for (auto at = lower.find(keyword); at != std::string::npos; at = lower.find(keyword, at + 1))
      ppd[at] = 'x';
  }
  return ppd;
}

class TrialRun {
 public:
  TrialRun(const TrialRequest& request, TrialOptions& options) : request_(request), options_(options) {}

  Trial run() && {
    const bool has_document = !request_.document.empty();
    document_ = has_document ? copy_of(request_.document) : File::in_memory(sample_pdf(kSamplePages));
    trial_.document_pages = has_document ? labelled_page_count() : kSamplePages;
    const bool needs_sample = trial_.document_pages == 0;
    OwnCupsd cupsd(setup(needs_sample));
    if (!request_.is_installed)
      options_.add_defaults(cupsd.server().lp_options_of("job"), cupsd.server().defaults_of("job"));
    const int job = print(cupsd, "job", document_, options_.to_send());
    if (needs_sample) order_by_sample(cupsd);
    cupsd.wait_for("job", job, patience_);
    read_log(cupsd, job);
    if (!has_document) trial_.pages = sample_pages_in(read_up_to(cupsd.output_of("job").get(), kAll));
    trial_.output = File(dup(cupsd.output_of("job").get()));
    return std::move(trial_);
  }

 private:
  // It may be a pipe, and is read more than once.
  File copy_of(const std::string& name) {
    constexpr off_t kBytesASecond = 100'000;
    File copy = File::in_memory();
    try {
      DescriptorTransport(open_input(name).get(), copy.get()).forward_rest();
    } catch (const std::system_error& error) {
      throw Error({"unreadable", name, 0, error.what()});
    }
    patience_ += std::chrono::seconds(lseek(copy.get(), 0, SEEK_END) / kBytesASecond);
    copy.rewind();
    return copy;
  }

  // 0 unless it is PostScript, whose pages keep their labels in pstops.
  int labelled_page_count() {
    const auto jobs = read_jobs({}, document_.get());
    return jobs.empty() || !jobs.front().is_postscript
               ? 0
               : std::max(std::stoi(jobs.front().setting("pages", "1")), 1);
  }

  [[nodiscard]] OwnCupsd::Setup setup(bool needs_sample) const {
    auto setup = request_.setup;
    setup.ppds["job"] = request_.is_installed ? request_.ppd : without_programs(request_.ppd);
    if (needs_sample) {
      setup.ppds["sample"] = setup.ppds["job"];
      setup.ppds["count"] = without_programs(request_.ppd) +
                            "\n*cupsFilter2: \"application/vnd.cups-pdf application/pdf 0 -\"\n";
    }
    return setup;
  }

  int print(OwnCupsd& cupsd, const std::string& queue, const File& document,
            const OptionValues& options) const {
    try {
      document.rewind();
      return cupsd.server().print(queue, document.get(), request_.user, options);
    } catch (const Error& error) {
      if (const auto missing = cupsd.missing_filter(); !missing.empty()) throw CannotTry(missing);
      const bool lacks_filters =
          request_.document.empty() && cupsLastError() == IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED;
      if (lacks_filters) throw CannotTry("this machine lacks CUPS's filters for PDF");
      throw Error({"not-printable", request_.document.empty() ? "the job" : request_.document, 0,
                   error.diagnostic().message});
    }
  }

  // A stranger's pages cannot be told apart in the job, so a sample of as many takes the same way.
  void order_by_sample(OwnCupsd& cupsd) {
    OptionValues plain{{"page-logging", "on"}, {"sides", "one-sided"}};
    for (const auto* name : {"media", "PageSize", "landscape", "orientation-requested", "cpi", "lpi",
                             "columns", "document-format"}) {
      if (const auto* option = options_.find(name)) plain[name] = option->value;
    }
    trial_.document_pages =
        cupsd.wait_for("count", print(cupsd, "count", document_, plain), patience_).impressions;
    if (trial_.document_pages < 2 || trial_.document_pages > kMostSamplePages) return;
    auto options = options_.to_send();
    options.erase("document-format");
    cupsd.wait_for("sample",
                   print(cupsd, "sample", File::in_memory(sample_pdf(trial_.document_pages)), options),
                   patience_);
    trial_.pages = sample_pages_in(read_up_to(cupsd.output_of("sample").get(), kAll));
  }

  void read_log(const OwnCupsd& cupsd, int job) {
    for (const auto& line : cupsd.logged(job, "argv[5]=\""))
      trial_.filter_options = line.substr(0, line.rfind('"'));
    options_.add_mapped(trial_.filter_options);
    for (const auto& line : cupsd.logged(job, "Started filter "))
      trial_.filters.push_back(std::filesystem::path(first_word(line)).filename());
  }

  const TrialRequest& request_;
  TrialOptions& options_;
  File document_;
  std::chrono::seconds patience_{20};
  Trial trial_;
};

}  // namespace

Trial run_trial(const TrialRequest& request, TrialOptions& options) {
  return TrialRun(request, options).run();
}

}  // namespace winppd::cli
