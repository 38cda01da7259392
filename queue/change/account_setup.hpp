// What --accounts does: the template for the PPD's own account option, and an example of the table.
#pragma once

#include "filter/accounts/markers.hpp"
#include "queue/cupsd/server_files.hpp"

namespace winppd {

struct AccountSetup {
  std::string template_text;    ///< Empty where the queue has one already, which stays.
  std::string table_text;       ///< The same for the server's table.
  std::vector<Marker> markers;  ///< For `template_text`.
  std::vector<std::string> notes;

  /// Tries the option on a cupsd of its own. Throws Error where the PPD has none, or its driver sends no
  /// code.
  static AccountSetup plan(const ServerFiles& files, const std::string& queue, const std::string& ppd);
  /// It replaces no file.
  void write(const ServerFiles& files, const std::string& queue) const;
};

}  // namespace winppd
