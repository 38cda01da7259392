#include "parity/notices/notices.hpp"

#include "parity/notices/causes.hpp"

namespace winppd {

std::string_view topic_name(Topic topic) {
  constexpr std::array kNames{"Tray",  "Paper",     "Sides",   "Colour", "Copies",
                              "Order", "Finishing", "Account", "Option"};
  return kNames.at(static_cast<std::size_t>(topic));
}

// A cause that is found earlier explains the later ones of its topic.
std::vector<Notice> notices_for(const JobCase& job) {
  std::vector<Notice> notices;
  for (const auto cause : {causes::typed_options, causes::document_pages, causes::differences}) {
    for (auto& notice : cause(job)) {
      if (notice.topic != Topic::None) {
        if (std::ranges::count(notices, notice.topic, &Notice::topic) > 0) continue;
        notice.differences =
            static_cast<std::size_t>(std::ranges::count(job.differences, notice.topic, causes::topic_of));
      }
      notices.push_back(std::move(notice));
    }
  }
  return notices;
}

}  // namespace winppd
