#include "cli/output/job_output.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/output/terminal.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd::cli {

Secrets Secrets::with(const std::vector<std::string>& more) const {
  Secrets all = *this;
  all.known.insert(all.known.end(), more.begin(), more.end());
  return all;
}

std::string Secrets::text(std::string_view value) const {
  return shown ? std::string(value) : mask_secrets(mask_words(value, known));
}

std::string Secrets::value(std::string_view name, std::string_view value) const {
  return shown ? std::string(value) : mask_secrets(name, mask_words(value, known));
}

std::vector<Mismatch> Secrets::in(std::vector<Mismatch> mismatches) const {
  for (auto& [subject, a, b] : mismatches) {
    if (contains(subject, " order")) continue;
    for (auto* side : {&a, &b}) {
      if (*side) **side = value(subject, **side);
    }
    // "*JobPin 1234 code" has the secret for an option.
    if (const auto parts = words(subject);
        !shown && parts.size() == 3 && subject.starts_with('*') && is_secret_key(parts[0]))
      subject = fmt::format("{} {} {}", parts[0], kMask, parts[2]);
  }
  return mismatches;
}

DeviceControl Secrets::in(DeviceControl job) const {
  for (auto& piece : job.pieces) {
    const auto masked = value(piece.name, piece.value);
    piece.code = masked != piece.value && !piece.code.empty() ? std::string(kMask) : text(piece.code);
    piece.value = masked;
  }
  return job;
}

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

void write_mismatches(JsonWriter& json, const std::vector<Mismatch>& mismatches, const char* first,
                      const char* second) {
  json.objects(mismatches, [&](const Mismatch& mismatch) {
    json.key("subject").string(mismatch.subject);
    for (const auto& [name, value] : {std::pair{first, &mismatch.a}, std::pair{second, &mismatch.b}}) {
      json.key(name);
      *value ? void(json.string(**value)) : json.null();
    }
  });
}

std::string mismatch_table(const std::vector<Mismatch>& mismatches, std::string_view first,
                           std::string_view second) {
  const auto side = [](std::string_view name, const std::optional<std::string>& value) {
    return fmt::format("{}: {}", name, value ? abbreviate(guess_utf8(*value), 100) : "nothing");
  };
  Table table;
  for (const auto& [subject, a, b] : mismatches) table.add({{subject}, {side(first, a)}, {side(second, b)}});
  return table.text();
}

}  // namespace winppd::cli
