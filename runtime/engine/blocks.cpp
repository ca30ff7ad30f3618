#include "runtime/engine/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mlv {
namespace {

/// For each column, the first column of its part.
std::vector<int> parts_of(const LpSolver& lp) {
  std::vector<int> parent(lp.columns());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int column) {
    while (parent[column] != column) column = parent[column] = parent[parent[column]];
    return column;
  };
  for (int row = 0; row < lp.rows(); ++row) {
    for (const Term& term : lp.terms(row)) {
      const int a = root(term.column);
      const int b = root(lp.terms(row).front().column);
      parent[std::max(a, b)] = std::min(a, b);
    }
  }
  for (int column = 0; column < lp.columns(); ++column) parent[column] = root(column);
  return parent;
}

}  // namespace

std::unique_ptr<Blocks> Blocks::of(const LpSolver& whole, std::span<const char> integer, const Stop& stop) {
  const std::vector<int> part = parts_of(whole);
  std::vector<int> block_of(whole.columns(), -1);
  int count = 0;
  for (int column = 0; column < whole.columns(); ++column) {
    if (integer[column] != 0 && block_of[part[column]] < 0) block_of[part[column]] = count++;
  }
  if (count < 2) return nullptr;
  auto split = std::make_unique<Blocks>();
  split->blocks_.resize(count);
  std::vector<LinearProgram> programs(count);
  std::vector<int> own_column(whole.columns());
  for (int column = 0; column < whole.columns(); ++column) {
    const int block = block_of[part[column]];
    if (block < 0) continue;
    own_column[column] = programs[block].add_column({}, 0, integer[column] != 0);
    split->blocks_[block].variables.push_back(column);
    if (integer[column] != 0) split->blocks_[block].integers.push_back(column);
  }
  for (int row = 0; row < whole.rows(); ++row) {
    const int block = whole.terms(row).empty() ? -1 : block_of[part[whole.terms(row).front().column]];
    if (block < 0) continue;
    Constraint own;
    for (const Term& term : whole.terms(row)) own.terms.push_back({own_column[term.column], term.coefficient});
    programs[block].add_row(std::move(own));
    split->blocks_[block].variables.push_back(whole.columns() + row);
  }
  for (int block = 0; block < count; ++block)
    split->blocks_[block].solver = std::make_unique<MilpSolver>(programs[block], stop);
  return split;
}

void Blocks::solve(const LpSolver& whole, const MilpLimits& limits, MilpResult& result) {
  std::vector<double> point(whole.point().begin(), whole.point().end());
  result.bound = whole.objective();
  std::vector<double> costs;
  for (Block& block : blocks_) {
    if (std::ranges::all_of(block.integers, [&](int column) { return point[column] == std::rint(point[column]); }))
      continue;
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
  }
  result.status = MilpStatus::optimal;
  result.bound = result.objective = std::inner_product(point.begin(), point.end(), whole.costs().begin(), 0.0);
  result.point = std::move(point);
}

}  // namespace mlv
