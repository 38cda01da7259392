#include "cli/output/job_output.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/output/terminal.hpp"

namespace winppd::cli {

std::string piece_text(const Piece& piece) {
  if (piece.part == Part::Feature || piece.part == Part::Patch) return name_of({piece.name, piece.value});
  return piece.name + (piece.name.empty() || piece.value.empty() ? "" : ": ") + piece.value;
}

void write_job(JsonWriter& json, const DeviceControl& job) {
  const auto of_part = [&](Part part) {
    std::vector<const Piece*> pieces;
    for (const auto& piece : job.pieces) {
      if (piece.part == part) pieces.push_back(&piece);
    }
    return pieces;
  };
  json.key("pjl").array(of_part(Part::Pjl), [&](const Piece* line) { json.string(line->value); });
  json.key("features").objects(of_part(Part::Feature), [&](const Piece* feature) {
    json.key("keyword").string(feature->name).key("option").string(feature->value);
  });
  json.key("pieces").objects(job.pieces, [&](const Piece& piece) {
    json.key("kind").string(part_name(piece.part)).key("place").string(place_name(piece.place));
    if (piece.page > 0) json.key("page").number(static_cast<std::int64_t>(piece.page));
    if (!piece.name.empty()) json.key("name").string(piece.name);
    if (!piece.value.empty()) json.key("value").string(piece.value);
    if (!piece.code.empty()) json.key("code").string(piece.code);
    if (job.is_windows_prediction) json.key("basis").string(basis_name(piece.basis));
  });
}

void write_mismatch(JsonWriter& json, const Mismatch& mismatch, const char* first, const char* second) {
  json.key("subject").string(mismatch.subject.text());
  for (const auto& [name, value] : {std::pair{first, &mismatch.a}, std::pair{second, &mismatch.b}}) {
    json.key(name);
    *value ? void(json.string(**value)) : json.null();
  }
}

void write_mismatches(JsonWriter& json, const std::vector<Mismatch>& mismatches, const char* first,
                      const char* second) {
  json.objects(mismatches, [&](const Mismatch& mismatch) { write_mismatch(json, mismatch, first, second); });
}

std::string mismatch_table(const std::vector<Mismatch>& mismatches, std::string_view first,
                           std::string_view second) {
  const auto side = [](std::string_view name, const std::optional<std::string>& value) {
    return fmt::format("{}: {}", name, value ? abbreviate(guess_utf8(*value), 100) : "nothing");
  };
  Table table;
  for (const auto& [subject, a, b] : mismatches)
    table.add({{subject.text()}, {side(first, a)}, {side(second, b)}});
  return table.text();
}

}  // namespace winppd::cli
