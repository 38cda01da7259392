// The seam to the PPD library, libppd 2 or libcups. Only its source file includes that library's header.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct ppd_file_s;

namespace winppd {

/// "libcups 2.4.2" or "libppd 2.1.1".
std::string_view ppd_library_name();

/// A PPD as the library reads it, in the library's terms: its "option" is Windows' feature, and its "choice"
/// Windows' option. The views last as long as the object. Any number of threads may use it.
class LibraryPpd {
 public:
  struct Choice {
    std::string_view keyword, text, code;
  };
  struct Option {
    std::string_view keyword, text, type, section, default_choice;
    float order;
    std::vector<Choice> choices;
  };
  struct Attribute {
    std::string_view keyword, option, value;
  };
  /// One side of a constraint, or a mark. A constraint may name no choice.
  struct Pair {
    std::string_view option, choice;
  };
  struct PageSize {
    std::string_view name;
    float width, length, left, bottom, right, top;
  };
  struct Fields {
    int landscape, language_level;
    bool color_device;
    std::string_view nickname, product;
  };
  /// The PPD's code in a job, by the place where pstops puts it.
  struct Emitted {
    std::string before, patches, prolog, setup, page_setup, after;
    bool collated = false;
    bool pstops_makes_copies = false;
    bool reversed = false;
  };
  struct Refusal {
    unsigned line;
    std::string reason;
  };

  explicit LibraryPpd(std::string_view text);

  /// No other member may be called on a PPD that was refused.
  [[nodiscard]] const std::optional<Refusal>& refusal() const { return refusal_; }

  [[nodiscard]] Fields fields() const;
  [[nodiscard]] std::vector<Option> options() const;
  [[nodiscard]] std::vector<Attribute> attributes() const;
  [[nodiscard]] std::vector<PageSize> page_sizes() const;
  [[nodiscard]] std::vector<std::array<Pair, 2>> constraints() const;
  /// The library's own look-up. An empty `option` matches any.
  [[nodiscard]] std::optional<std::string_view> find_attribute(std::string_view keyword,
                                                               std::string_view option = {}) const;

  /// All *JobPatchFile entries, as pstops sends them.
  [[nodiscard]] std::string_view patches() const;
  /// The program of each filter and port monitor that it names. "-" is none.
  [[nodiscard]] std::vector<std::string_view> programs() const;
  /// What these job options mark, leaving the defaults aside.
  [[nodiscard]] std::vector<Pair> marks_of(const std::string& job_options) const;
  /// The same without what libppd only guesses, and cupsd would not select.
  [[nodiscard]] std::vector<Pair> marks_by_cupsd(const std::string& job_options) const;
  /// Makes the calls that pstops makes, in its order, for job 1 of "user", called "title".
  [[nodiscard]] Emitted emit(const std::string& job_options, int copies) const;
  /// Whether the defaults break one of the PPD's constraints.
  [[nodiscard]] bool defaults_conflict() const;
  /// "PageSize", "PageRegion" or "": the code that a job with this size and this choice gets.
  [[nodiscard]] std::string_view page_code_sent(std::string_view size, std::string_view option,
                                                std::string_view choice) const;

 private:
  struct Close {
    void operator()(ppd_file_s* ppd) const;
  };
  std::unique_ptr<ppd_file_s, Close> ppd_;
  std::optional<Refusal> refusal_;
  mutable std::mutex mutex_;  ///< The library keeps marks and search positions inside the PPD.
};

}  // namespace winppd
