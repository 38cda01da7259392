#include "attrs/model/forms.hpp"

#include <array>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

struct Form {
  std::string_view name;
  Size size;
};

// The DMPAPER sizes by their English names, less the PRC ones.
constexpr auto kForms = std::to_array<Form>({
    {"Letter", {215'900, 279'400}},
    {"Letter Small", {215'900, 279'400}},
    {"Tabloid", {279'400, 431'800}},
    {"Ledger", {431'800, 279'400}},
    {"Legal", {215'900, 355'600}},
    {"Statement", {139'700, 215'900}},
    {"Executive", {184'150, 266'700}},
    {"A2", {420'000, 594'000}},
    {"A3", {297'000, 420'000}},
    {"A4", {210'000, 297'000}},
    {"A4 Small", {210'000, 297'000}},
    {"A5", {148'000, 210'000}},
    {"A6", {105'000, 148'000}},
    {"B4 (JIS)", {257'000, 364'000}},
    {"B5 (JIS)", {182'000, 257'000}},
    {"B6 (JIS)", {128'000, 182'000}},
    {"B4 (ISO)", {250'000, 353'000}},
    {"Folio", {215'900, 330'200}},
    {"Quarto", {215'000, 275'000}},
    {"Note", {215'900, 279'400}},
    {"9x11", {228'600, 279'400}},
    {"10x11", {254'000, 279'400}},
    {"10x14", {254'000, 355'600}},
    {"11x17", {279'400, 431'800}},
    {"12x11", {304'800, 279'400}},
    {"15x11", {381'000, 279'400}},
    {"Envelope", {110'000, 230'000}},
    {"Envelope #9", {98'425, 225'425}},
    {"Envelope #10", {104'775, 241'300}},
    {"Envelope #11", {114'300, 263'525}},
    {"Envelope #12", {120'650, 279'400}},
    {"Envelope #14", {127'000, 292'100}},
    {"Envelope DL", {110'000, 220'000}},
    {"Envelope C3", {324'000, 458'000}},
    {"Envelope C4", {229'000, 324'000}},
    {"Envelope C5", {162'000, 229'000}},
    {"Envelope C6", {114'000, 162'000}},
    {"Envelope C65", {114'000, 229'000}},
    {"Envelope B4", {250'000, 353'000}},
    {"Envelope B5", {176'000, 250'000}},
    {"Envelope B6", {176'000, 125'000}},
    {"Envelope Monarch", {98'425, 190'500}},
    {"Japanese Postcard", {100'000, 148'000}},
    {"Letter Extra", {241'300, 304'800}},
    {"Legal Extra", {241'300, 381'000}},
    {"Tabloid Extra", {304'800, 457'200}},
    {"A3 Extra", {322'000, 445'000}},
    {"A4 Extra", {235'458, 322'326}},
    {"A5 Extra", {174'000, 235'000}},
    {"Letter Plus", {215'900, 322'326}},
    {"A4 Plus", {210'000, 330'000}},
    {"Super A", {227'000, 356'000}},
    {"Super B", {305'000, 487'000}},
    {"Letter Transverse", {215'900, 279'400}},
    {"A3 Transverse", {297'000, 420'000}},
    {"A4 Transverse", {210'000, 297'000}},
    {"A5 Transverse", {148'000, 210'000}},
    {"Letter Rotated", {279'400, 215'900}},
    {"A3 Rotated", {420'000, 297'000}},
    {"A4 Rotated", {297'000, 210'000}},
    {"A5 Rotated", {210'000, 148'000}},
    {"A6 Rotated", {148'000, 105'000}},
    {"C size sheet", {431'800, 558'800}},
    {"D size sheet", {558'800, 863'600}},
    {"E size sheet", {863'600, 1'117'600}},
    {"6 3/4 Envelope", {92'075, 165'100}},
    {"US Std Fanfold", {377'825, 279'400}},
    {"German Std Fanfold", {215'900, 304'800}},
    {"German Legal Fanfold", {215'900, 330'200}},
    {"Envelope Invite", {220'000, 220'000}},
    {"Letter Extra Transverse", {241'300, 304'800}},
    {"B5 (JIS) Transverse", {182'000, 257'000}},
    {"B5 (ISO) Extra", {201'000, 276'000}},
    {"A3 Extra Transverse", {322'000, 445'000}},
    {"Japanese Double Postcard", {200'000, 148'000}},
    {"Japanese Envelope Kaku #2", {240'000, 332'000}},
    {"Japanese Envelope Kaku #3", {216'000, 277'000}},
    {"Japanese Envelope Chou #3", {120'000, 235'000}},
    {"Japanese Envelope Chou #4", {90'000, 205'000}},
    {"B4 (JIS) Rotated", {364'000, 257'000}},
    {"B5 (JIS) Rotated", {257'000, 182'000}},
    {"Japanese Postcard Rotated", {148'000, 100'000}},
    {"Double Japan Postcard Rotated", {148'000, 200'000}},
    {"Japan Envelope Kaku #2 Rotated", {332'000, 240'000}},
    {"Japan Envelope Kaku #3 Rotated", {277'000, 216'000}},
    {"Japan Envelope Chou #3 Rotated", {235'000, 120'000}},
    {"Japan Envelope Chou #4 Rotated", {205'000, 90'000}},
    {"B6 (JIS) Rotated", {182'000, 128'000}},
    {"Japan Envelope You #4", {105'000, 235'000}},
    {"Japan Envelope You #4 Rotated", {235'000, 105'000}},
});

}  // namespace

std::optional<Size> built_in_form(std::string_view name) {
  for (const auto& form : kForms) {
    if (equal_ignoring_case(form.name, name)) return form.size;
  }
  return std::nullopt;
}

}  // namespace winppd
