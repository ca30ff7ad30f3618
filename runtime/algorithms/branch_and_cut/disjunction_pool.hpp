#pragma once

#include "runtime/algorithms/branch_and_cut/disjunction.hpp"

namespace mlv {

/// The disjunctions of the reactions and directions found so far. Each holds in the whole tree, and testing one is far
/// cheaper than finding one. Those that serve move to the front, and the last make room for new ones.
class DisjunctionPool {
 public:
  void add(Disjunction disjunction);
  /// Appends up to `most` of those that exclude the point.
  void collect(std::span<const double> values, int most, std::vector<Disjunction>& found);

 private:
  /// The escape that last held the point is tried first, and lies in one array so that the scan stays in cache.
  struct Entry {
    Escape watched;
    int index = 0;
  };

  std::vector<Entry> entries_;
  std::vector<Disjunction> disjunctions_;
};

}  // namespace mlv
