#include "runtime/engine/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "runtime/engine/lattice.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Taking it moves a column by `move` from where the column is lightest.
struct Item {
  int column = 0;
  double move = 0;
  double weight = 0;
  double profit = 0;
};

/// The greedy choice with some items switched.
struct State {
  double weight = 0;
  double profit = 0;
  int last_switch = -1;
};

/// Switches items in turn, outwards from the first that the greedy choice leaves out (Pisinger).
class Search {
 public:
  Search(std::span<const Item> items, double capacity, double step) : items_(items), capacity_(capacity), step_(step) {
    for (; split_ < std::ssize(items) && best_.weight + items[split_].weight <= capacity; ++split_) {
      best_ = {best_.weight + items[split_].weight, best_.profit + items[split_].profit};
    }
    states_ = {best_};
  }

  /// Which items to take; nothing where the states grow too many.
  std::optional<std::vector<bool>> run() {
    int in = split_;
    int out = split_;
    const int count = static_cast<int>(items_.size());
    while (!states_.empty() && (in > 0 || out < count)) {
      const bool adds = out < count && (in == 0 || out - split_ <= split_ - in);
      branch_on(adds ? out++ : --in, adds ? 1 : -1);
      prune(out < count ? rate(out) : 0, in > 0 ? rate(in - 1) : infinity);
      if (switches_.size() > threshold::knapsack_states) return std::nullopt;
    }
    std::vector<bool> taken(count);
    std::fill_n(taken.begin(), split_, true);
    for (int link = best_.last_switch; link >= 0; link = switches_[link].second) taken[switches_[link].first].flip();
    return taken;
  }

 private:
  [[nodiscard]] double rate(int item) const { return items_[item].profit / items_[item].weight; }

  void branch_on(int item, double sign) {
    merged_.clear();
    auto kept = states_.begin();
    const auto is_undominated = [&](const State& state) {
      return merged_.empty() || state.profit > merged_.back().profit;
    };
    for (const State& from : states_) {
      const State switched{from.weight + sign * items_[item].weight, from.profit + sign * items_[item].profit,
                           static_cast<int>(switches_.size())};
      for (; kept != states_.end() && kept->weight <= switched.weight; ++kept) {
        if (is_undominated(*kept)) merged_.push_back(*kept);
      }
      if (!is_undominated(switched)) continue;
      switches_.emplace_back(item, from.last_switch);
      merged_.push_back(switched);
    }
    for (; kept != states_.end(); ++kept) {
      if (is_undominated(*kept)) merged_.push_back(*kept);
    }
    states_.swap(merged_);
  }

  /// Room earns at most the one rate, and an excess costs at least the other.
  void prune(double earning, double costing) {
    for (const State& state : states_) {
      if (state.weight <= capacity_ && state.profit > best_.profit) best_ = state;
    }
    const double wanted = -cutoff_below(-best_.profit, step_);
    std::erase_if(states_, [&](const State& state) {
      return state.profit + (capacity_ - state.weight) * (state.weight <= capacity_ ? earning : costing) < wanted;
    });
  }

  std::span<const Item> items_;
  double capacity_;
  double step_;
  int split_ = 0;
  State best_;
  std::vector<State> states_;
  std::vector<State> merged_;
  std::vector<std::pair<int, int>> switches_;  ///< An item, and the switch before it.
};

/// The columns' bounds with the rows of one column folded in. Returns false where they leave nothing.
bool fold_bounds(const LpSolver& lp, int joint_row, std::vector<double>& lower, std::vector<double>& upper) {
  for (int row = 0; row < lp.rows(); ++row) {
    if (row == joint_row) continue;
    const Interval sides = lp.bounds(lp.columns() + row);
    const Term term = lp.terms(row).empty() ? Term{} : lp.terms(row).front();
    if (term.coefficient == 0) {
      if (sides.lower > tolerance::primal_feasibility || sides.upper < -tolerance::primal_feasibility) return false;
      continue;
    }
    Interval bounds{sides.lower / term.coefficient, sides.upper / term.coefficient};
    bounds = rounded_inwards(term.coefficient > 0 ? bounds : Interval{bounds.upper, bounds.lower});
    lower[term.column] = std::max(lower[term.column], bounds.lower);
    upper[term.column] = std::min(upper[term.column], bounds.upper);
  }
  return std::ranges::equal(lower, upper, std::less_equal());
}

}  // namespace

std::optional<int> only_joint_row(const LpSolver& lp, std::span<const char> integer) {
  std::optional<int> joint;
  for (int row = 0; row < lp.rows(); ++row) {
    if (lp.terms(row).size() > 1 && std::exchange(joint, row)) return std::nullopt;
  }
  return std::ranges::count(integer, 0) == 0 ? joint : std::nullopt;
}

bool solve_knapsack(const LpSolver& lp, int row, double cutoff, MilpResult& result) {
  std::vector<double> lower(lp.lower().begin(), lp.lower().begin() + lp.columns());
  std::vector<double> upper(lp.upper().begin(), lp.upper().begin() + lp.columns());
  const Interval sides = lp.bounds(lp.columns() + row);
  if (!fold_bounds(lp, row, lower, upper)) return false;
  const Interval range = range_of(lp.terms(row), lower, upper);
  if (range.lower < sides.lower && range.upper > sides.upper) return false;
  const double sign = range.upper > sides.upper ? 1 : -1;
  std::vector<double> weights(lp.columns());
  for (const Term& term : lp.terms(row)) weights[term.column] = sign * term.coefficient;
  double capacity = (sign > 0 ? sides.upper : -sides.lower) + tolerance::primal_feasibility;
  std::vector<double> point(lp.columns());
  std::vector<Item> items;
  for (int column = 0; column < lp.columns(); ++column) {
    if (!(upper[column] - lower[column] < tolerance::max_summand)) return false;
    const double way = (weights[column] != 0 ? weights[column] : lp.costs()[column]) >= 0 ? 1 : -1;
    point[column] = way > 0 ? lower[column] : upper[column];
    capacity -= weights[column] * point[column];
    // Any count of a column is a sum of some of 1, 2, 4, ... and the rest.
    auto left = way * lp.costs()[column] < 0 ? static_cast<long>(upper[column] - lower[column]) : 0;
    for (long count = 1; left > 0; left -= count, count *= 2) {
      const double move = way * static_cast<double>(std::min(count, left));
      items.push_back({column, move, move * weights[column], -move * lp.costs()[column]});
    }
  }
  if (capacity < 0) return false;
  std::erase_if(items, [&](const Item& item) { return item.weight > capacity; });
  std::ranges::sort(items, {}, [](const Item& item) { return item.weight / item.profit; });
  const std::optional<std::vector<bool>> taken = Search(items, capacity, common_step(sparse(lp.costs()))).run();
  if (!taken) return false;
  for (std::size_t item = 0; item < items.size(); ++item)
    point[items[item].column] += (*taken)[item] ? items[item].move : 0;
  result.bound = std::inner_product(point.begin(), point.end(), lp.costs().begin(), 0.0);
  if (result.bound > cutoff) return true;
  result = {MilpStatus::optimal, result.bound, result.bound, std::move(point)};
  return true;
}

}  // namespace mlv
