// CUPS's side of a preview: from a trial where one can be had, and else predicted.
#pragma once

#include "filter/job.hpp"
#include "queue/change/queue_admin.hpp"
#include "queue/cupsd/trial.hpp"

namespace winppd {

struct SideRequest {
  std::string queue;    ///< Empty for a PPD file.
  std::string options;  ///< As typed, with the copies.
  std::string document, user;
  bool only_predicts = false;
  bool shows_secrets = false;
};

struct CupsSide {
  TrialOptions options;
  std::string user;
  DeviceControl sent;                ///< As the printer gets it, with the pages' true order.
  DeviceControl compared;            ///< The same in the words of a prediction, whoever makes the copies.
  std::vector<std::string> filters;  ///< Empty for a prediction.
  DocumentFacts document;
  bool sends_pin = false;
  std::string why_stopped;  ///< What the queue's template lacks for this job.
  std::vector<std::string> notes, secrets;
  std::vector<std::string> left_out;  ///< What this side does not show, in a few words each.
};

class SideFinder {
 public:
  SideFinder(const Model& ppd, std::string ppd_text, SideRequest request);

  /// The job as it would print now. This comes first, and once.
  CupsSide as_it_is();

  [[nodiscard]] bool can_try() const { return trials_ != nullptr; }
  /// The job with another PPD and other options, without our filter. Any thread may ask.
  [[nodiscard]] CupsSide with(const Model& ppd, TrialOptions options) const;

  /// Of the queue, or of a new one with this PPD.
  [[nodiscard]] QueueState state() const;

 private:
  [[nodiscard]] std::string user() const;
  [[nodiscard]] OwnCupsd::Setup setup() const;
  void run_trial(CupsSide& side);
  void predict(CupsSide& side, std::string_view reason) const;
  void try_template(Job& job, CupsSide& side) const;
  File through_our_filter(const OwnCupsd::Printed& printed, CupsSide& side) const;

  const Model& ppd_;
  SideRequest request_;
  std::string ppd_text_;
  OptionValues new_queues_defaults_;
  std::optional<QueueState> queue_;
  std::optional<ServerFiles> files_;
  std::unique_ptr<Trials> trials_;
};

}  // namespace winppd
