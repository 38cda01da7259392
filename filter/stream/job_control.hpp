// What stands before a job's page description: UEL, PJL, Ctrl-D and vendors' tickets.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "filter/stream/job_stream.hpp"

namespace winppd {

/// Text that a PPD has CUPS put around the PostScript, up to a line end.
struct WrapperPiece {
  std::string text;
  bool takes_parameter = false;  ///< The rest of its line is a value of the user's.
};
using Wrapper = std::vector<WrapperPiece>;

/// The length of the bytes that reset the printer or its channel, if `text` starts with such.
std::size_t reset_length(std::string_view text);

bool is_pjl(std::string_view line);
/// Océ's tickets start like PostScript.
bool is_oce_ticket(std::string_view line);
/// "postscript" for `@PJL ENTER LANGUAGE = PostScript`, and empty for any other command.
std::string language_entered(std::string_view pjl_line);

/// What decides where PJL can go. Ctrl-D, white space and comments do not.
enum class WrapperItem { Exit, Pjl, Enter, EndOfJob, Foreign };
/// Called with the cursor behind the item.
using WrapperListener = std::function<void(WrapperItem item, JobStream::Offset start)>;

/// Moves the cursor past all that, and answers whether PostScript starts there. `wrapper` is called only
/// for text that nothing else explains.
bool find_postscript(JobStream& stream, const std::function<const Wrapper&()>& wrapper,
                     const WrapperListener& listener);

}  // namespace winppd
