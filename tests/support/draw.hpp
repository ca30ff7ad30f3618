#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>

namespace mlv::testing {

/// Seeded random numbers that are the same on every platform.
class Draw {
 public:
  explicit Draw(std::uint64_t seed) : bits_(seed) {}

  int between(int low, int high) { return low + static_cast<int>(bits_() % (high - low + 1)); }
  bool chance(double share) { return between(0, 9999) < share * 10000; }
  template <typename Item>
  Item one_of(std::initializer_list<Item> items) {
    return items.begin()[between(0, static_cast<int>(items.size()) - 1)];
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace mlv::testing
