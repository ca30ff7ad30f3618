#include "runtime/analysis/explain/conflict.hpp"

#include <algorithm>
#include <cmath>

#include "mlv/diagnostic.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr long max_nodes = 20'000;  ///< For one test. Without its bounds, an integer column's search may never end.

std::optional<bool> is_infeasible(const LinearProgram& program, const Stop& stop) {
  try {
    const MilpResult result = solve_milp(program, stop, {.good_enough = 0, .nodes = max_nodes});
    if (result.found() || result.status == MilpStatus::infeasible) return !result.found();
  } catch (const DiagnosticError&) {  // One test that cannot be decided does not end the search.
  }
  return std::nullopt;
}

bool is_binary(const LinearProgram& program, int column) {
  return program.integer[column] != 0 && program.lower[column] == 0 && program.upper[column] == 1;
}

/// Where the relaxation has no point either, its proof names few rows.
std::vector<int> suspects(const LinearProgram& program, std::span<const char> given, const Stop& stop) {
  std::vector<double> proof;
  try {
    if (LpSolver lp(program, stop); lp.solve() == LpStatus::infeasible) proof = lp.infeasibility_proof();
  } catch (const Stopped&) {  // Every row is then a suspect.
  }
  std::vector<int> rows;
  for (int row = 0; row < std::ssize(program.rows); ++row) {
    if (given[row] == 0 && (proof.empty() || proof[program.columns() + row] != 0)) rows.push_back(row);
  }
  return rows;
}

}  // namespace

IrreducibleSubset reduced(std::vector<int> items, const SubsetTest& still_cause_it) {
  IrreducibleSubset found{std::move(items)};
  std::vector<int>& kept = found.items;
  try {
    for (long run = (std::ssize(kept) + 1) / 2; run > 0;
         run = run == 1 ? 0 : (std::min(run, std::ssize(kept)) + 1) / 2) {
      for (long begin = 0; begin < std::ssize(kept);) {
        std::vector<int> rest = kept;
        rest.erase(rest.begin() + begin, rest.begin() + std::min(begin + run, std::ssize(kept)));
        const std::optional<bool> verdict = still_cause_it(rest);
        found.is_irreducible &= verdict.has_value() || run > 1;
        if (verdict == true) {
          kept = std::move(rest);
        } else {
          begin += run;
        }
      }
    }
  } catch (const Stopped&) {
    found.is_irreducible = false;
  }
  return found;
}

Conflict conflict_in(LinearProgram program, std::span<const char> given, const Stop& stop) {
  std::ranges::fill(program.cost, 0);
  LinearProgram base{program.cost, program.lower, program.upper, program.integer};
  for (std::size_t row = 0; row < given.size(); ++row) {
    if (given[row] != 0) base.add_row(program.rows[row]);
  }
  const auto with_rows = [&](std::span<const int> rows) {
    stop.check();
    LinearProgram part = base;
    for (const int row : rows) part.add_row(program.rows[row]);
    return part;
  };
  const IrreducibleSubset rows = reduced(
      suspects(program, given, stop), [&](std::span<const int> some) { return is_infeasible(with_rows(some), stop); });
  std::vector<char> is_used(program.columns());
  for (const int row : rows.items) {
    base.add_row(program.rows[row]);
    for (const Term& term : program.rows[row].terms) is_used[term.column] = 1;
  }
  std::vector<int> sides;  // Twice the column, and one more for its upper bound.
  for (int column = 0; column < program.columns(); ++column) {
    if (is_binary(program, column) || (is_used[column] == 0 && program.lower[column] <= program.upper[column]))
      continue;
    if (std::isfinite(program.lower[column])) sides.push_back(2 * column);
    if (std::isfinite(program.upper[column])) sides.push_back(2 * column + 1);
    base.lower[column] = -infinity;
    base.upper[column] = infinity;
  }
  const auto with_bounds = [&](std::span<const int> some) {
    LinearProgram part = with_rows({});
    for (const int side : some)
      (side % 2 == 1 ? part.upper : part.lower)[side / 2] = (side % 2 == 1 ? program.upper : program.lower)[side / 2];
    return part;
  };
  const IrreducibleSubset bounds =
      reduced(std::move(sides), [&](std::span<const int> some) { return is_infeasible(with_bounds(some), stop); });
  Conflict conflict{.rows = rows.items, .is_irreducible = rows.is_irreducible && bounds.is_irreducible};
  for (const int side : bounds.items) conflict.bounds.push_back({side / 2, side % 2 == 1});
  try {
    conflict.needs_integers = LpSolver(with_bounds(bounds.items), stop).solve() == LpStatus::optimal;
  } catch (const Stopped&) {  // The conflict holds without that remark.
  }
  return conflict;
}

std::vector<Term> runaway_direction(const LinearProgram& program, const Stop& stop) {
  const LinearProgram directions = recession_cone(program);
  LpSolver cone(directions, stop);
  const auto improves = [&] {
    return cone.solve() == LpStatus::optimal && cone.objective() < -tolerance::cancellation;
  };
  if (!improves()) return {};
  std::vector<Term> ray = sparse(cone.point());
  std::vector<int> moving(ray.size());
  std::ranges::transform(ray, moving.begin(), &Term::column);
  static_cast<void>(reduced(std::move(moving), [&](std::span<const int> some) {
    stop.check();
    for (int column = 0; column < cone.columns(); ++column)
      cone.set_bounds(column, std::ranges::binary_search(some, column)
                                  ? Interval{directions.lower[column], directions.upper[column]}
                                  : Interval{0, 0});
    const bool is_ray = improves();
    if (is_ray) ray = sparse(cone.point());
    return is_ray;
  }));
  std::erase_if(ray, [](const Term& term) { return std::abs(term.coefficient) < tolerance::cancellation; });
  return ray;
}

}  // namespace mlv
