#include "queue/preview/cups_side.hpp"

#include <cups/cups.h>
#include <fmt/core.h>
#include <unistd.h>

#include "attrs/mend/mend.hpp"
#include "attrs/model/selection.hpp"
#include "filter/accounts/job_template.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/accounts/queue_template.hpp"
#include "filter/run_filter.hpp"
#include "parity/checks/comparison.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/on_paper.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/options/vendor_features.hpp"
#include "queue/change/queue_outlook.hpp"

namespace winppd {
namespace {

JobRequest request_of(const TrialOptions& options) {
  const auto* copies = options.find("copies");
  return {options_text(options.to_send()),
          copies != nullptr ? std::max(std::atoi(copies->value.c_str()), 1) : 1};
}

// The filters for PDF do these to the marks on the pages, so the job does not state them.
void add_what_is_drawn(CupsSide& side, const Model& ppd, const SampleAsSent& sample) {
  const auto predicted = predict_cups(ppd.reading().library(), request_of(side.options));
  for (const auto* name : {"orientation", "landscape turn", "pages per sheet", "mirrored"}) {
    if (predicted.find(Part::Setting, name) == nullptr) continue;
    for (auto* job : {&side.sent, &side.compared}) set_setting(*job, name, predicted.setting(name));
  }
  OptionValues typed;
  for (const auto& [name, value, origin] : side.options.all()) {
    if (origin == TrialOption::Origin::Typed) typed[name] = value;
    if (origin != TrialOption::Origin::Typed && is_one_of(name, {"page-ranges", "page-set"}) &&
        value != "all")
      set_setting(side.compared, "pages printed", value);
  }
  const bool wants_colour =
      value_in(typed, kColourMode) != "monochrome" &&
      (!sample.is_grey ||
       VendorFeatures(ppd).is_met(choices_of_job(ppd, options_text(typed)), {kColourMode, "color"}));
  if (sample.is_grey && wants_colour && ppd.reading().library().fields().color_device)
    set_setting(side.compared, "colour of the pages", "grey");
}

void read(Trial trial, const Model& ppd, CupsSide& side) {
  const auto jobs = read_jobs({}, trial.printed.output.get());
  if (jobs.empty() || !jobs.front().is_postscript) throw CannotTry("what the filters send is not PostScript");
  if (!side.document.is_the_users && !jobs.back().has_end)
    throw std::runtime_error(
        "the job from CUPS's filters is cut short, as by a full folder or a limit on files' size");
  side.filters = std::move(trial.printed.filters);
  side.sent = jobs.front();
  auto pages = trial.sample.pages;
  if (pages.empty()) {
    for (const auto& job : jobs) std::ranges::copy(labelled_pages(job), std::back_inserter(pages));
  } else {
    const auto in_first_job = static_cast<std::ptrdiff_t>(pages.size() / jobs.size());
    set_setting(side.sent, "page order", order_text({pages.begin(), pages.begin() + in_first_job}));
  }
  std::erase_if(side.sent.pieces, [](const Piece& piece) { return piece.name == "%%CreationDate"; });
  if (side.sent.setting("page order") == fmt::format("{}-1", side.document.pages))
    set_setting(side.sent, "page order", "descending");
  side.compared = on_paper(jobs, pages);
  add_what_is_drawn(side, ppd, trial.sample);
  if (jobs.size() > 1) side.notes.emplace_back("CUPS sends each copy as a job of its own.");
  if (jobs.size() == 1 && side.compared.setting("copies") != side.sent.setting("copies"))
    side.notes.push_back(
        fmt::format("CUPS makes the copies itself, as one job of {} pages. A stapler takes them for one set.",
                    side.sent.setting("pages")));
  if (side.document.pages == 0)
    side.left_out.emplace_back("the pages' order and sizes, as pdfinfo cannot read them");
}

void keep_secret(std::string_view lines, std::string_view user, CupsSide& side) {
  for (const auto line : lines_of(lines)) {
    for (const auto& value : values_in(line)) {
      const auto privacy = privacy_of(value);
      if (privacy != Privacy::Setting && privacy != Privacy::Origin && value.text() != user &&
          !contains(value.raw, kMask) && value.text() != "title")
        side.secrets.emplace_back(value.raw);
    }
  }
}

}  // namespace

SideFinder::SideFinder(const Model& ppd, std::string ppd_text, SideRequest request)
    : ppd_(ppd), request_(std::move(request)), ppd_text_(std::move(ppd_text)) {}

CupsSide SideFinder::as_it_is() {
  CupsSide side{TrialOptions(request_.options)};
  if (const Comparison readings(ppd_); const auto& refusal = readings.cups.refusal()) {
    side.notes.push_back(
        fmt::format("CUPS refuses this file ({}), so its side is shown for a repaired copy. `winppd align` "
                    "writes that copy.",
                    refusal->reason));
    side.left_out.emplace_back("the file as it is, which CUPS refuses");
    if (request_.queue.empty()) ppd_text_ = mend(ppd_.document(), {}).editor.text();
  }
  if (!request_.queue.empty()) {
    QueueAdmin admin;
    queue_ = admin.look_at(request_.queue);
    files_ = admin.files();
    const auto defaults = admin.server().defaults_of(queue_->queue.name);
    side.options.add_defaults(admin.server().lp_options_of(queue_->queue.name), defaults);
    queue_->defaults = defaults.set;
    queue_->server = admin.side_of(queue_->queue);
    // Only root can read the record. Without it, a cure starts from the PPD as it is.
    if (queue_->server.is_writable) queue_->record = admin.record_of(queue_->queue);
  }
  side.user = user();
  try {
    if (request_.only_predicts) throw CannotTry("--predict was given");
    if (!ppd_.gets_postscript()) throw CannotTry("the driver sends no PostScript");
    run_trial(side);
  } catch (const CannotTry& reason) {
    trials_.reset();
    predict(side, reason.what());
  }
  if (!queue_ || !queue_->attached())
    side.notes.emplace_back("On a queue, `winppd enable` adds the timeouts and the error handler.");
  return side;
}

void SideFinder::run_trial(CupsSide& side) {
  trials_ = std::make_unique<Trials>(setup(), user(), request_.document);
  Trial trial =
      trials_->run(ppd_text_, side.options, queue_ ? Trials::Defaults::Given : Trials::Defaults::OfNewQueue);
  side.document = trials_->document();
  if (queue_ && queue_->attached()) trial.printed.output = through_our_filter(trial.printed, side);
  read(std::move(trial), ppd_, side);
  if (queue_) return;
  for (const auto& [name, value, origin] : side.options.all()) {
    if (origin == TrialOption::Origin::Queue) new_queues_defaults_[name] = value;
  }
  if (!ppd_.has_vendor_filter()) return;
  side.notes.emplace_back(
      "Only CUPS's standard filters ran, since a PPD file can name any program. Preview a queue to include "
      "the "
      "vendor's filter.");
  side.left_out.emplace_back("the vendor's filter, which runs only for a queue");
}

CupsSide SideFinder::with(const Model& ppd, TrialOptions options) const {
  CupsSide side{.options = std::move(options), .user = user(), .document = trials_->document()};
  read(trials_->run(std::string(ppd.document().untouched), side.options, Trials::Defaults::Given), ppd, side);
  return side;
}

QueueState SideFinder::state() const {
  if (queue_) return *queue_;
  return {.queue = {.name = "the PPD", .device_uri = "socket://"},
          .ppd = ppd_text_,
          .defaults = new_queues_defaults_};
}

std::string SideFinder::user() const {
  if (!request_.user.empty()) return request_.user;
  return queue_ ? cupsUser() : "user";
}

OwnCupsd::Setup SideFinder::setup() const {
  if (!queue_) return {default_server_root(), default_server_bin()};
  // A tunnel makes another machine's server look local, and its PPD could then run anything here.
  std::error_code problem;
  if (!files_ ||
      (!std::filesystem::exists(files_->server_root() / "ppd" / (queue_->queue.name + ".ppd"), problem) &&
       !problem))
    throw CannotTry("the server is on another machine");
  return {.server_root = files_->server_root(),
          .server_bin = files_->server_bin(),
          .port_monitor = queue_->attached() ? "" : queue_->monitor,
          .is_installed = true};
}

void SideFinder::predict(CupsSide& side, std::string_view reason) const {
  const auto filter = queue_ ? filter_settings_of(request_.queue) : std::nullopt;
  const Comparison readings(ppd_);
  side.document = {};
  side.sent = side.compared = predict_cups(readings.cups.refusal() ? ppd_.reading().library() : readings.cups,
                                           request_of(side.options), filter ? &*filter : nullptr);
  side.notes.push_back(
      fmt::format("CUPS's side is predicted, as {}. It is what pstops sends for PostScript, and leaves out "
                  "the filters for PDF, "
                  "cupsd's mapping of options, the vendor's filter and the queue's template.",
                  reason));
  side.left_out.push_back(fmt::format("what CUPS's filters really send, as {}", reason));
  if (!request_.document.empty()) side.notes.push_back(request_.document + " was not read.");
}

// Leaves the template out where it cannot be filled, so that the rest can still be compared.
void SideFinder::try_template(Job& job, CupsSide& side) const {
  if (!has_template(job) || !filter_settings_of(request_.queue)) return;
  try {
    QueueTemplate queue_template(job, QueueTemplate::Use::Yes);
    side.sends_pin = queue_template.pin() == QueueTemplate::Pin::Sent;
    for (const auto& section : kTemplateSections)
      keep_secret(queue_template.lines().*section.lines, job.user, side);
    for (auto& value : queue_template.option_values()) {
      if (value.size() > 1 && !is_switch(value)) side.secrets.push_back(std::move(value));
    }
  } catch (const Withheld& error) {
    job.template_use = Job::Template::LeftOut;
    side.sends_pin = contains(ppd_text_, kOffersPin);
    const auto is_hidden = [](const std::filesystem::path& path) {
      return access(path.c_str(), R_OK) != 0 && errno == EACCES;
    };
    if (is_hidden(template_path(job.server_root, job.queue)) || is_hidden(table_path(job.server_root))) {
      side.notes.emplace_back("The lines of the queue's template are left out, as only root may read them.");
      side.left_out.emplace_back("the queue's template, which only root may read");
    } else {
      side.why_stopped = error.what();
    }
  }
}

// In this process, so that no secret is copied into the trial's folder.
File SideFinder::through_our_filter(const OwnCupsd::Printed& printed, CupsSide& side) const {
  const File ppd = File::in_memory(ppd_text_);
  Job job{.id = 1,
          .queue = queue_ ? queue_->queue.name : "",
          .user = user(),
          .title = "title",
          .copies = request_of(side.options).copies,
          .options = request_of(side.options).options,
          .ppd = fmt::format("/proc/self/fd/{}", ppd.get()),
          .server_root = setup().server_root,
          .template_use = request_.shows_secrets ? Job::Template::Filled : Job::Template::Masked};
  try_template(job, side);
  File output = File::in_memory();
  const Log log([&](Log::Level level, const std::vector<std::string>& lines) {
    if (level == Log::Level::Warning) std::ranges::copy(lines, std::back_inserter(side.notes));
    if (level == Log::Level::Error) side.why_stopped = lines.front();
  });
  // The filter closes the descriptor that it writes to.
  const bool has_run = run_filter(job, printed.output.get(), File(dup(output.get())).get(), log) == 0;
  if (!has_run) output = File(dup(printed.output.get()));
  output.rewind();
  return output;
}

}  // namespace winppd
