#include "cli/trial/cups_side.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "attrs/mend/mend.hpp"
#include "cli/job_input.hpp"
#include "cli/queue/queue_admin.hpp"
#include "cli/trial/trial.hpp"
#include "filter/accounts/job_template.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/accounts/queue_template.hpp"
#include "filter/run_filter.hpp"
#include "filter/text/secret_keys.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/line_values.hpp"
#include "parity/jobs/on_paper.hpp"

namespace winppd::cli {
namespace {

class SideFinder {
 public:
  SideFinder(const PpdInput& input, const Model& ppd, const SideRequest& request)
      : input_(input), ppd_(ppd), request_(request), readings_(ppd), side_{TrialOptions(request.options)} {}

  CupsSide run() && {
    if (const auto& refusal = readings_.cups.refusal())
      note("CUPS refuses this file ({}), so its side is for the mended text; `winppd align` writes that.",
           refusal->reason);
    if (input_.kind == PpdInput::Kind::Queue) look_at_queue();
    try {
      if (request_.only_predicts) throw CannotTry("--predict was given");
      if (!ppd_.gets_postscript()) throw CannotTry("the driver sends no PostScript");
      read(run_trial(trial_request(), side_.options));
    } catch (const CannotTry& reason) {
      predict(reason.what());
    }
    if (!queue_ || !queue_->attached())
      note("On a queue, `winppd enable` adds the timeouts and the error handler.");
    return std::move(side_);
  }

 private:
  template <typename... Arguments>
  void note(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    side_.notes.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  void look_at_queue() {
    QueueAdmin admin;
    queue_ = admin.look_at(input_.name);
    files_ = admin.files();
    side_.options.add_defaults(admin.server().lp_options_of(queue_->queue.name),
                               admin.server().defaults_of(queue_->queue.name));
  }

  [[nodiscard]] std::string user() const {
    if (!request_.user.empty()) return request_.user;
    return queue_ ? cupsUser() : "user";
  }

  [[nodiscard]] TrialRequest trial_request() const {
    TrialRequest trial{.setup = {default_server_root(), default_server_bin()},
                       .user = user(),
                       .document = request_.document};
    if (!queue_) {
      trial.ppd = readings_.cups.refusal() ? mend(ppd_.document(), {}).editor.text()
                                           : std::string(ppd_.document().untouched);
      return trial;
    }
    // A tunnel makes another machine's server look local, and its PPD could then run anything here.
    std::error_code problem;
    if (!files_ ||
        (!std::filesystem::exists(files_->server_root() / "ppd" / (queue_->queue.name + ".ppd"), problem) &&
         !problem))
      throw CannotTry("the server is on another machine");
    trial.ppd = queue_->ppd.value_or("");
    trial.setup = {files_->server_root(), files_->server_bin(), queue_->attached() ? "" : queue_->monitor};
    trial.is_installed = true;
    return trial;
  }

  [[nodiscard]] JobRequest job_request() const {
    const auto* copies = side_.options.find("copies");
    return {options_text(side_.options.to_send()),
            copies != nullptr ? std::max(std::atoi(copies->value.c_str()), 1) : 1};
  }

  [[nodiscard]] DeviceControl prediction(const Settings* filter) const {
    return predict_cups(readings_.cups.refusal() ? ppd_.reading().library() : readings_.cups, job_request(),
                        filter);
  }

  void predict(std::string_view reason) {
    const auto filter = filter_of(input_);
    side_.sent = side_.compared = prediction(filter ? &*filter : nullptr);
    note(
        "CUPS's side is predicted, as {}. It is what pstops sends for PostScript, and leaves out the filters "
        "for PDF, cupsd's "
        "mapping of options, the vendor's filter and the queue's template.",
        reason);
    if (!request_.document.empty()) note("{} was not read.", request_.document);
  }

  // Leaves the template out where it cannot be filled, so that the rest can still be compared.
  void try_template(Job& job) {
    if (!has_template(job) || !filter_of(input_)) return;
    try {
      const auto lines = template_lines(job);
      for (const auto& section : kTemplateSections) keep_secret(lines.*section.lines);
    } catch (const Withheld& error) {
      job.template_use = Job::Template::LeftOut;
      const auto is_hidden = [](const std::filesystem::path& path) {
        return access(path.c_str(), R_OK) != 0 && errno == EACCES;
      };
      if (is_hidden(template_path(job.server_root, job.queue)) || is_hidden(table_path(job.server_root))) {
        note("The lines of the queue's template are left out, as only root may read them.");
      } else {
        side_.why_stopped = error.what();
      }
    }
  }

  void keep_secret(std::string_view lines) {
    for (const auto line : lines_of(lines)) {
      for (const auto& value : values_in(line)) {
        const auto privacy = privacy_of(value);
        if (privacy != Privacy::Setting && privacy != Privacy::Origin && value.text() != user() &&
            !contains(value.raw, kMask) && value.text() != "title")
          side_.secrets.insert(side_.secrets.end(), {std::string(value.raw), upper_case(value.raw)});
      }
    }
  }

  // In this process, so that no secret is copied into the trial's folder.
  File through_our_filter(const Trial& trial, const QueueState& queue, const ServerFiles& files) {
    const File ppd = File::in_memory(queue.ppd.value_or(""));
    Job job{.id = 1,
            .queue = queue.queue.name,
            .user = user(),
            .title = "title",
            .copies = job_request().copies,
            .options = trial.filter_options,
            .ppd = fmt::format("/proc/self/fd/{}", ppd.get()),
            .server_root = files.server_root(),
            .template_use = request_.shows_secrets ? Job::Template::Filled : Job::Template::Masked};
    try_template(job);
    File output = File::in_memory();
    const Log log([this](Log::Level level, const std::vector<std::string>& lines) {
      if (level == Log::Level::Warning) std::ranges::copy(lines, std::back_inserter(side_.notes));
      if (level == Log::Level::Error) side_.why_stopped = lines.front();
    });
    // The filter closes the descriptor that it writes to.
    const bool has_run = run_filter(job, trial.output.get(), File(dup(output.get())).get(), log) == 0;
    if (!has_run) output = File(dup(trial.output.get()));
    output.rewind();
    return output;
  }

  void read(Trial trial) {
    if (queue_ && files_ && queue_->attached()) trial.output = through_our_filter(trial, *queue_, *files_);
    const auto jobs = read_jobs({}, trial.output.get());
    if (jobs.empty() || !jobs.front().is_postscript)
      throw CannotTry("what the filters send is not PostScript");
    side_.filters = std::move(trial.filters);
    side_.document_pages = trial.document_pages;
    side_.sent = jobs.front();
    if (trial.pages.empty()) {
      for (const auto& job : jobs) std::ranges::copy(labelled_pages(job), std::back_inserter(trial.pages));
    } else {
      const auto in_first_job = static_cast<std::ptrdiff_t>(trial.pages.size() / jobs.size());
      set_setting(side_.sent, "page order",
                  order_text({trial.pages.begin(), trial.pages.begin() + in_first_job}));
    }
    std::erase_if(side_.sent.pieces, [](const Piece& piece) { return piece.name == "%%CreationDate"; });
    if (side_.sent.setting("page order") == fmt::format("{}-1", trial.document_pages))
      set_setting(side_.sent, "page order", "descending");
    side_.compared = on_paper(jobs, trial.pages);
    add_what_is_drawn();
    if (jobs.size() > 1) note("CUPS sends each copy as a job of its own.");
    if (jobs.size() == 1 && side_.compared.setting("copies") != side_.sent.setting("copies"))
      note("CUPS makes the copies itself, as one job of {} pages. A stapler takes them for one set.",
           side_.sent.setting("pages"));
    if (!queue_ && ppd_.has_vendor_filter())
      note(
          "Only CUPS's standard filters ran, since a PPD file can name any program. Preview a queue to "
          "include the vendor's filter.");
  }

  // pdftopdf and pdftops do these to the marks on the pages, so the job does not state them.
  void add_what_is_drawn() {
    const auto predicted = prediction(/*filter=*/nullptr);
    for (const auto* name : {"orientation", "landscape turn", "pages per sheet", "mirrored"}) {
      if (predicted.find(Part::Setting, name) == nullptr) continue;
      for (auto* job : {&side_.sent, &side_.compared}) set_setting(*job, name, predicted.setting(name));
    }
    const auto untyped = [&](std::string_view name) {
      const auto* option = side_.options.find(name);
      return option != nullptr && option->origin != TrialOption::Origin::Typed ? option->value : "";
    };
    for (const auto* name : {"page-ranges", "page-set"}) {
      if (!untyped(name).empty() && untyped(name) != "all")
        set_setting(side_.compared, "pages printed", untyped(name));
    }
    const auto* model = side_.options.find("ColorModel");
    const bool wants_grey = checks::is_grey(model != nullptr && model->origin == TrialOption::Origin::Typed
                                                ? model->value
                                                : ppd_.fact("DefaultColorModel").value);
    if (untyped("print-color-mode") == "monochrome" && !wants_grey &&
        ppd_.reading().library().fields().color_device && std::ranges::count(side_.filters, "pdftops") > 0)
      set_setting(side_.compared, "colour of the pages", "grey");
  }

  const PpdInput& input_;
  const Model& ppd_;
  const SideRequest& request_;
  Comparison readings_;
  std::optional<QueueState> queue_;
  std::optional<ServerFiles> files_;
  CupsSide side_;
};

}  // namespace

CupsSide cups_side(const PpdInput& input, const Model& ppd, const SideRequest& request) {
  return SideFinder(input, ppd, request).run();
}

}  // namespace winppd::cli
