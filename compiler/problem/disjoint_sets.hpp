#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace mlv {

/// Union-find over 0, ..., size - 1. Each set goes by its least member.
class DisjointSets {
 public:
  explicit DisjointSets(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  [[nodiscard]] int find(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  void join(int one, int other) {
    const int a = find(one);
    const int b = find(other);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<int> parent_;
};

}  // namespace mlv
