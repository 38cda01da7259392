#include "filter/text/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// A word with ^ must start the key, and one with $ must end it. Digits and punctuation in a key do not count.
struct Row {
  std::string_view words;
  Topic topic;
  Privacy privacy;
  unsigned traits = 0;
};

using T = Topic;
using P = Privacy;

constexpr auto kRows = std::to_array<Row>({
    {"INPUTSLOT MANUALFEED MEDIASOURCE PAPERSOURCE TRAYSWITCH", T::Tray, P::Unknown, kJobDecides},
    {"PAGESIZE PAGEREGION MEDIA PAPER", T::Paper, P::Unknown, kJobDecides},
    {"DUPLEX SIMPLEX SIDES SIDED PJLBINDING", T::Sides, P::Unknown, kJobDecides},
    {"COPIES COPYCOUNT COLLAT QTY DOCUMENTHANDLING", T::Copies, P::Unknown, kJobDecides},
    {"TRAY PLEX BINDING TUMBLE ORIENTATION ^DIND$ ^NLPP$ NUMBERUP", T::None, P::Unknown, kJobDecides},
    {"COLORMODE COLOUR RENDERMODE SELECTCOLOR OUTPUTCOLOR COLOREFFECT", T::Colour, P::Setting},
    {"GRAY GREY GRAYSCALE GREYSCALE MONOCHROME BLACKANDWHITE", T::Colour, P::Setting, kGrey},
    {"MONO BLACK BLACKWHITE ^BW$ ^K$", T::None, P::Unknown, kGrey},
    {"PAGEORDER OUTPUTORDER PAGESPRINTED PAGERANGES PAGESET$ PAGEDELIVERY", T::Order, P::Unknown},
    {"DUPLEX$ DUPLEXING$", T::Sides, P::Unknown, kSidesSwitch},
    {"COLORMODE$ COLORMODEL$ SELECTCOLOR$ OUTPUTCOLOR$ MONOCOLOR$ ASGRAY$ GRAYSCALE$", T::Colour, P::Setting,
     kColourSwitch},
    {"STAPLE$ STAPLELOCATION STAPLEMODE STAPLEROPTIONS", T::Finishing, P::Setting, kStapleSwitch},
    {"PUNCH$ PUNCHLOCATION PUNCHINGOPTIONS", T::Finishing, P::Setting, kPunchSwitch},
    {"STAPLE STAPLING PUNCH PUNCHING FOLD FOLDING FINISH BOOKLET STITCH OUTPUTBIN OUTBIN", T::Finishing,
     P::Setting},

    {"PASSWORD PASSWD PASSCODE PASSPHRASE SECRET PINCODE PINNUM DIGIT CREDENTIAL ACCESSCODE PIN$ PINA$ PINB$ "
     "PINC$ PIND$ PINNO$ PWD$ PASSW$ KEY$ HASH$ TOKEN$ ^JOEP$",
     T::Account, P::Secret},
    {"SECUREPRINT LOCKEDPRINT PINPRNT", T::Account, P::Secret, kHolds},
    {"USERNAME LOGINNAME LOGNAME OWNERNAME JOBOWNER SENDERNAME ^USER$ ^OWNER$", T::Account, P::Login,
     kIdentity},
    {"USERID LOGIN OWNER USER$ ^LUNA$ ^JOAU$", T::Account, P::Login},
    {"JOBNAME$ DOCUMENTNAME$ DOCNAME$ JOBTITLE$ TITLE$ ^ACNA$", T::None, P::Origin, kIdentity | kTitle},
    {"HOSTNAME$ PCNAME$ MACHINENAME$ COMPUTERNAME$ ^CNAM$", T::None, P::Origin, kIdentity | kComputer},
    {"JOBID$ JOBNUMBER$", T::None, P::Origin, kIdentity | kJobNumber},
    {"^DATE$ ^TIME$ FILENAME$ TIMESTAMP$ JOBTIME$ JOBDATE$ DATETIME$ UUID$", T::None, P::Origin, kIdentity},
    {"WORKSTATION", T::None, P::Origin, kComputer},
    {"DOMAIN HOST PORTNAME ADDRESS TRACKID GUID ^HOAD$", T::None, P::Origin},
    {"JOBACCT", T::Account, P::Origin},  // HP's lines name the user, the PC and the domain.
    {"ACCOUNT ACCT DEPT DEPARTMENT USERCODE USRCODE JOBCODE BILLING COSTCENT SETUSERINFO MANAGMENT "
     "MANAGEMENTNUMBER ^DAID$",
     T::Account, P::Account},
    {"USERCODE$ MANAGMENT$ MANAGERCODE$ DEPTCODE$ DEPARTMENTCODE$ BILLING$ BILLINGCODE$ ACCOUNT$ "
     "ACCOUNTCODE$ ACCOUNTID$ "
     "ACCOUNTNUMBER$ JOBCODE$ KMMANAGEMENT$ USERACCESSCODE$ JACUSERID$ ACCOUNTLOGIN$",
     T::Account, P::Account, kAccountOption},
    {"AUTH AUTHENTIC USERKEY", T::Account, P::Unknown},

    {"HOLD", T::Account, P::Setting, kHolds},
    {"SECURE LOCKED", T::Account, P::Unknown, kNeedsPin},
    {"PRIVATE", T::None, P::Unknown, kNeedsPin},
    {"SECUREJOB TYPESECURE PRIVATEPRINT STOREJOB STOREDJOB JOBSTORAGE PROOF RETENTION DOCSERVER USERBOX",
     T::None, P::Unknown, kHolds},
    {"DISPOSITION JOBTYPE", T::None, P::Setting, kJobKind},
    {"SAVE STORE DELAY DELAYED SAMPLE PRIVATE LOCKED", T::None, P::Unknown, kKeeps},
    {"SERVICEMODE CPLOCK DISKLOCK NVRAM EXITSERVER STARTJOB SETSYSTEMPARAMS SETDEVPARAMS DELETEFILE "
     "RENAMEFILE "
     "INITIALIZEDISK DEVFORMAT FRPO",
     T::None, P::Unknown, kPermanent},
    {"RESOLUTION BITSPERPIXEL ECONO TONER QUALITY RENDER COLOR DENSITY SMOOTH OFFSET JOG MODE TYPE CODESET "
     "LANGUAGE FORMAT BEGIN VERSION TIMEOUT PROTECT SYNTAX ENCODING ^RET$",
     T::None, P::Setting},
    // These mean nothing alone, but show where the word beside them ends.
    {"JOB PRINT PAGE NAME CODE NUM NUMBER ID INFO INPUT OUTPUT DEFAULT IMAGE SIZE SELECT LEVEL POSITION "
     "LOCATION "
     "USER KEY AUTO",
     T::None, P::Unknown},
});

struct Word {
  std::string_view letters;
  bool starts_key, ends_key;
  const Row* row;
};

const std::vector<Word>& all_words() {
  static const auto all = [] {
    std::vector<Word> found;
    for (const auto& row : kRows) {
      for (const auto word : words(row.words)) {
        const auto rest = without_prefix(word, "^");
        found.push_back({rest.substr(0, rest.find('$')), word.starts_with('^'), word.ends_with('$'), &row});
      }
    }
    return found;
  }();
  return all;
}

bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }

// A key's letters in capitals, and the places where its words start and end.
class Spelling {
 public:
  struct Find {
    const Word* word;
    std::size_t start, end;
  };

  explicit Spelling(std::string_view key) {
    for (std::size_t i = 0; i < key.size(); ++i) {
      if (!is_letter(key[i])) continue;
      const bool precedes_small = i + 1 < key.size() && is_small_letter(key[i + 1]);
      is_break_.push_back(i == 0 || !is_letter(key[i - 1]) ||
                          (!is_small_letter(key[i]) && (is_small_letter(key[i - 1]) || precedes_small)));
      letters_ += key[i];
    }
    is_break_.push_back(true);
    letters_ = upper_case(letters_);
    for (const auto& word : all_words()) look_for(word);
  }

  [[nodiscard]] const std::vector<Find>& finds() const { return finds_; }

  // A long word is in no other by chance. A short one needs a break, another word or a maker's initials at
  // each end. Where a secret starts is not asked, as the price of a miss is higher.
  [[nodiscard]] bool is_whole(const Find& find) const {
    constexpr std::size_t kShortestLongWord = 6;
    if (find.word->letters.size() >= kShortestLongWord) return true;
    const auto is_behind_break = [&](std::size_t count) {
      return find.start >= count && is_break_[find.start - count];
    };
    const bool starts = is_break_[find.start] || is_behind_break(2) || is_behind_break(3) ||
                        std::ranges::count(finds_, find.start, &Find::end) > 0 ||
                        (find.word->row->privacy == Privacy::Secret && !is_behind_break(1));
    const bool is_plural = letters_[find.end] == 'S' && is_break_[find.end + 1];
    return starts &&
           (is_break_[find.end] || is_plural || std::ranges::count(finds_, find.end, &Find::start) > 0);
  }

 private:
  void look_for(const Word& word) {
    for (auto at = letters_.find(word.letters); at != std::string::npos;
         at = letters_.find(word.letters, at + 1)) {
      const auto end = at + word.letters.size();
      if ((at == 0 || !word.starts_key) && (end == letters_.size() || !word.ends_key))
        finds_.push_back({&word, at, end});
    }
  }

  std::string letters_;
  std::vector<bool> is_break_;  ///< Before each letter, and after the last.
  std::vector<Find> finds_;
};

}  // namespace

Meaning meaning_of(std::string_view key) {
  constexpr std::size_t kLongestKey = 2'000;
  Meaning meaning;
  if (key.empty()) return meaning;
  const Spelling spelling(key.substr(0, kLongestKey));
  for (const auto& find : spelling.finds()) {
    if (!spelling.is_whole(find)) continue;
    meaning.topic = std::min(meaning.topic, find.word->row->topic);
    meaning.privacy = std::min(meaning.privacy, find.word->row->privacy);
    meaning.traits |= find.word->row->traits;
  }
  return meaning;
}

bool is_switch(std::string_view value) {
  return is_one_of(lower_case(trim(value)), {"", "on", "off", "true", "false", "none", "yes", "no"});
}

bool is_off(std::string_view value) {
  return is_one_of(lower_case(trim(value)),
                   {"", "off", "false", "none", "no", "0", "notinstalled", "disabled", "simplex"});
}

}  // namespace winppd
