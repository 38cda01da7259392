// Forwards a job, and puts the marked spans into it if it is PostScript.
#pragma once

#include <string>

#include "filter/stream/transport.hpp"

namespace winppd {

/// Whole lines, without the markers. An empty one is not inserted.
struct Spans {
  std::string header;  ///< At the end of the header comments.
  std::string prolog;  ///< At the start of the prolog.
  std::string setup;   ///< At the start of the setup.
};

enum class Outcome {
  Inserted,
  InsertedWithoutSetup,  ///< A prolog too long to hold back never ended.
  NotPostScript,
  NoWholeLine,
  FromWindows,
  AlreadyTreated,
};

Outcome insert_spans(Transport& transport, const Spans& spans);

}  // namespace winppd
