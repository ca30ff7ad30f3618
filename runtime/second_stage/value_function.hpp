#pragma once

#include <unordered_map>

#include "runtime/engine/milp_solver.hpp"

namespace mlv {

/// Hashes a vector of numbers by value.
struct NumbersHash {
  std::size_t operator()(const std::vector<double>& numbers) const;
};

/// The second stage's value function, phi: its optimum at a right-hand side, with a cache. Scenarios that differ only
/// in right-hand sides and linking terms can share one.
class ValueFunction {
 public:
  struct Value {
    double objective = infinity;  ///< Infinite where there is no reaction, and minus infinity where none is best.
    std::vector<double> reaction;
    [[nodiscard]] bool is_finite() const { return objective > -infinity && objective < infinity; }
  };

  /// The cache holds about `capacity` numbers.
  ValueFunction(const LinearProgram& program, const Stop& stop, std::size_t capacity = 8'000'000)
      : solver_(program, stop), capacity_(capacity) {}

  /// Makes it the function of a second stage with these column bounds and costs. A change empties the cache.
  void set_columns(std::span<const Interval> bounds, std::span<const double> costs);

  void set_coefficient(int row, Term term);

  /// The optimum where the rows have these bounds. It holds until the next call.
  const Value& at(std::span<const Interval> rows);
  /// A reaction that costs at most `cutoff`, as the limits allow; not cached, and not known to be optimal.
  const MilpResult& search(std::span<const Interval> rows, const MilpLimits& limits);

  [[nodiscard]] long solves() const { return solves_; }

 private:
  void set_rows(std::span<const Interval> rows);

  void forget();

  MilpSolver solver_;
  std::size_t capacity_;
  std::unordered_map<std::vector<double>, Value, NumbersHash> cache_;
  std::vector<double> key_;
  std::size_t cached_numbers_ = 0;
  long solves_ = 0;
};

}  // namespace mlv
