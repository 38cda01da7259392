#define ZLIB_CONST
#include <zlib.h>

#include "attrs/base/unicode.hpp"
#include "filter/stream/job_stream.hpp"
#include "tests/memory_job.hpp"
#include "tests/unit/property.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;

std::string any_job() {
  std::string job = one_of({"", "", "\x04", "\x1b%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE=POSTSCRIPT\n"}) +
                    one_of({"%!PS-Adobe-3.0", "%!PS-Adobe-3.0", "%!", ""});
  for (int lines = below(25); lines > 0; --lines) {
    job += one_of({"\n", "\n", "\r\n", "\r", ""});
    if (below(150) == 0) job.append(JobStream::kHeldAtMost - static_cast<std::size_t>(below(100)), 'x');
    job += below(5) == 0
               ? *rc::gen::arbitrary<std::string>()
               : one_of({"%%EndComments", "%%BeginProlog", "%%EndProlog", "%%BeginSetup", "%%Page: 1 1",
                         "%%BeginDocument: a", "%%EndDocument", "%%BeginData: 9 Binary Bytes",
                         "%%BeginData: 1 Hex Lines", "%%Title: t", "%%Trailer", "%%EndDefaults", "showpage",
                         "\x04", "\0\xff"s, std::string(300, '%')});
  }
  return job;
}

TEST(Property, CuttingTheSpansGivesBackTheJobHoweverItWasRead) {
  int treated_jobs = 0;
  check([&] {
    const auto job = any_job();
    const auto read_sizes = *rc::gen::nonEmpty(
        rc::gen::container<std::vector<std::size_t>>(rc::gen::inRange<std::size_t>(1, 300)));
    const auto treated = treat(job, read_sizes);
    RC_ASSERT(cut_spans(treated.output) == job);
    RC_ASSERT(treated.output == treat(job).output);
    treated_jobs += treated.output != job ? 1 : 0;
  });
  EXPECT_GT(treated_jobs, 300);
}

struct Language {
  std::string entries;
  const char* code_page;
  List words;
};

const std::vector<Language> kLanguages{
    {"*LanguageEncoding: ISOLatin1", "CP1252", {"Größe", "Tray 1", "d’été", "<E4>"}},
    {"*LanguageEncoding: JIS83-RKSJ", "CP932", {"表示", "ソート", "A4", "<955C>"}},
    {"*LanguageEncoding: None\n*LanguageVersion: Traditional Chinese", "CP950", {"許可", "功能", "B5"}},
    {"*LanguageVersion: Russian", "CP1251", {"Лоток", "Да"}},
};

// In UTF-8. Lines that start with '*' are statements, and the others continue a value.
std::string any_ppd(const Language& language) {
  const auto word = [&] { return one_of(language.words); };
  std::string ppd = "*PPD-Adobe: \"4.3\"\n" + language.entries + "\n*NickName: \"" + word() +
                    "\"\n*Product: \"(" + word() + ")\"\n";
  for (const std::string feature : {"PageSize", "InputSlot", "OutputBin", "Finish"}) {
    if (below(4) == 0) continue;
    const auto add = [&](const List& parts) { ppd += join(parts, "") + "\n"; };
    add({"*OpenUI *", feature, "/", word(), ": PickOne\n*Default", feature, ": O", std::to_string(below(4))});
    add({"*OrderDependency: ", std::to_string(below(99)), ".5 ", one_of({"AnySetup", "JCLSetup"}), " *",
         feature});
    for (int option = below(4); option >= 0; --option) {
      add({"*", feature, " O", std::to_string(option), "/", word(), ": \"",
           one_of({"", "a\n\n b", "(" + word() + ")"}), "\""});
    }
    add({"*CloseUI: *", feature, "\n*ImageableArea O0: \"", std::to_string(below(30)),
         ".25 12.5 500 800.75\""});
  }
  return ppd;
}

std::string retyped(const std::string& ppd) {
  const auto ends = *rc::gen::element(List{"\n"}, List{"\r\n"}, List{"\r"}, List{"\n", "\r\n"});
  std::string text = one_of({"", "\n", "*% note\n"});
  std::istringstream lines(ppd);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("*Order") || line.starts_with("*Imageable"))
      std::ranges::replace(line, '.', below(2) == 0 ? ',' : '.');
    if (line.starts_with("*CloseUI")) line = one_of({line, line, "*% no end", "*CloseUI" + line.substr(9)});
    if (line.starts_with('*')) {
      text += one_of({"", "", "", "  ", "stray\n", "*Ifdef: NO\n*DefaultFinish: O1\n*Endif:\n",
                      "*%" + std::string(300, '-') + "\n"});
    }
    text += line + one_of(ends);
  }
  if (below(2) == 0) text = trim_right(text);
  return text + one_of({"", "", "\x1a", "\0\0\0"s});
}

std::string gzipped(const std::string& bytes) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

TEST(Property, SavingAPpdAnotherWayChangesNoValue) {
  check([] {
    const auto& language = kLanguages.at(static_cast<std::size_t>(below(4)));
    const auto ppd = any_ppd(language);
    const auto charset = one_of({language.code_page, "UTF-8", "UTF-16LE", "UTF-16BE"});
    const bool marked = charset == "UTF-8" || (charset.starts_with("UTF") && below(2) == 0);
    auto saved = from_utf8((marked ? "\xEF\xBB\xBF" : "") + retyped(ppd), charset.c_str()).value();
    if (below(3) == 0) saved = gzipped(saved);
    const auto clean = Ppd::parse(from_utf8(ppd, language.code_page).value(), "clean.ppd");
    RC_ASSERT(all_values(Ppd::parse(saved, "saved.ppd")) == all_values(clean));
  });
}

}  // namespace
}  // namespace winppd::test
