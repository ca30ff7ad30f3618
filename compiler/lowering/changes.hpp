#pragma once

#include <vector>

#include "compiler/lowering/rows.hpp"
#include "compiler/problem/change.hpp"

namespace mlv::lowering {

/// Remembers the parts of the core that read random data, and finds how another scenario changes them.
class RandomParts {
 public:
  RandomParts(Evaluator& evaluator, const Problem& core) : evaluator_(evaluator), core_(core) {}

  /// Each notes a part at the key that its index is at.
  void note_bounds(int column, const Symbol& variable);
  void note_row(int row, const Constraint& constraint, Sides sides, std::optional<Condition> given);
  /// Notes a random `let` or objective with variables. Call it in the symbols' order.
  void note_form(int symbol) { forms_.push_back(symbol); }

  /// The numbers in which the loaded scenario differs from the core. Each objective is that of its block alone.
  [[nodiscard]] std::vector<Change> changes();

 private:
  struct RandomBounds {
    int column = 0;
    const Symbol* variable = nullptr;
    std::size_t key = 0;
  };
  struct RandomRow {
    int row = 0;
    const Constraint* constraint = nullptr;
    Sides sides;
    std::size_t key = 0;
    std::optional<Condition> given;
  };

  std::size_t store_key(const Index& index);
  void compare(Change change, double core_value) { add_difference(changes_, change, core_value); }
  void compare_objective(const Block& block, const Objective& core, Change::Target cost, Change::Target constant);

  Evaluator& evaluator_;
  const Problem& core_;
  std::vector<int> forms_;
  std::vector<RandomBounds> bounds_;
  std::vector<RandomRow> rows_;
  std::vector<Value> keys_;
  Form form_;
  std::vector<Change> changes_;
};

/// The loaded scenario's value of a block's objective; 0 where it has none.
[[nodiscard]] const Form& objective_form(Evaluator& evaluator, const Block& block);

}  // namespace mlv::lowering
