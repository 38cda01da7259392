// Where a job's bytes come from and go to.
#pragma once

#include <functional>
#include <span>
#include <string_view>

namespace winppd {

class Transport {
 public:
  virtual ~Transport() = default;
  /// Answers 0 at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
  virtual void write(std::string_view bytes) = 0;
  /// False for a job that is only read.
  [[nodiscard]] virtual bool forwards() const { return true; }
  /// Copies all that is still unread.
  virtual void forward_rest();
};

struct Cancelled : std::exception {};

/// Throws std::system_error, or Cancelled once `is_cancelled` says so.
class DescriptorTransport : public Transport {
 public:
  DescriptorTransport(int input, int output, std::function<bool()> is_cancelled = {})
      : input_(input), output_(output), is_cancelled_(std::move(is_cancelled)) {}

  std::size_t read(std::span<char> buffer) override;
  void write(std::string_view bytes) override;
  void forward_rest() override;

 private:
  std::size_t note_moved(std::size_t count);
  void wait_for(int descriptor, short event) const;

  int input_;
  int output_;
  std::function<bool()> is_cancelled_;
  std::size_t moved_ = 0;
};

}  // namespace winppd
