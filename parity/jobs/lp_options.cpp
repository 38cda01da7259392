#include "parity/jobs/lp_options.hpp"

#include <charconv>
#include <map>

#include "attrs/model/attributes.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"

namespace winppd {
namespace {

// PJL has no comments around it, so an option was sent if all its lines were. Of several, the one with the
// most.
const Option* jcl_option_sent(const std::set<std::string>& lines, const Model& ppd, const Feature& feature) {
  const Option* best = nullptr;
  std::size_t most = 0;
  for (const auto& option : feature.options) {
    if (!option.code || !ppd.document().is_jcl(*option.code.entry)) continue;
    const auto pieces = wrapper_pieces(decode_hex(option.code.value), Place::Before);
    const auto was_sent = [&](const Piece& piece) {
      const auto line = comparable_line(piece);
      // Other commands than PJL's run together on one line.
      return piece.part == Part::Control || lines.contains(line) ||
             (piece.part == Part::Ticket && line.ends_with(';') &&
              std::ranges::any_of(lines, [&](const std::string& sent) { return contains(sent, line); }));
    };
    const bool is_default = &option == &feature.default_option();
    if (!pieces.empty() && (pieces.size() > most || (pieces.size() == most && is_default)) &&
        std::ranges::all_of(pieces, was_sent)) {
      best = &option;
      most = pieces.size();
    }
  }
  return best;
}

// pstops takes the first page from one tray and all the others from a second.
bool add_first_page_tray(const DeviceControl& job, LpOptions& lp) {
  std::map<std::size_t, std::string> trays;  // By the page from which each holds.
  for (const auto& piece : job.pieces) {
    if (piece.part == Part::Feature && piece.name == "InputSlot")
      trays[std::max<std::size_t>(piece.page, 1)] = piece.value;
  }
  if (trays.size() != 2 || !trays.contains(1) || !trays.contains(2) || trays[1] == trays[2]) return false;
  std::erase_if(lp.options, [](const auto& option) { return option.first == "InputSlot"; });
  lp.options.insert(lp.options.end(), {{"AP_FIRSTPAGE_InputSlot", trays[1]}, {"InputSlot", trays[2]}});
  return true;
}

}  // namespace

Fact code_of(const Piece& block, const Model& ppd) {
  const auto name = block.name == "CustomPageSize" ? "True" : original_name(block.value);
  const auto choice = ppd.find_choice(block.name, name);
  return choice && ppd.option(*choice).code ? ppd.option(*choice).code : ppd.fact(block.name, name);
}

std::vector<const Entry*> options_sent(const DeviceControl& job, const Model& ppd) {
  std::vector<const Entry*> sent;
  std::set<std::string> lines;
  std::set<std::string_view> keywords;
  for (const auto& piece : job.pieces) {
    if (piece.place == Place::Before && !comparable_line(piece).empty()) lines.insert(comparable_line(piece));
    const Entry* entry = piece.part == Part::Feature ? code_of(piece, ppd).entry : nullptr;
    if (entry != nullptr && ppd.document().is_option(*entry) && keywords.insert(entry->keyword).second)
      sent.push_back(entry);
  }
  for (const auto& feature : ppd.features()) {
    if (const Option* option = jcl_option_sent(lines, ppd, feature)) sent.push_back(option->code.entry);
  }
  return sent;
}

std::optional<std::string> custom_size_of(const DeviceControl& job, const Model& ppd) {
  const Piece* block = job.find(Part::Feature, "CustomPageSize");
  const auto size = ppd.find_choice("PageSize", "CustomPageSize");
  if (block == nullptr || !size) return std::nullopt;
  const auto parameters =
      data_of<CustomSizeParams>({ppd, ppd.find("PageSize"), &ppd.option(*size)}, "ParamCustomPageSize");
  const auto operands = words(block->code);
  const auto operand = [&](std::size_t parameter) {
    const std::size_t place =
        parameters.at(parameter).order > 0 ? parameters.at(parameter).order - 1 : parameter;
    const auto word = place < operands.size() ? operands[place] : "";
    return word.find_first_not_of("0123456789.") == std::string_view::npos ? std::string(word) : "";
  };
  if (operand(0).empty() || operand(1).empty()) return std::nullopt;
  // With an even Orientation, Windows gives the sheet's length first.
  const bool is_turned = !job.through_cups && is_one_of(operand(4), {"0", "2"});
  return "Custom." + operand(is_turned ? 1 : 0) + "x" + operand(is_turned ? 0 : 1);
}

std::string job_option(std::string_view name, std::string_view value) {
  std::string text = std::string(name) + '=';
  for (const char c : value) text.append(is_space(c) || contains("\\\"'{}", {&c, 1}) ? "\\" : "") += c;
  return text;
}

LpOptions lp_options_for(const DeviceControl& job, const Model& ppd, const Settings* filter) {
  LpOptions lp;
  for (const Entry* entry : options_sent(job, ppd)) {
    const bool renamed = original_name("_" + std::string(entry->option)) == entry->option;
    lp.options.emplace_back(entry->keyword == "PageRegion" ? "PageSize" : entry->keyword,
                            (renamed ? "_" : "") + std::string(entry->option));
  }
  const bool changes_tray = add_first_page_tray(job, lp);
  if (const auto size = custom_size_of(job, ppd)) {
    std::erase_if(lp.options, [](const auto& option) {
      return is_one_of(option.first, {"PageSize", "CustomPageSize"});
    });
    lp.options.emplace(lp.options.begin(), "PageSize", *size);
  }
  const auto copies = job.setting("copies");
  std::from_chars(copies.data(), copies.data() + copies.size(), lp.copies);
  if (job.setting("collation") == "collated" && job.find(Part::Feature, "Collate") == nullptr)
    lp.options.emplace_back("collate", "true");
  if (job.setting("orientation") == "landscape")
    lp.options.emplace_back("orientation-requested", job.setting("landscape turn") == "-90" ? "5" : "4");
  const bool reversed = job.setting("page order") == job.setting("pages") + "-1";
  if (reversed) lp.options.emplace_back("outputorder", "reverse");
  for (const auto& rule : kSettingRules) {
    if (filter == nullptr || rule.feature == nullptr) continue;
    const auto value = job.setting(rule.directive == "ErrorHandler" ? "error handler" : rule.directive);
    if (rule.parse(value) && value != filter->value(rule.directive))
      lp.options.emplace_back(rule.feature->job_option, value);
  }

  JobRequest request{.copies = std::max(lp.copies, 1)};
  for (const auto& [name, value] : lp.options) request.options += job_option(name, value) + ' ';
  lp.left = without_document(compare_jobs(job, predict_cups(ppd.reading().library(), request, filter)));
  // A job that says nothing of these leaves them to the printer.
  std::erase_if(lp.left, [&](const Mismatch& mismatch) {
    return (!mismatch.a && is_one_of(mismatch.subject.key, {"collation", "landscape turn"})) ||
           (changes_tray && mismatch.subject.key == "InputSlot") ||
           (reversed && mismatch.subject.is(Part::Setting, "page order"));
  });
  return lp;
}

}  // namespace winppd
