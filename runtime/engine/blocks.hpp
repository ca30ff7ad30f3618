#pragma once

#include "runtime/engine/milp_solver.hpp"

namespace mlv {

/// A MILP that falls into parts which share no row. Searching them one by one adds their trees, where searching the
/// whole multiplies them.
class Blocks {
 public:
  /// Null where fewer than two parts have integer columns.
  [[nodiscard]] static std::unique_ptr<Blocks> of(const LpSolver& whole, std::span<const char> integer,
                                                  const Stop& stop);

  /// Solves the parts with the bounds and costs of the whole, whose LP stands at its optimum. Only the parts that are
  /// fractional there are searched.
  void solve(const LpSolver& whole, const MilpLimits& limits, MilpResult& result);

 private:
  struct Block {
    std::vector<int> variables;  ///< Of the whole: the columns, then the rows.
    std::vector<int> integers;
    std::unique_ptr<MilpSolver> solver;  ///< Made when the part is first fractional.
  };

  /// Without bounds or costs.
  [[nodiscard]] LinearProgram matrix_of(const Block& block, const LpSolver& whole) const;

  Stop stop_;
  std::vector<Block> blocks_;
  std::vector<int> own_column_;  ///< For each column of the whole, its place in its part.
};

}  // namespace mlv
