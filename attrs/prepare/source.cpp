#include "attrs/prepare/source.hpp"

#include <system_error>

#include "attrs/base/file.hpp"
#include "attrs/prepare/limits.hpp"
#include "winppd/reading.hpp"

namespace winppd {

Source Source::from_file(const std::filesystem::path& path) {
  try {
    return {read_up_to(File::open(path).get(), limits::kBytes), path, path};
  } catch (const std::system_error& error) {
    const bool folder = error.code() == std::errc::is_a_directory;
    throw Error({"unreadable", path, 0, folder ? "this is a folder; give one PPD file in it" : error.what()});
  }
}

Source Source::from_descriptor(int descriptor, const std::string& name) {
  try {
    return {read_up_to(descriptor, limits::kBytes), name, std::nullopt};
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
}

}  // namespace winppd
