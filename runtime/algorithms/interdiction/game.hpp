#pragma once

#include <variant>

#include "mlv/diagnostic.hpp"
#include "runtime/engine/linear_program.hpp"

namespace mlv::interdiction {

/// A binary variable of the leader, with the value at which it blocks an item.
struct Blocker {
  int column = 0;
  bool at_one = true;
  /// 1 where it blocks, 0 where it does not, and linear between.
  [[nodiscard]] double level(std::span<const double> decision) const {
    return at_one ? decision[column] : 1 - decision[column];
  }
  bool operator==(const Blocker&) const = default;
};

/// What an item's profit loses for each unit while a blocker is at its value, as when an arc is made longer.
struct Discount {
  int item = 0;
  Blocker blocker;
  double loss = 0;  ///< Above 0, and the item is never below 0.
};

/// One scenario's follower, whose profit is the leader's loss. Its columns are *items*, and a blocked item is 0.
struct Follower {
  LinearProgram program;                       ///< With nothing blocked or discounted. Its costs are minus the profits.
  std::vector<std::vector<Blocker>> blockers;  ///< For each item. Any one of them is enough.
  std::vector<double> origin;                  ///< The problem's variable is origin + direction * item.
  std::vector<double> direction;
  std::vector<double> leader_cost;  ///< The scenario costs the leader these terms, the constant and the profit.
  double leader_constant = 0;
  std::vector<Discount> discounts;
  std::vector<Definition> products;  ///< The second stage's helpers, which are no items.

  [[nodiscard]] int items() const { return program.columns(); }
  [[nodiscard]] double profit(int item) const { return -program.cost[item]; }
  /// The problem's second-stage variables, for these amounts of the items.
  [[nodiscard]] std::vector<double> variables_at(std::vector<double> amounts, std::span<const double> decision) const;
  /// Minus the profits, under the discounts of a decision.
  [[nodiscard]] std::vector<double> costs_at(std::span<const double> decision) const;
  /// Minus the profits, under all discounts at once.
  [[nodiscard]] std::vector<double> highest_costs() const;
};

/// A zero-sum bilevel problem in which the leader acts on the follower only by blocking and discounting items.
struct Game {
  LinearProgram leader;                        ///< Without costs.
  std::vector<Follower> followers;             ///< For each scenario.
  std::vector<std::vector<double>> penalties;  ///< For each scenario, as penalties.hpp defines them.
};

/// The game that a problem spells, or the reason why it is none.
[[nodiscard]] std::variant<Game, Diagnostic> recognise(const Problem& problem);

}  // namespace mlv::interdiction
