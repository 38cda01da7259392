#include <fmt/core.h>

#include <cmath>

#include "attrs/model/custom_values.hpp"
#include "parity/align/steps.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/like/account_option.hpp"
#include "parity/like/line_rules.hpp"

namespace winppd {
namespace {

std::string product_name(std::string_view text) {
  auto name = replace_all(lower_case(text), " series", "");  // One edition of a PPD has it, and the next not.
  std::erase_if(name, [](char c) { return !is_letter(c) && !is_digit(c); });
  return name;
}

void note_default(Round& round, const Entry& option) {
  const auto shown = Secrets().value(option.keyword, option.option);
  round.draft.note(&option, "like", fmt::format("took {} as the default", name_of({option.keyword, shown})),
                   Basis::Observed);
  if (holds_job(name_of(key_of(option)))) round.warn(&option, "holds-jobs", std::string(kHoldsEveryJob));
}

}  // namespace

std::optional<std::string> sign_of_another_printer(const DeviceControl& job, const Model& ppd) {
  // "(product) (version) revision"
  const auto target = job.setting("target device");
  const auto products = ppd.all_facts("Product");
  if (const auto product = target.substr(0, target.rfind(" (")); !target.empty() && !products.empty()) {
    const auto is_same = [&](const Fact& own) {
      return product_name(decode_hex(own.value)) == product_name(product);
    };
    if (std::ranges::any_of(products, is_same)) return std::nullopt;
    return fmt::format("it was made for {}, and the PPD is for {}", product, products.front().value);
  }
  const auto unknown = std::ranges::count_if(job.pieces, [&](const Piece& piece) {
    return piece.part == Part::Feature && ppd.document().first({piece.name, piece.value}) == nullptr;
  });
  if (2 * unknown <= std::ranges::count(job.pieces, Part::Feature, &Piece::part)) return std::nullopt;
  return "the PPD lacks most of its features";
}

void take_options(Round& round, const Example& example) {
  const auto options = options_sent(example.job, round.model);
  const auto account = account_option_of(round.model);
  const auto is_for_account = [&](std::string_view feature) {
    return account && std::ranges::count(account->features, feature) > 0;
  };
  for (const auto& piece : example.job.pieces) {
    if (!example.goes_into_template && piece.part == Part::Feature && is_for_account(piece.name) &&
        !code_of(piece, round.model))
      round.not_taken.push_back(
          {name_of({piece.name}),
           "the PPD does not list this code; `winppd setup --like` puts it into a template"});
  }
  const bool lacks_a_pin = std::ranges::any_of(options, [&](const Entry* option) {
    return is_secret(option->keyword, option->option) && !may_take_secret(example, option->keyword);
  });
  for (const Entry* option : options) {
    // A job must not get the template's code and the default's.
    if (option->keyword == "CustomPageSize" ||
        (example.goes_into_template && is_for_account(option->keyword)))
      continue;
    const Feature* feature = round.model.find(option->keyword);
    const bool is_default = feature != nullptr && feature->default_option().keyword == option->option;
    // Windows has no custom values, so its default says nothing against one.
    if (is_default && option->keyword != "PageSize" && has_custom_default(round.model, option->keyword))
      continue;
    const bool is_pin = !is_default && is_secret(option->keyword, option->option);
    if (example.takes_any_pin && !is_default && holds_job(name_of(key_of(*option)))) continue;
    if (is_pin && example.goes_into_template) continue;  // As a line of it.
    if (is_pin && !may_take_secret(example, option->keyword)) {
      round.not_taken.push_back({name_of({option->keyword}), std::string(kWhySecret)});
    } else if (lacks_a_pin && !is_default && needs_a_pin(name_of(key_of(*option)))) {
      round.not_taken.push_back({name_of(key_of(*option)), std::string(kWhyDependent)});
    } else if (make_default(round, key_of(*option))) {
      note_default(round, *option);
    }
  }
  OptionValues of_queue;
  if (const auto size = custom_size_of(example.job, round.model))
    choose_options(round, {{"PageSize", *size}}, of_queue);
}

// The job's features take the places that they have among all, in the job's order. Thousandths part those of
// one place, since CUPS has an order of its own for ties.
void take_order(Round& round, const Example& example) {
  const LibraryPpd& cups = round.model.reading().library();
  if (std::ranges::count(compare_jobs(example.job, predict_cups(cups, {})),
                         Subject{Part::Setting, "feature", Aspect::Order}, &Mismatch::subject) == 0)
    return;
  const auto options = cups.options();
  std::vector<const Feature*> features;
  std::vector<float> places;
  for (const auto& piece : example.job.pieces) {
    if (piece.part != Part::Feature || piece.place != Place::Setup) continue;
    const auto option = std::ranges::find(options, piece.name, &LibraryPpd::Option::keyword);
    const Feature* feature = round.model.find(piece.name == "SetResolution" ? "Resolution" : piece.name);
    if (option == options.end() || feature == nullptr || feature->header == nullptr ||
        feature->header->keyword != "OpenUI" || std::ranges::count(features, feature) > 0)
      continue;
    features.push_back(feature);
    places.push_back(std::floor(option->order));
  }
  std::ranges::sort(places);
  for (std::size_t i = 0; i < features.size(); ++i) {
    const auto order =
        fmt::format("{:.3f} AnySetup", static_cast<double>(places[i]) + static_cast<double>(i) / 1000);
    round.edits.set_order(*features[i], order);
    const Feature* twin = features[i]->keyword == "PageSize" ? round.model.find("PageRegion") : nullptr;
    if (twin != nullptr && twin->header != nullptr && std::ranges::count(features, twin) == 0)
      round.edits.set_order(*twin, order);
  }
  if (!features.empty()) round.draft.note(nullptr, "like", "took the order of its features", Basis::Observed);
}

}  // namespace winppd
