#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace mlv::presolve {

/// The hash of a sparse vector, continued by one entry.
[[nodiscard]] inline std::uint64_t hashed(std::uint64_t hash, int index, double value) {
  for (const std::uint64_t word : {static_cast<std::uint64_t>(index) + 1, std::bit_cast<std::uint64_t>(value)}) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
    hash ^= hash >> 32;
  }
  return hash;
}

/// Remembers the first item with each hash, in one flat table.
class FirstByHash {
 public:
  explicit FirstByHash(std::size_t most_items) : slots_(std::bit_ceil(2 * most_items + 1)) {}

  /// The item that stands for the hash, which the caller may replace.
  [[nodiscard]] int& find_or_add(std::uint64_t hash, int item) {
    std::size_t at = hash & (slots_.size() - 1);
    while (slots_[at].item >= 0 && slots_[at].hash != hash) at = (at + 1) & (slots_.size() - 1);
    if (slots_[at].item < 0) slots_[at] = {hash, item};
    return slots_[at].item;
  }

 private:
  struct Slot {
    std::uint64_t hash = 0;
    int item = -1;
  };

  std::vector<Slot> slots_;
};

}  // namespace mlv::presolve
