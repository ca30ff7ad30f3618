#pragma once

// A knapsack for the tree to search, its optimum by dynamic programming, and a plugin that tests can bend.

#include <cmath>

#include "runtime/search/tree.hpp"
#include "tests/support/draw.hpp"

namespace mlv::testing {

/// Profits follow weights closely, so the LP's bound prunes little.
inline Relaxation random_knapsack(int seed, int items) {
  Draw draw(seed);
  LinearProgram program;
  Constraint room{.upper = 0};
  for (int item = 0; item < items; ++item) {
    const int weight = draw.between(100, 300);
    room.terms.push_back({program.add_column({0, 1}, -weight - draw.between(30, 40), true), 1.0 * weight});
    room.upper += weight / 2.0;
  }
  program.add_row(room);
  return {program, 7};
}

inline KnownColumns best_packing(const Relaxation& knapsack) {
  const Constraint& room = knapsack.program.rows.front();
  const auto capacity = static_cast<int>(room.upper);
  std::vector<std::pair<double, std::uint64_t>> best(capacity + 1, {knapsack.offset, 0});
  for (const Term& item : room.terms) {
    const auto weight = static_cast<int>(item.coefficient);
    for (int left = capacity; left >= weight; --left) {
      const auto [cost, items] = best[left - weight];
      best[left] = std::min(best[left], {cost + knapsack.program.cost[item.column], items | 1UL << item.column});
    }
  }
  KnownColumns packing{.objective = best.back().first};
  for (const Term& item : room.terms) packing.values.push_back((best.back().second >> item.column) % 2 == 1 ? 1 : 0);
  return packing;
}

struct Hooks {
  std::function<bool(Node&)> prepare = [](Node&) { return true; };
  std::function<std::optional<Verdict>(Node&)> examine = [](Node&) { return std::nullopt; };
};

/// Branches on the fractional item, and leaves it out first.
class PackingPlugin final : public Plugin {
 public:
  PackingPlugin(Run& run, Hooks hooks) : run_(run), hooks_(std::move(hooks)) {}

  bool prepare(Node& node) override { return hooks_.prepare(node); }
  Verdict examine(Node& node) override {
    if (const std::optional<Verdict> verdict = hooks_.examine(node)) return *verdict;
    if (!node.fractional().empty()) return node.branch_at(node.fractional().front(), 0);
    run_.offer(std::rint(node.lp().objective()) + node.relaxation().offset, {});
    return Verdict::closed;
  }
  Verdict examine_unbounded(Node& /*node*/) override { return Verdict::unbounded; }

 private:
  Run& run_;
  Hooks hooks_;
};

inline Conclusion pack(const Relaxation& knapsack, Run& run, const Hooks& hooks = {}) {
  return search_tree(
      knapsack, [&] { return std::make_unique<PackingPlugin>(run, hooks); }, run, run.threads());
}

}  // namespace mlv::testing
