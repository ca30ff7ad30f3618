#include "runtime/algorithms/interdiction/knapsack_search.hpp"

#include <cmath>

#include "runtime/algorithms/interdiction/turn_table.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {
namespace {

/// The best decision so far and the best bound, as the follower's whole profits. It tells the run of both.
class Incumbent {
 public:
  Incumbent(const Knapsacks& game, const Follower& follower, Run& run) : game_(game), follower_(follower), run_(run) {}

  [[nodiscard]] int best() const { return best_; }
  [[nodiscard]] bool is_settled() const { return bound_ >= best_ || run_.within_gap(objective(bound_)); }

  void offer(const Selection& blocked) {
    Point point{game_.idle, {}};
    std::vector<int> profits;
    std::vector<int> weights;
    for (int index = 0; index < game_.size(); ++index) {
      const Knapsacks::Item& item = game_.items[index];
      profits.push_back(blocked[index] != 0 ? 0 : item.profit);
      weights.push_back(item.weight);
      if (blocked[index] != 0) point.first_stage[item.blocker.column] = item.blocker.at_one ? 1 : 0;
    }
    const Packing reaction = best_packing(profits, weights, game_.capacity);
    if (reaction.value >= best_) return;
    best_ = reaction.value;
    std::vector<double> amounts(follower_.items());
    for (int index = 0; index < game_.size(); ++index) amounts[game_.items[index].column] = reaction.chosen[index];
    point.second_stage.push_back(follower_.variables_at(std::move(amounts), point.first_stage));
    run_.offer(objective(best_), std::move(point));
  }

  /// No decision that beats the best holds the follower to less.
  void raise_bound(int profit) {
    bound_ = std::max(bound_, std::min(profit, best_));
    run_.raise_bound(objective(bound_));
  }

 private:
  [[nodiscard]] double objective(int profit) const { return follower_.leader_constant + game_.profit_unit * profit; }

  const Knapsacks& game_;
  const Follower& follower_;
  Run& run_;
  int best_ = INT_MAX;
  int bound_ = 0;
};

/// Depth-first search. A node's bound joins the follower's exact profits from the items behind to the table's ahead.
template <typename Value>
class Search {
 public:
  Search(const Knapsacks& game, const Corridor& corridor, const TableShape& shape, Incumbent& incumbent, Run& run)
      : game_(game),
        corridor_(corridor),
        incumbent_(incumbent),
        run_(run),
        ceiling_(static_cast<Value>(incumbent.best())),
        table_(game, corridor, shape, ceiling_, run.stop()),
        blocked_(game.size()),
        so_far_(game.size() + 1) {}

  /// Gives up after about so many entries of work.
  void run(long work) {
    work_left_ = work;
    so_far_[0].resize(game_.capacity + 1);
    incumbent_.raise_bound(table_.bound(0, game_.budget, so_far_[0].data()));
    visit(0, game_.budget);
    if (work_left_ >= 0 && !incumbent_.is_settled()) incumbent_.raise_bound(incumbent_.best());
  }

 private:
  /// Whether an open item is at least as good for the follower and no dearer: then blocking that one would do as well.
  [[nodiscard]] bool is_dominated(const Knapsacks::Item& item) const {
    return std::ranges::any_of(open_, [&](int index) {
      const Knapsacks::Item& other = game_.items[index];
      return other.cost <= item.cost && other.profit >= item.profit && other.weight <= item.weight;
    });
  }

  /// The profits so far, were this item open too.
  const Value* with_open(const Knapsacks::Item& item) {
    const std::vector<Value>& before = so_far_[open_.size()];
    std::vector<Value>& after = so_far_[open_.size() + 1];
    after.resize(before.size());
    const Value ceiling = ceiling_;
    const auto profit = static_cast<Value>(std::min<int>(item.profit, ceiling));
    const int fitting = game_.capacity - item.weight + 1;
    const Value* const without = before.data();
    const Value* const with = without + item.weight;
    Value* const out = after.data();
    for (int left = 0; left < fitting; ++left)
      out[left] = std::max(without[left], std::min<Value>(with[left] + profit, ceiling));
    std::copy(before.begin() + fitting, before.end(), after.begin() + fitting);
    return out;
  }

  void visit(int index, int budget) {
    if (index == game_.size()) return incumbent_.offer(blocked_);
    work_left_ -= game_.capacity + 500;
    if (work_left_ < 0 || incumbent_.is_settled()) return;
    run_.start_nodes();
    const Knapsacks::Item& item = game_.items[index];
    const bool may_block = corridor_.allows(index, budget, Corridor::block) && !is_dominated(item);
    const bool may_leave = corridor_.allows(index, budget, Corridor::leave);
    const int if_blocked =
        may_block ? table_.bound(index + 1, budget - item.cost, so_far_[open_.size()].data()) : INT_MAX;
    const int if_left = may_leave ? table_.bound(index + 1, budget, with_open(item)) : INT_MAX;
    const bool blocks_first = if_blocked <= if_left;
    for (const bool blocks : {blocks_first, !blocks_first}) {
      if ((blocks ? if_blocked : if_left) >= incumbent_.best()) return;
      blocked_[index] = static_cast<char>(blocks);
      if (blocks) {
        visit(index + 1, budget - item.cost);
        continue;
      }
      if (blocks_first) with_open(item);  // The other branch has written over it.
      open_.push_back(index);
      visit(index + 1, budget);
      open_.pop_back();
    }
  }

  const Knapsacks& game_;
  const Corridor& corridor_;
  Incumbent& incumbent_;
  Run& run_;
  Value ceiling_;
  TurnTable<Value> table_;
  Selection blocked_;
  std::vector<int> open_;
  /// For each count of open items, the best profit from them that leaves each capacity.
  std::vector<std::vector<Value>> so_far_;
  long work_left_ = 0;
};

/// Offers the decision that blocks most of a critical bound's gain, with what budget is left spent in order.
void start_greedily(const Knapsacks& game, int critical, Incumbent& incumbent) {
  std::vector<int> costs(game.size());
  std::ranges::transform(game.items, costs.begin(), &Knapsacks::Item::cost);
  Selection blocked = best_packing(CriticalBound(game, critical).gains, costs, game.budget).chosen;
  blocked.resize(game.size());
  int left = game.budget;
  for (int item = 0; item < game.size(); ++item) left -= blocked[item] * costs[item];
  for (int item = 0; item < game.size(); ++item) {
    if (blocked[item] != 0 || costs[item] > left) continue;
    blocked[item] = 1;
    left -= costs[item];
  }
  incumbent.offer(blocked);
}

/// The finest shape that has at most so many entries, or else the coarsest.
TableShape shape_within(const Knapsacks& game, const Corridor& corridor, long entries) {
  TableShape shape(game, corridor, 1);
  while (shape.entries > entries && shape.grain <= game.capacity) {
    const long grain = std::max(shape.grain + 1L, shape.grain * (shape.entries / entries + 1));
    shape = TableShape(game, corridor, static_cast<int>(std::min(grain, game.capacity + 1L)));
  }
  return shape;
}

}  // namespace

void search_knapsacks(const Knapsacks& game, const Follower& follower, Run& run, const TableSizes& sizes) {
  run.start_nodes();
  Incumbent incumbent(game, follower, run);
  const std::vector<CriticalItem> criticals = critical_items(game);
  const std::size_t starts = run.is_on(Switch::greedy_start) ? threshold::greedy_starts : 0;
  if (starts == 0) incumbent.offer(Selection(game.size()));  // The tables need an incumbent, so nothing is blocked.
  for (const CriticalItem& critical : std::span(criticals).first(std::min(starts, criticals.size()))) {
    if (critical.bound > incumbent.best() - 1) break;
    run.stop().check();
    start_greedily(game, critical.item, incumbent);
  }
  incumbent.raise_bound(static_cast<int>(std::ceil(criticals.front().bound - tolerance::integrality)));
  std::optional<Corridor> corridor;
  int target = INT_MAX;
  for (long entries = sizes.first_entries; !incumbent.is_settled(); entries *= threshold::table_refinement) {
    if (target >= incumbent.best()) {
      target = incumbent.best() - 1;
      corridor.emplace(game, criticals, target, run.stop());
    }
    if (corridor->is_closed()) return incumbent.raise_bound(incumbent.best());
    const bool is_narrow = incumbent.best() <= INT16_MAX / 2;
    const auto bytes = static_cast<long>(std::min<double>(sizes.max_bytes, run.spare_memory() / 2));
    const long max_entries = std::max(1L, bytes / (is_narrow ? 2 : 4));
    const TableShape shape = shape_within(game, *corridor, std::min(entries, max_entries));
    const long work = shape.grain == 1 || entries >= max_entries ? LONG_MAX : entries * threshold::table_search_speed;
    run.count("table_entries", shape.entries);
    if (is_narrow) {
      Search<std::int16_t>(game, *corridor, shape, incumbent, run).run(work);
    } else {
      Search<std::int32_t>(game, *corridor, shape, incumbent, run).run(work);
    }
  }
}

}  // namespace mlv::interdiction
