// Works on many items at once, and delivers the results in order.
#pragma once

#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace winppd {

/// Calls `work(item)` on up to `threads` threads (0 for one a core), and `deliver(result)` on one at a time.
/// Only a few results wait at any moment. The first exception stops the rest, and is thrown again here.
template <typename Item, typename Work, typename Deliver>
void process_in_order(const std::vector<Item>& items, unsigned threads, const Work& work,
                      const Deliver& deliver) {
  if (threads == 0) threads = std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t most_waiting = std::size_t{16} * threads;
  std::mutex mutex;
  std::condition_variable progress;
  std::map<std::size_t, std::invoke_result_t<Work, const Item&>> waiting;
  std::size_t started = 0;
  std::size_t delivered = 0;
  std::exception_ptr failure;

  const auto take_turns = [&] {
    std::unique_lock lock(mutex);
    try {
      for (;;) {
        progress.wait(lock, [&] { return failure || started < delivered + most_waiting; });
        if (failure || started == items.size()) return;
        const std::size_t index = started++;
        lock.unlock();
        auto result = work(items[index]);
        lock.lock();
        waiting.emplace(index, std::move(result));
        for (; !failure && waiting.contains(delivered); ++delivered)
          deliver(waiting.extract(delivered).mapped());
        progress.notify_all();
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!failure) failure = std::current_exception();
      progress.notify_all();
    }
  };
  {
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(threads, items.size()))
      helpers.emplace_back(take_turns);
    take_turns();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace winppd
