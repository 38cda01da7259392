// All that `status` finds out about a queue.
#pragma once

#include "queue/change/client_options.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/change/withheld_jobs.hpp"

namespace winppd {

struct QueueStatus {
  QueueStatus(QueueAdmin& admin, const std::string& name);

  /// Something that costs jobs or makes them wrong. The sentence ends with what to do.
  struct Problem {
    std::string code, sentence;
  };

  QueueState state;
  QueueOutlook outlook;
  std::optional<InstalledFilter> filter;  ///< Unknown on another machine.
  enum class Cures { None, InPlace, Gone, Unknown } cures = Cures::None;
  std::vector<Problem> problems;  ///< The worst first.
  std::vector<WaitingUser> waiting;

  [[nodiscard]] bool has(std::string_view code) const {
    return std::ranges::count(problems, code, &Problem::code) > 0;
  }
  [[nodiscard]] bool ignores_template() const;

 private:
  void look_for_cures(const QueueAdmin& admin);
  void look_for_problems(QueueAdmin& admin);
  void look_at_jobs(QueueAdmin& admin);
  void look_at_template(const std::string& quoted);
};

}  // namespace winppd
