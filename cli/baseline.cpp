#include "cli/baseline.hpp"

#include "attrs/base/unicode.hpp"
#include "cli/json_reader.hpp"
#include "cli/ppd_input.hpp"

namespace winppd::cli {
namespace {

constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

std::string by_file_name(std::string_view source) {
  return "*/" + std::string(source.substr(source.find_last_of("/\\") + 1));
}

std::size_t fingerprint(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const auto part : parts) text.append(guess_utf8(part)) += '\0';
  return std::hash<std::string>()(text);
}

void add_findings(const rapidjson::Value& record, std::unordered_set<std::size_t>& fingerprints) {
  const auto source = text_of(record, "source");
  for (const auto& finding : items_of(record, "findings")) {
    for (const auto& item : items_of(finding, "items")) {
      for (const auto& name : {std::string(source), by_file_name(source)}) {
        fingerprints.insert(fingerprint({name, text_of(finding, "code"), text_of(item, "subject"),
                                         text_of(item, "windows"), text_of(item, "cups")}));
      }
    }
  }
}

}  // namespace

Baseline::Baseline(const std::string& path) {
  const File file = open_input(path);
  std::string text;
  std::size_t offset = 0;
  try {
    text = read_up_to(file.get(), kLargestFile);
    unwrap_unicode_file(text);
    rapidjson::StringStream stream(text.c_str());
    for (rapidjson::SkipWhitespace(stream); stream.Peek() != '\0'; rapidjson::SkipWhitespace(stream)) {
      offset = stream.Tell();
      const auto record = read_json(stream);
      sources_.emplace(text_of(record, "source"));
      if (!record.HasMember("error")) add_findings(record, fingerprints_);
    }
  } catch (const std::runtime_error& error) {
    const auto line =
        static_cast<unsigned>(std::ranges::count(std::string_view(text).substr(0, offset), '\n')) + 1;
    throw Error({"bad-baseline", path, line,
                 std::string("not the output of `winppd parity --json`: ") + error.what()});
  }
}

bool Baseline::knows(std::string_view source, const Finding& finding) const {
  if (fingerprints_.empty()) return false;
  const auto name = sources_.contains(guess_utf8(source)) ? std::string(source) : by_file_name(source);
  return std::ranges::all_of(finding.differences, [&](const Difference& difference) {
    return fingerprints_.contains(
        fingerprint({name, finding.check->code, difference.subject, difference.windows, difference.cups}));
  });
}

}  // namespace winppd::cli
