#include "parity/options/evidence.hpp"

#include <cups/cups.h>
#include <fmt/core.h>
#include <span>

#include "parity/options/standard_options.hpp"

namespace winppd {
namespace {

struct TableRow {
  struct Cell {
    std::string_view feature, option, label;
  };
  Request request;
  std::vector<Cell> choices;
  std::string_view paper;
};

const std::vector<TableRow>& table_rows() {
  static const auto rows = [] {
    constexpr std::string_view kTable =
#include "vendor_choices.inc"
        ;
    std::vector<TableRow> all;
    for (auto line : lines_of(kTable)) {
      if (line.empty() || line.starts_with('#')) continue;
      take_until(line, "\t");
      TableRow row{Request::parse(take_until(line, "\t"))};
      for (auto cells = take_until(line, "\t"); !cells.empty();) {
        auto cell = take_until(cells, ", ");
        row.choices.push_back({take_until(cell, "="), take_until(cell, "/"), cell});
      }
      row.paper = line;
      all.push_back(std::move(row));
    }
    return all;
  }();
  return rows;
}

std::optional<Route> route_of(const Model& ppd, const TableRow& row) {
  Route route{row.request};
  for (const auto& [feature, option, label] : row.choices) {
    const auto choice = ppd.find_choice(feature, option);
    if (!choice || ppd.features()[choice->feature].is_installable) return std::nullopt;
    const Entry* own = ppd.option(*choice).label;
    if (!label.empty() && (own == nullptr || trim(own->translation) != label)) return std::nullopt;
    route.choices.push_back(*choice);
  }
  return route;
}

void add_from_table(const Model& ppd, std::vector<Route>& routes) {
  const pwg_media_t* paper = pwgMediaForPPD(std::string(ppd.fact("DefaultPageSize").value).c_str());
  const std::string_view other_paper =
      paper != nullptr && std::string_view(paper->pwg).starts_with("na_") ? "iso" : "us";
  std::vector<Route> second_best;
  for (const auto& row : table_rows()) {
    if (auto route = route_of(ppd, row))
      (row.paper == other_paper ? second_best : routes).push_back(std::move(*route));
  }
  std::ranges::move(second_best, std::back_inserter(routes));
}

// The word behind the last /key in a choice's code.
std::string_view value_set(std::string_view code, std::string_view key) {
  constexpr std::string_view kDelimiters = " \t\n/()<>{}";
  std::string_view value;
  for (auto at = code.find(key); at != npos; at = code.find(key, at + 1)) {
    auto rest = code.substr(at + key.size());
    const auto start = rest.find_first_not_of(kDelimiters);
    if (start == 0 || start == npos) continue;
    rest.remove_prefix(start);
    if (const auto word = rest.substr(0, rest.find_first_of(kDelimiters)); word != "get") value = word;
  }
  return value;
}

// A booklet's code turns duplex on too, and a staple's collation. Only a choice that does no more is a
// switch.
bool sets_only(std::string_view code, std::initializer_list<std::string_view> keys) {
  for (auto at = code.find('/'); at != npos; at = code.find('/', at + 1)) {
    if (!starts_with_one_of(code.substr(at), keys) && !code.substr(at).starts_with("/setpagedevice"))
      return false;
  }
  return true;
}

std::optional<Request> request_in_code(std::string_view code) {
  if (const auto duplex = value_set(code, "/Duplex");
      !duplex.empty() && sets_only(code, {"/Duplex", "/Tumble"})) {
    const auto tumble = value_set(code, "/Tumble");
    if (duplex != "true") return Request{kSides, "one-sided"};
    if (tumble.empty()) return Request{kSides, "two-sided"};
    return Request{kSides, tumble == "true" ? "two-sided-short-edge" : "two-sided-long-edge"};
  }
  if (const auto collate = value_set(code, "/Collate");
      !collate.empty() && sets_only(code, {"/Collate", "/Type", "/AlignSet"}))
    return Request{"collate", std::string(collate)};
  const auto model = value_set(code, "/ProcessColorModel");
  if (!model.starts_with("Device") || contains(code, "/Separations")) return std::nullopt;
  return Request{kColourMode, model == "DeviceGray" ? "monochrome" : "color"};
}

void add_from_code(const Model& ppd, std::vector<Route>& routes) {
  for (const auto& feature : ppd.features()) {
    if (feature.is_installable || feature.header == nullptr || feature.keyword == "PageSize") continue;
    std::vector<Route> own;
    for (std::size_t i = 0; i < feature.options.size(); ++i) {
      if (auto request = request_in_code(feature.options[i].code.value))
        own.push_back({*request, {{ppd.index_of(feature), i}}});
    }
    const auto count = [&](std::string_view start) {
      return std::ranges::count_if(
          own, [&](const Route& route) { return route.request.value.starts_with(start); });
    };
    // A feature that cannot both do and undo it is about something else.
    const bool is_switch = (count("one-") > 0 && count("two-") > 0) ||
                           (count("true") > 0 && count("false") > 0) ||
                           (count("mono") > 0 && count("mono") < std::ssize(feature.options));
    if (is_switch) std::ranges::move(own, std::back_inserter(routes));
  }
}

// Some makers have one choice for two-sided, and another feature for the edge.
void add_edges(std::vector<Route>& routes) {
  const auto plain = std::ranges::find(routes, Request{kSides, "two-sided"}, &Route::request);
  if (plain == routes.end()) return;
  const Choice two_sided = plain->choices.front();
  for (auto& route : routes) {
    if (route.request.name != "edge") continue;
    route.request = {kSides, "two-sided-" + route.request.value + "-edge"};
    route.choices.insert(route.choices.begin(), two_sided);
  }
  routes.push_back({{kSides, "two-sided-long-edge"}, {two_sided}});
}

void add_from_ppds_maps(const Model& ppd, std::vector<Route>& routes) {
  const auto add = [&](Request request, std::string_view value) {
    if (auto choices = choices_in(ppd, value); !choices.empty())
      routes.push_back({std::move(request), std::move(choices)});
  };
  for (const auto& line : ppd.all_facts("cupsIPPFinishings"))
    add({kFinishings, std::string(line.entry->option)}, line.value);
  add({kColourMode, "monochrome"}, ppd.fact("APPrinterPreset", "winppdMonochrome").value);
  for (const auto& standard : standard_options(ppd))
    routes.push_back({{std::string(standard.name), std::string(standard.value)}, {standard.choice}});
}

}  // namespace

std::vector<Route> routes_in(const Model& ppd, const std::vector<Mapping>& mappings) {
  std::vector<Route> routes;
  for (const auto& [request, names] : mappings) {
    Route route{request};
    for (const auto& [feature, option] : names) {
      if (const auto choice = choice_called(ppd, feature, option)) route.choices.push_back(*choice);
    }
    if (!names.empty() && route.choices.size() == names.size()) routes.push_back(std::move(route));
  }
  add_from_ppds_maps(ppd, routes);
  add_from_code(ppd, routes);
  add_from_table(ppd, routes);
  add_edges(routes);
  return routes;
}

std::optional<SecurePrint> secure_print_of(const Model& ppd) {
  for (const auto& row : table_rows()) {
    const auto lock = ppd.find_choice(row.choices.front().feature, row.choices.front().option);
    if (row.request.name != "job-password" || !lock) continue;
    SecurePrint found{*lock};
    for (const auto& cell : std::span(row.choices).subspan(1)) found.pin.push_back(ppd.find(cell.feature));
    if (std::ranges::count(found.pin, nullptr) == 0) return found;
  }
  return std::nullopt;
}

std::string starred(const Model& ppd, const std::vector<Choice>& choices) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(name_of(ppd.key(choice)));
  return join(names, " ");
}

std::string choices_text(const Model& ppd, const std::vector<Choice>& choices) {
  std::vector<std::string> pairs;
  pairs.reserve(choices.size());
  for (const auto& choice : choices)
    pairs.push_back(fmt::format("{}={}", ppd.key(choice).keyword, ppd.key(choice).option));
  return join(pairs, ", ");
}

bool sends_something(const Model& ppd, Choice choice) {
  const auto is_code = [](std::string_view line) {
    return !trim(line).empty() && !trim(line).starts_with('%');
  };
  return std::ranges::any_of(lines_of(ppd.option(choice).code.value), is_code) || ppd.has_vendor_filter() ||
         !ppd.gets_postscript();
}

}  // namespace winppd
