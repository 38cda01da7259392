// A queue's template, as one run of the filter needs it.
#pragma once

#include <deque>
#include <optional>
#include <stdexcept>

#include "filter/accounts/job_values.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "filter/stream/marker_stage.hpp"

namespace winppd {

/// The job cannot have its lines or its code, and so must not print.
struct Withheld : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Whether there may be one. A file that cannot be seen counts, so that no job slips past it.
bool has_template(const Job& job);

/// All members throw Withheld. A fault is told only once it bears on the job, which may be one to leave
/// alone.
class QueueTemplate {
 public:
  enum class Use { Yes, No };

  /// Even with no template in use, it guards against the markers in the queue's PPD.
  QueueTemplate(const Job& job, Use use);
  QueueTemplate(const QueueTemplate&) = delete;
  QueueTemplate& operator=(const QueueTemplate&) = delete;

  [[nodiscard]] bool has_lines() const { return !fault_.empty() || (template_ && template_->has_lines()); }
  [[nodiscard]] bool has_options() const { return !settings_.empty(); }
  const AddedLines& lines();
  /// Where the job's code came from, once it has been filled in. It is never the code itself.
  [[nodiscard]] std::string payer() const;

  /// A job's PIN is either Sent or the job is withheld, unless the queue has never offered secure print.
  enum class Pin { None, Ignored, Sent };
  [[nodiscard]] Pin pin() const { return pin_; }

  /// These are for a template with options.
  [[nodiscard]] const MarkerRules& rules() const { return rules_; }
  /// The value of each, which is secret.
  std::vector<std::string> option_values();
  /// Unless each has been put into the job.
  void require_options();

 private:
  struct Setting {
    VendorOption option;
    std::optional<JobTemplate::OptionLine> line;  ///< None for a marker that the template does not fill.
    std::size_t digit = 0, digits = 1;
    std::optional<std::string> typed, value;
    bool is_in_job = false;
  };

  void read_pin(std::string_view ppd);
  void refuse_strange_markers(std::string_view ppd) const;
  void read_options(const std::vector<std::string>& marked);
  void add_rules(Setting& setting);
  const std::string& value_of(Setting& setting);
  std::string value_from_template(const Setting& setting);
  [[noreturn]] void refuse(const Setting& setting, std::string_view why) const;

  const Job& job_;
  std::string fault_;  ///< Why the template cannot be read.
  std::optional<JobTemplate> template_;
  std::optional<JobValues> values_;
  std::optional<AddedLines> lines_;
  std::deque<Setting> settings_;
  MarkerRules rules_;
  Pin pin_ = Pin::None;
};

}  // namespace winppd
