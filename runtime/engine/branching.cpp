#include "runtime/engine/branching.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

double Split::distance(bool up) const { return up ? std::ceil(value) - value : value - std::floor(value); }

Interval Split::child(Interval parent, bool up) const {
  // The column may have been fixed since its value was read. Then the lower child is empty.
  const double below = std::min(std::max(std::floor(value), parent.lower), parent.upper - 1);
  return up ? Interval{below + 1, parent.upper} : Interval{parent.lower, below};
}

void Brancher::try_out(LpSolver& lp, Split& split, double cutoff) {
  const double bound = lp.objective();
  for (const bool up : {false, true}) {
    lp.set_bounds(split.column, split.child(lp.bounds(split.column), up));
    const LpStatus status = lp.solve({cutoff, threshold::strong_branching_pivots});
    const bool empty = status == LpStatus::infeasible || status == LpStatus::cutoff;
    split.rise[up] = empty ? infinity : std::max(0.0, lp.objective() - bound);
    if (!empty || cutoff < infinity) record(split, up, std::min(split.rise[up], cutoff - bound));
    lp.restore(snapshot_);
    if (empty) return;
  }
}

Split Brancher::choose(LpSolver& lp, std::span<const int> fractional, double cutoff, int reliability) {
  ranked_.clear();
  bool all_reliable = true;
  for (const int column : fractional) {
    const double value = lp.values()[column];
    ranked_.emplace_back(-pseudocosts_.expected_score(column, value - std::floor(value)), column);
    all_reliable &= pseudocosts_.trials(column) >= reliability;
  }
  const bool with_trials = !all_reliable && ranked_.size() > 1;
  if (with_trials) {
    std::ranges::sort(ranked_);
    lp.save(snapshot_);
  } else {
    ranked_.assign(1, std::ranges::min(ranked_));
  }
  Split best;
  double best_score = -1;
  int failures = 0;
  for (const auto& [rank, column] : ranked_) {
    Split split{column, lp.values()[column]};
    for (const bool up : {false, true}) split.rise[up] = pseudocosts_.estimate(column, up, split.distance(up));
    if (with_trials && pseudocosts_.trials(column) < reliability) try_out(lp, split, cutoff);
    const double score = pseudocosts_.score(split.rise[0], split.rise[1]);
    if (score > best_score) {
      best = split;
      best_score = score;
      failures = 0;
    }
    if (best_score == infinity || ++failures > threshold::strong_branching_lookahead) break;
  }
  return best;
}

void list_fractional(std::span<const double> point, std::span<const int> columns, double tolerance,
                     std::vector<int>& fractional) {
  fractional.clear();
  for (const int column : columns) {
    if (std::abs(point[column] - std::rint(point[column])) > tolerance) fractional.push_back(column);
  }
}

Interval affordable_bounds(const LpSolver& lp, int column, double room) {
  const Interval bounds = lp.bounds(column);
  const double cost = lp.reduced_costs()[column];
  if (!(std::abs(cost) * (bounds.upper - bounds.lower) > room) || std::abs(cost) * tolerance::max_fixing_steps < room)
    return bounds;
  const double steps = std::floor(room / std::abs(cost) + tolerance::integrality);
  const Place place = lp.basis()[column];
  if (place == Place::lower && cost > 0) return {bounds.lower, std::min(bounds.upper, bounds.lower + steps)};
  if (place == Place::upper && cost < 0) return {std::max(bounds.lower, bounds.upper - steps), bounds.upper};
  return bounds;
}

}  // namespace mlv
