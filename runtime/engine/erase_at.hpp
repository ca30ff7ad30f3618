#pragma once

#include <span>
#include <vector>

namespace mlv {

/// Removes the items at `offset` plus each of the rising indexes, and keeps the order of the rest.
template <typename Item>
void erase_at(std::vector<Item>& items, std::span<const int> indexes, int offset = 0) {
  if (indexes.empty()) return;
  int kept = offset + indexes.front();
  std::size_t next = 0;
  for (int at = kept; at < std::ssize(items); ++at) {
    if (next < indexes.size() && at == offset + indexes[next]) {
      ++next;
    } else {
      items[kept++] = std::move(items[at]);
    }
  }
  items.erase(items.begin() + kept, items.end());
}

}  // namespace mlv
