#include "runtime/algorithms/common/high_point/improvements.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Of the disjuncts on one side of one variable, only the nearest matters. The first disjunct stays first.
void merge_alike(Disjunction& disjunction) {
  const auto key = [](const Disjunct& disjunct) {
    return std::tuple(disjunct.variable, disjunct.sign, disjunct.threshold);
  };
  std::ranges::sort(disjunction.begin() + 1, disjunction.end(), {}, key);
  const auto alike = [](const Disjunct& a, const Disjunct& b) { return a.variable == b.variable && a.sign == b.sign; };
  disjunction.erase(std::unique(disjunction.begin(), disjunction.end(), alike), disjunction.end());
}

}  // namespace

Disjunction solution_disjunction(const Game& game, const Follower& follower, std::span<const double> reaction) {
  const Relaxation& relaxation = game.relaxation;
  const LinearProgram& own = follower.stage.program;
  double objective = 0;
  for (int column = 0; column < own.columns(); ++column) objective += own.cost[column] * reaction[column];
  Disjunction disjunction{reaching(relaxation, follower.objective, -1, -objective)};
  for (int row = 0; row < follower.rows(); ++row) {
    const auto [variable, factor] = follower.tenders[row];
    if (variable < 0) continue;
    const double used = dot(own.rows[row].terms, reaction);
    for (const double side : {1.0, -1.0}) {
      const double room = side > 0 ? own.rows[row].upper - used : used - own.rows[row].lower;
      if (room == infinity) continue;
      const Disjunct disjunct = exceeding(relaxation, variable, factor > 0 ? side : -side, room / std::abs(factor));
      const Interval bounds = relaxation.bounds(variable);
      if ((disjunct.sign > 0 ? bounds.upper : -bounds.lower) >= disjunct.threshold - disjunct.margin)
        disjunction.push_back(disjunct);
    }
  }
  merge_alike(disjunction);
  return disjunction;
}

Disjunction direction_disjunction(const Game& game, const Follower& follower, std::span<const Term> direction) {
  const LinearProgram& own = follower.stage.program;
  const bool is_divisible =
      std::ranges::none_of(direction, [&](const Term& move) { return own.integer[move.column] != 0; });
  Disjunction disjunction;
  const auto add = [&](int variable, Interval bounds, double move) {
    const double sign = move > 0 ? 1 : -1;
    const double limit = move > 0 ? bounds.upper : -bounds.lower;
    if (limit == infinity) return;
    disjunction.push_back(is_divisible ? reaching(game.relaxation, variable, sign, limit)
                                       : exceeding(game.relaxation, variable, sign, limit - std::abs(move)));
  };
  std::vector<Term> row_moves;
  double largest = 0;
  for (const auto& [column, move] : direction) {
    add(follower.first_column + column, {own.lower[column], own.upper[column]}, move);
    for (const Term& entry : follower.columns[column]) {
      row_moves.push_back({entry.column, entry.coefficient * move});
      largest = std::max(largest, std::abs(row_moves.back().coefficient));
    }
  }
  normalise(row_moves);
  for (const auto& [row, move] : row_moves) {
    if (std::abs(move) > tolerance::drop * largest)
      add(follower.first_row + row, {own.rows[row].lower, own.rows[row].upper}, move);
  }
  return disjunction;
}

}  // namespace mlv
