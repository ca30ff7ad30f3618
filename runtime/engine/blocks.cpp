#include "runtime/engine/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/disjoint_sets.hpp"

namespace mlv {
namespace {

/// With more parts, their solvers would take far more memory than the MILP, so none is kept for the next solve.
constexpr std::size_t kept_solvers = 1000;

}  // namespace

std::unique_ptr<Blocks> Blocks::of(const LpSolver& whole, std::span<const char> integer, const Stop& stop) {
  if (!stop.is_on(Switch::independent_parts)) return nullptr;
  DisjointSets parts(whole.columns());
  for (int row = 0; row < whole.rows(); ++row) {
    for (const Term& term : whole.terms(row)) parts.join(term.column, whole.terms(row).front().column);
  }
  std::vector<int> block_of(whole.columns(), -1);
  int count = 0;
  for (int column = 0; column < whole.columns(); ++column) {
    if (integer[column] != 0 && block_of[parts.find(column)] < 0) block_of[parts.find(column)] = count++;
  }
  if (count < 2) return nullptr;
  auto split = std::make_unique<Blocks>();
  split->stop_ = stop;
  split->blocks_.resize(count);
  split->own_column_.resize(whole.columns());
  for (int column = 0; column < whole.columns(); ++column) {
    const int index = block_of[parts.find(column)];
    if (index < 0) continue;
    Block& block = split->blocks_[index];
    split->own_column_[column] = static_cast<int>(block.variables.size());
    block.variables.push_back(column);
    if (integer[column] != 0) block.integers.push_back(column);
  }
  for (int row = 0; row < whole.rows(); ++row) {
    const int block = whole.terms(row).empty() ? -1 : block_of[parts.find(whole.terms(row).front().column)];
    if (block >= 0) split->blocks_[block].variables.push_back(whole.columns() + row);
  }
  return split;
}

LinearProgram Blocks::matrix_of(const Block& block, const LpSolver& whole) const {
  LinearProgram program;
  for (const int variable : block.variables) {
    if (variable < whole.columns()) {
      program.add_column({}, 0, std::ranges::binary_search(block.integers, variable));
      continue;
    }
    Constraint own;
    for (const Term& term : whole.terms(variable - whole.columns()))
      own.terms.push_back({own_column_[term.column], term.coefficient});
    program.add_row(std::move(own));
  }
  return program;
}

void Blocks::solve(const LpSolver& whole, const MilpLimits& limits, MilpResult& result) {
  std::vector<double> point(whole.point().begin(), whole.point().end());
  result.bound = whole.objective();
  std::vector<double> costs;
  for (Block& block : blocks_) {
    if (std::ranges::all_of(block.integers, [&](int column) { return point[column] == std::rint(point[column]); }))
      continue;
    if (!block.solver) block.solver = std::make_unique<MilpSolver>(matrix_of(block, whole), stop_);
    double relaxed = 0;
    costs.clear();
    for (int own = 0; own < std::ssize(block.variables); ++own) {
      const int variable = block.variables[own];
      block.solver->set_bounds(own, whole.bounds(variable));
      if (variable >= whole.columns()) continue;
      costs.push_back(whole.costs()[variable]);
      relaxed += costs.back() * point[variable];
    }
    block.solver->set_costs(costs);
    const MilpResult& part =
        block.solver->solve({.cutoff = limits.cutoff - result.bound + relaxed, .nodes = limits.nodes - result.nodes});
    result.nodes += part.nodes;
    result.bound += std::max(0.0, part.bound - relaxed);
    result.status = part.status;
    if (part.status != MilpStatus::optimal) return;
    for (std::size_t own = 0; own < part.point.size(); ++own) point[block.variables[own]] = part.point[own];
    if (blocks_.size() > kept_solvers) block.solver.reset();
  }
  result.status = MilpStatus::optimal;
  result.bound = result.objective = std::inner_product(point.begin(), point.end(), whole.costs().begin(), 0.0);
  result.point = std::move(point);
}

}  // namespace mlv
