#include <fmt/core.h>

#include <utility>

#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/predict.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/like/carried_code.hpp"
#include "parity/like/extras.hpp"
#include "parity/like/line_rules.hpp"

namespace winppd {
namespace {

bool is_switch_line(const Piece& piece) { return pjl_command(piece.value) == "ENTER"; }

class Finder {
 public:
  Finder(const Model& ppd, const Example& example)
      : ppd_(ppd),
        example_(example),
        cups_(predict_cups(ppd.reading().library(), {})),
        awaits_switch_(std::ranges::any_of(example.job.pieces, is_switch_line)) {
    for (const auto& piece : cups_.pieces)
      unmatched_.emplace(piece.place == Place::After, comparable_line(piece));
  }

  std::vector<Extra> run() && {
    for (const auto& piece : example_.job.pieces) {
      const bool is_in_code = piece.place == Place::Prolog || piece.place == Place::Setup;
      const bool is_line = piece.part == Part::Pjl || piece.part == Part::Ticket;
      if (is_in_code && piece.part == Part::Feature) take_feature(piece);
      if (is_in_code && (is_line || piece.part == Part::Code)) take_code(piece);
      if (is_line && (piece.place <= Place::Header || piece.place == Place::After)) take_line(piece);
    }
    if (!statement_.pieces.empty()) statement_.why_left = "it does not end";
    if (!statement_.pieces.empty()) extras_.push_back(std::move(statement_));
    return std::move(extras_);
  }

 private:
  bool is_sent_already(const Piece& piece) {
    const auto line = comparable_line(piece);
    const auto found = unmatched_.find({piece.place == Place::After, line});
    if (line.empty() || found == unmatched_.end()) return false;
    unmatched_.erase(found);
    return true;
  }

  void take_line(const Piece& piece) {
    awaits_switch_ = awaits_switch_ && !is_switch_line(piece);
    const bool says_nothing =
        piece.part == Part::Pjl && is_one_of(pjl_command(piece.value), {"", "RDYMSG", "ENTER"});
    if (says_nothing || is_sent_already(piece)) return;
    std::string_view section = piece.part == Part::Pjl || awaits_switch_ ? "pjl" : "ticket";
    if (piece.place == Place::Header) section = "header";
    if (piece.place == Place::After) section = "pjl-end";
    extras_.push_back({{&piece}, section, piece.value});
  }

  [[nodiscard]] std::string_view section_of(const Piece& piece) const {
    if (piece.place == Place::Prolog) return "prolog";
    return is_past_a_feature_ ? "setup-end" : "setup";
  }

  // A block that the PPD lacks comes from a plug-in. It keeps its comments, but becomes no keyword.
  void take_feature(const Piece& piece) {
    const Piece* sent = cups_.find(Part::Feature, piece.name);
    const bool is_known = ppd_.document().first({piece.name, piece.value}) != nullptr ||
                          ppd_.find(piece.name) != nullptr || sent != nullptr ||
                          piece.name == "CustomPageSize";
    // With a template, a PIN does not become the PPD's default.
    const bool is_pin = example_.goes_into_template && is_secret(piece.name, piece.value) &&
                        (sent == nullptr || sent->value != piece.value);
    is_past_a_feature_ = is_past_a_feature_ || (is_known && piece.place == Place::Setup);
    const auto name = name_of({piece.name, piece.value});
    const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || contains("* ._-", {&c, 1}); };
    if ((is_known && !is_pin) || trim(piece.code).empty() || !std::ranges::all_of(name, is_plain) ||
        name.size() > 100)
      return;
    extras_.push_back({{&piece},
                       section_of(piece),
                       fmt::format("%%BeginFeature: {}\n{}\n%%EndFeature", name, trim(piece.code))});
  }

  void take_code(const Piece& piece) {
    if (statement_.pieces.empty() && is_sent_already(piece)) return;
    statement_.section = section_of(piece);
    statement_.original += (statement_.pieces.empty() ? "" : "\n") + piece.value;
    statement_.pieces.push_back(&piece);
    code_.add_line(piece.value);
    if (!code_.is_complete()) return;
    extras_.push_back(std::exchange(statement_, {}));
    code_ = {};
  }

  const Model& ppd_;
  const Example& example_;
  DeviceControl cups_;
  /// CUPS's lines, and whether each comes after the job.
  std::multiset<std::pair<bool, std::string>> unmatched_;
  std::vector<Extra> extras_;
  Extra statement_;
  CarriedCode code_;
  bool awaits_switch_;
  bool is_past_a_feature_ = false;
};

}  // namespace

std::vector<Extra> find_extras(const Model& ppd, const Example& example) {
  return Finder(ppd, example).run();
}

}  // namespace winppd
