#include "runtime/search/reduced_costs.hpp"

#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

RootReducedCosts::RootReducedCosts(const LpSolver& lp, std::span<const int> integers) : objective_(lp.objective()) {
  for (const int column : integers) {
    const double cost = lp.reduced_costs()[column];
    if (cost != 0 && lp.basis()[column] == (cost > 0 ? Place::lower : Place::upper))
      columns_.push_back({column, cost, lp.bounds(column)});
  }
}

std::vector<BoundChange> RootReducedCosts::bounds_below(double cutoff) const {
  std::vector<BoundChange> changes;
  const double room = std::max(0.0, cutoff - objective_);
  for (const auto& [column, cost, bounds] : columns_) {
    const double steps = std::floor(room / std::abs(cost) + tolerance::integrality);
    if (steps > tolerance::max_fixing_steps || !(steps < bounds.upper - bounds.lower)) continue;
    changes.push_back(
        {column, cost > 0 ? Interval{-infinity, bounds.lower + steps} : Interval{bounds.upper - steps, infinity}});
  }
  return changes;
}

}  // namespace mlv
