// What a PPD has CUPS send before and after the PostScript, besides PJL.
#pragma once

#include "attrs/model/model.hpp"
#include "filter/stream/job_control.hpp"

namespace winppd {

/// Of every option, chosen or not, so that it never depends on how a job was marked.
Wrapper wrapper_of(const Model& ppd);

}  // namespace winppd
