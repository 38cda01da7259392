// A queue's PPD, which may include no other file. Both functions throw Error.
#pragma once

#include "attrs/model/model.hpp"
#include "attrs/prepare/source.hpp"
#include "filter/job.hpp"

namespace winppd {

Model model_of_queue_ppd(Source source);

/// Leaves out what no job needs, such as the constraints.
Model read_queue_ppd(const Job& job);

}  // namespace winppd
