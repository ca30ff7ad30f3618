#pragma once

#include <algorithm>
#include <cmath>

#include <ClpEventHandler.hpp>
#include <CoinFinite.hpp>
#include <CoinPackedMatrix.hpp>

#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/stop.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// Values of Cbc and Cgl from this size on stand for none.
inline constexpr double coin_infinity = 1e30;

/// A bound as COIN-OR writes it.
[[nodiscard]] inline double to_coin(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

[[nodiscard]] inline std::vector<double> to_coin(std::span<const double> bounds) {
  std::vector<double> converted(bounds.size());
  std::ranges::transform(bounds, converted.begin(), [](double bound) { return to_coin(bound); });
  return converted;
}

/// A value of Clp's, put on the bound that it all but meets.
[[nodiscard]] inline double without_nudge(double value, Interval bounds, double cost) {
  const double nudge = std::abs(cost) < tolerance::large_cost ? tolerance::clp_residue : tolerance::costly_clp_residue;
  if (std::abs(value - bounds.lower) <= nudge) return bounds.lower;
  return std::abs(value - bounds.upper) <= nudge ? bounds.upper : value;
}

/// The power of two that costs are multiplied by on their way to Clp, so that the largest is at least 1. Its dual
/// tolerance is absolute, and would swallow costs that are all small.
[[nodiscard]] inline double cost_scale(std::span<const double> costs) {
  constexpr int greatest_exponent = 60;
  double largest = 0;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  return largest == 0 ? 1 : std::ldexp(1.0, std::clamp(-std::ilogb(largest), 0, greatest_exponent));
}

/// Rows in COIN-OR's packed form.
struct PackedRows {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> coefficients;

  void add(std::span<const Term> terms) {
    for (const Term& term : terms) {
      if (term.coefficient == 0) continue;
      columns.push_back(term.column);
      coefficients.push_back(term.coefficient);
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] CoinPackedMatrix matrix(int width) const {
    return {false, width, size(), starts.back(), coefficients.data(), columns.data(), starts.data(), nullptr};
  }
};

/// Charges for each of Clp's iterations, and ends them once a limit is reached.
class StopHandler final : public ClpEventHandler {
 public:
  StopHandler(const Stop& stop, double pivot_work) : stop_(stop), pivot_work_(pivot_work) {}
  int event(Event which) override {
    if (which != endOfIteration) return -1;
    stop_.charge(pivot_work_);
    return stop_.reached() ? 5 : -1;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  Stop stop_;
  double pivot_work_;
};

}  // namespace mlv
