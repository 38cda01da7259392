#include "attrs/library/job_options.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {
namespace {

std::string_view turn_of(const LibraryPpd& ppd, const JobOptions& options) {
  if (const auto landscape = options.find("landscape")) {
    if (!parse_switch(*landscape).value_or(true)) return "";
    return ppd.fields().landscape > 0 ? "+90" : "-90";
  }
  const auto requested = options.find("orientation-requested");
  if (requested == "4") return "+90";
  return requested == "5" ? "-90" : "";
}

}  // namespace

DeviceControl predict_cups(const LibraryPpd& ppd, const JobRequest& request, const Settings* filter) {
  const auto emitted = ppd.emit(request.options, request.copies);
  const auto patches = emitted.patches.empty()
                           ? ""
                           : "%%BeginFeature: *JobPatchFile 1\n" + emitted.patches + "\n%%EndFeature\n";
  auto read = read_jobs("%!PS-Adobe-3.0\n%%BeginProlog\n" + patches + emitted.prolog + "%%BeginSetup\n" +
                        emitted.setup + "%%Page: 1 1\n" + emitted.page_setup);
  DeviceControl job{.pieces = wrapper_pieces(emitted.before, Place::Before), .through_cups = true};
  const auto set = [&](const char* name, std::string_view value) {
    job.pieces.push_back({Part::Setting, Place::Setup, name, std::string(value)});
  };
  auto settings = filter != nullptr ? *filter : Settings();
  settings.apply_job_options(request.options);
  const bool injects = filter != nullptr && settings.value("Mode") == "inject";
  const auto copy = [&](auto is_wanted) {
    for (auto& piece : read.front().pieces) {
      if (piece.part != Part::Setting && is_wanted(piece.place)) job.pieces.push_back(std::move(piece));
    }
  };
  set("error handler", injects && settings.is_on("ErrorHandler") ? "yes" : "no");
  copy([](Place place) { return place < Place::Setup; });
  for (const auto* name : {"JobTimeout", "WaitTimeout"}) {
    if (injects) set(name, settings.value(name));
  }
  copy([](Place place) { return place >= Place::Setup; });

  const auto turn = turn_of(ppd, JobOptions(request.options));
  set("copies", std::to_string(request.copies));
  if (request.copies > 1) set("collation", emitted.collated ? "collated" : "uncollated");
  set("orientation", turn.empty() ? "portrait" : "landscape");
  if (!turn.empty()) set("landscape turn", turn);
  set("page order", emitted.reversed ? "descending" : "ascending");
  std::ranges::move(imposition(request), std::back_inserter(job.pieces));
  std::ranges::move(wrapper_pieces(emitted.after, Place::After), std::back_inserter(job.pieces));
  return job;
}

}  // namespace winppd
