// The printer models that an INF installs, by the rules of Windows' printer class installer.
#pragma once

#include "package/inf_file.hpp"

namespace winppd {

struct InfModel {
  std::string name;
  std::vector<std::string> hardware_ids;
  std::string data_file;                ///< Its path from the INF's folder.
  std::vector<std::string> plug_ins;    ///< The vendor's own DLLs.
  std::vector<std::string> other_ppds;  ///< Those that it copies besides its data file.
  bool is_postscript = false;
  bool is_excluded = false;  ///< Windows keeps it out of its list of models.
  bool is_for_x64 = false;
  unsigned line = 0;
};

/// One for each line of each architecture, so a model may come several times. Throws PackageError past the
/// limit.
std::vector<InfModel> models_in(const InfFile& inf);

}  // namespace winppd
