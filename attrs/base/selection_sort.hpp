// The order in which Windows' ties come out.
#pragma once

#include <algorithm>
#include <vector>

namespace winppd {

/// Swaps the first of the least items that are left to the front, again and again. That is not stable, and it
/// is the one sort whose ties match the driver's in every trial.
template <typename Item, typename KeyOf>
void selection_sort(std::vector<Item>& items, const KeyOf& key_of) {
  for (auto next = items.begin(); next != items.end(); ++next)
    std::iter_swap(next, std::ranges::min_element(next, items.end(), {}, key_of));
}

}  // namespace winppd
