// What a new PPD changes for those who print, judged by how CUPS reads it and the old one.
#pragma once

#include "attrs/model/model.hpp"
#include "parity/notices/job_options.hpp"

namespace winppd {

struct PaperChange {
  std::string code;  ///< That of the finding which it cures, as for --ignore.
  std::string sentence;
};

/// `old_reading` is CUPS's own of `before`, which may differ from the model's.
std::vector<PaperChange> paper_changes(const Model& before, const LibraryPpd& old_reading,
                                       const Model& after);

/// Of a queue or its PPD. A side is empty where there is none.
struct DefaultChange {
  std::string name, before, after;
};

/// The defaults that CUPS prints by. PageRegion follows the page size.
OptionValues defaults_of(const LibraryPpd& ppd);
/// For the features that both have.
std::vector<DefaultChange> changed_defaults(const LibraryPpd& before, const LibraryPpd& after);

}  // namespace winppd
