#include "runtime/algorithms/branch_and_cut/binary_linking_cut.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

std::optional<Constraint> binary_linking_cut(const Game& game, const Node& node, const Disjunction& disjunction) {
  if (disjunction.empty() || disjunction.front().sign > 0 ||
      std::ranges::count(game.followers, disjunction.front().variable, &Follower::objective) == 0)
    return std::nullopt;
  const Disjunct& on_objective = disjunction.front();
  const std::span<const Disjunct> on_tenders = std::span(disjunction).subspan(1);
  const LpSolver& lp = node.lp();
  const double value = -on_objective.threshold;
  const double big = node.range(on_objective.variable).upper - value;
  if (!(big < tolerance::max_dynamism * on_objective.shortfall(lp.values()))) return std::nullopt;
  std::vector<double> ways(lp.columns());
  for (const Disjunct& disjunct : on_tenders) {
    const Term alone{disjunct.variable, 1};
    double tender = 0;
    for (const auto& [column, coefficient] :
         disjunct.variable < lp.columns() ? std::span(&alone, 1) : lp.terms(disjunct.variable - lp.columns())) {
      const auto [lower, upper] = lp.bounds(column);
      if (upper - lower > node.relaxation().step[column]) return std::nullopt;
      const double at = lp.values()[column] > (lower + upper) / 2 ? upper : lower;
      const double way = at == lower ? 1 : -1;
      tender += coefficient * at;
      if (lower < upper && disjunct.sign * coefficient * way > 0) ways[column] = way;
    }
    if (disjunct.sign * tender >= disjunct.threshold - disjunct.margin) return std::nullopt;
  }
  const std::span<const Term> objective = lp.terms(on_objective.variable - lp.columns());
  Constraint cut{.terms = {objective.begin(), objective.end()}, .upper = value};
  for (const auto& [column, way] : sparse(ways)) {
    cut.terms.push_back({column, -big * way});
    cut.upper -= big * way * (way > 0 ? lp.lower()[column] : lp.upper()[column]);
  }
  normalise(cut.terms);
  if (dot(cut.terms, lp.point()) < cut.upper + 0.1 * on_objective.shortfall(lp.values())) return std::nullopt;
  return cut;
}

}  // namespace mlv
