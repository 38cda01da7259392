#include "filter/queue_ppd.hpp"

#include "attrs/prepare/prepare.hpp"

namespace winppd {

Model model_of_queue_ppd(Source source) {
  return Model(prepare(std::move(source), {.follow_includes = false}));
}

Model read_queue_ppd(const Job& job) {
  if (job.ppd.empty()) throw Error({"unreadable", job.queue, 0, "the queue has no PPD"});
  Source source = Source::from_file(job.ppd);
  source.index_bulk = false;
  return model_of_queue_ppd(std::move(source));
}

}  // namespace winppd
