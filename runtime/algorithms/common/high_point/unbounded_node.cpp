#include "runtime/algorithms/common/high_point/unbounded_node.hpp"

#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/high_point/improvements.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

constexpr int max_depth = 400;  ///< For an unbounded LP over a linking column without bounds.

/// A ray along which the cost falls and the integer columns move by whole numbers; empty where none is found.
std::vector<double> whole_ray(const LinearProgram& program, const Stop& stop) {
  LpSolver cone(recession_cone(program), stop);
  if (cone.solve() != LpStatus::optimal || cone.objective() > -tolerance::dual_feasibility) return {};
  for (int scale = 1; scale <= 100'000; ++scale) {
    std::vector<double> ray;
    for (int column = 0; column < program.columns(); ++column) {
      const double move = scale * cone.point()[column];
      if (program.integer[column] != 0 && std::abs(move - std::rint(move)) > tolerance::cancellation * scale) break;
      ray.push_back(program.integer[column] != 0 ? std::rint(move) : move);
    }
    if (std::ssize(ray) == program.columns()) return ray;
  }
  return {};
}

/// The least number of steps along the ray after which the follower can do better than the point then does.
std::optional<double> first_improvable_step(const Follower& follower, std::span<const double> start,
                                            std::span<const double> ray, const Stop& stop) {
  LinearProgram program = follower.stage.program;
  Constraint better{sparse(program.cost)};
  const double value = dot(better.terms, start.subspan(follower.first_column));
  const double slope = dot(better.terms, ray.subspan(follower.first_column));
  std::ranges::fill(program.cost, 0);
  const int steps = program.add_column({0, infinity}, 1, true);
  for (int row = 0; row < follower.rows(); ++row) {
    const Interval bounds = follower.stage.row_bounds(row, start);
    program.rows[row].lower = bounds.lower;
    program.rows[row].upper = bounds.upper;
    program.rows[row].terms.push_back({steps, dot(follower.stage.linking[row], ray)});
  }
  better.terms.push_back({steps, -slope});
  better.upper = value - tolerance::near(value, tolerance::verification);
  program.add_row(std::move(better));
  const MilpResult result = solve_milp(program, stop);
  return result.found() ? std::optional(result.objective) : std::nullopt;
}

/// A disjunction that excludes a point at which the follower is not optimal; nothing where ours only touch it.
std::optional<Disjunction> separate(const Game& game, const Follower& follower, LinkingSubproblem& subproblem,
                                    std::vector<double> values) {
  const ValueFunction::Value& best = subproblem.optimum(follower, values);
  if (!best.is_finite()) return std::nullopt;
  std::vector<double> direction = best.reaction;
  for (int column = 0; column < std::ssize(direction); ++column)
    direction[column] -= values[follower.first_column + column];
  for (const Constraint& row : game.relaxation.program.rows) values.push_back(dot(row.terms, values));
  if (best.objective >= values[follower.objective]) return std::nullopt;
  Disjunction disjunction = direction_disjunction(game, follower, sparse(direction));
  if (!excludes(disjunction, values)) disjunction = solution_disjunction(game, follower, best.reaction);
  return excludes(disjunction, values) ? std::optional(disjunction) : std::nullopt;
}

/// The open linking column with the shortest range.
int narrowest_linking(const Game& game, const LpSolver& lp) {
  int best = -1;
  const auto width = [&](int column) { return lp.upper()[column] - lp.lower()[column]; };
  for (const int column : game.linking) {
    if (width(column) > 0 && (best < 0 || width(column) < width(best))) best = column;
  }
  return best;
}

}  // namespace

Verdict follow_ray(const Game& game, LinkingSubproblem& subproblem, Node& node, const Stop& stop) {
  const int column = narrowest_linking(game, node.lp());
  if (node.depth() > max_depth && std::isinf(node.lp().upper()[column] - node.lp().lower()[column])) {
    throw endless_search("'" + game.problem.variables[column].name + "'");
  }
  LinearProgram program = node.lp().program();
  program.integer = game.relaxation.program.integer;
  program.rows.resize(game.relaxation.program.rows.size());
  const std::vector<double> ray = whole_ray(program, stop);
  std::ranges::fill(program.cost, 0);
  const MilpResult start = solve_milp(program, stop);
  if (!start.found()) return Verdict::closed;
  if (!subproblem.explore(start.point, node.cutoff())) return Verdict::unbounded;
  if (ray.empty()) return node.branch_at(column, start.point[column]);
  for (const Follower& follower : game.followers) {
    const std::optional<double> steps = first_improvable_step(follower, start.point, ray, stop);
    if (!steps) continue;
    std::vector<double> point = start.point;
    for (std::size_t k = 0; k < point.size(); ++k) point[k] += *steps * ray[k];
    const std::optional<Disjunction> disjunction = separate(game, follower, subproblem, point);
    if (!disjunction || node.depth() > max_depth / 2) return node.branch_at(column, start.point[column]);
    return node.branch(children_of(within_reach(*disjunction, node), game.relaxation));
  }
  // The ray's reactions are optimal, but a pessimistic follower may have others.
  return game.problem.deciders == Deciders::pessimistic ? node.branch_at(column, start.point[column])
                                                        : Verdict::unbounded;
}

}  // namespace mlv
