#include "attrs/prepare/identify.hpp"

#include <array>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

struct Format {
  std::string_view signature;
  std::string_view advice;
};

constexpr std::string_view kJob =
    "it looks like a print job; give the printer's PPD, or check the job with `winppd verify`";

constexpr std::array kFormats{
    Format{"PK\x03\x04", "it is a ZIP archive; unpack it with `unzip` and give the .ppd file inside"},
    Format{"PK\x05\x06", "it is an empty ZIP archive"},
    Format{"7z\xbc\xaf", "it is a 7z archive; unpack it with `7z x` and give the .ppd file inside"},
    Format{"MSCF", "it is a CAB archive; unpack it with `cabextract` and give the .ppd file inside"},
    Format{"SZDD",
           "it is an SZDD-compressed file (.pp_); expand it with `msexpand` or `7z x`, or with `expand` on "
           "Windows"},
    Format{"KWAJ", "it is a KWAJ-compressed file (.pp_); expand it with `expand` on Windows"},
    Format{"MZ",
           "it is a Windows program; unpack the installer, for example with `7z x`, and give the .ppd file "
           "inside"},
    Format{"\x1f\x8b", "it was compressed twice; run `gunzip` on it first"},
    Format{"%PDF-", "it is a PDF document; give the printer's PPD"},
    Format{"{\\rtf", "it is an RTF document; save it as plain text"},
    Format{
        "<",
        "it looks like an HTML or XML page, perhaps an error page from a download; fetch the raw file again"},
    Format{"%!", kJob},
    Format{"\x1b%-12345X", kJob},
};

}  // namespace

std::optional<std::string_view> identify_by_signature(std::string_view bytes) {
  bytes = trim_left(bytes);
  if (bytes.empty()) return "the file is empty; copy or download it again";
  for (const auto& format : kFormats) {
    if (bytes.starts_with(format.signature)) return format.advice;
  }
  return std::nullopt;
}

std::string_view identify_headerless(std::string_view bytes) {
  if (contains(bytes, "*GPDSpecVersion") || contains(bytes, "*GPDFile") || contains(bytes, "*MasterUnits")) {
    return "it is a GPD, for Windows' Unidrv driver; get the vendor's PostScript (PS) driver package, which "
           "has a PPD";
  }
  if (contains(bytes, "[Version]"))
    return "it looks like a Windows INF file; give the .ppd file that it names";
  if (contains(bytes, "*OpenUI") || contains(bytes, "*Default")) {
    return "it has no *PPD-Adobe line; if another PPD includes this file, give that one";
  }
  return "it has no *PPD-Adobe line; give a PostScript Printer Description (.ppd) file";
}

}  // namespace winppd
