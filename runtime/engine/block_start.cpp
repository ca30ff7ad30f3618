#include "runtime/engine/block_start.hpp"

#include <algorithm>
#include <numeric>

#include "mlv/diagnostic.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// The variables of each block that has a row, in rising order.
std::vector<std::vector<int>> blocks_without_long_rows(const LpModel& model) {
  std::size_t nonzeros = 0;
  for (const SharedRow& row : model.rows) nonzeros += row->terms.size();
  const auto is_short = [&](const SharedRow& row) {
    return !row->terms.empty() && row->terms.size() * model.rows.size() <= threshold::linking_row_length * nonzeros;
  };
  std::vector<int> parent(model.columns());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](int column) {
    while (parent[column] != column) column = parent[column] = parent[parent[column]];
    return column;
  };
  for (const SharedRow& row : model.rows) {
    if (!is_short(row)) continue;
    for (const Term& term : row->terms) parent[root_of(term.column)] = root_of(row->terms[0].column);
  }
  std::vector<std::vector<int>> blocks(model.columns());
  for (int column = 0; column < model.columns(); ++column) blocks[root_of(column)].push_back(column);
  for (int row = 0; row < std::ssize(model.rows); ++row) {
    if (is_short(model.rows[row])) blocks[root_of(model.rows[row]->terms[0].column)].push_back(model.columns() + row);
  }
  std::erase_if(blocks, [](const std::vector<int>& block) { return block.size() <= 1; });
  return blocks;
}

/// `position` is room for each column's place in its block.
LinearProgram block_program(const LpModel& model, std::span<const int> block, std::vector<int>& position) {
  LinearProgram program;
  for (const int variable : block) {
    if (variable < model.columns()) {
      position[variable] = program.add_column({model.lower[variable], model.upper[variable]}, model.cost[variable]);
      continue;
    }
    Constraint row{model.rows[variable - model.columns()]->terms, model.lower[variable], model.upper[variable]};
    for (Term& term : row.terms) term.column = position[term.column];
    program.add_row(std::move(row));
  }
  return program;
}

}  // namespace

Basis basis_from_blocks(const LpModel& model, const Stop& stop) {
  const std::vector<std::vector<int>> blocks = blocks_without_long_rows(model);
  const auto is_most = [&](const std::vector<int>& block) { return 2 * std::ssize(block) > model.variables(); };
  if (std::ranges::any_of(blocks, is_most)) return {};
  Basis basis = model.place;
  std::vector<int> position(model.columns());
  long moved = 0;
  for (const std::vector<int>& block : blocks) {
    stop.check();
    LinearProgram program = block_program(model, block, position);
    const bool is_small = std::ssize(program.rows) <= threshold::dense_block_rows;
    LpSolver lp(std::move(program), stop, is_small ? Method::dense : Method::coin);
    try {
      if (lp.solve() != LpStatus::optimal) return {};
    } catch (const DiagnosticError&) {
      return {};  // The whole LP may still be decided.
    }
    for (int k = 0; k < lp.variables(); ++k) basis[block[k]] = lp.basis()[k];
    moved += std::ranges::count(std::span(lp.basis()).first(lp.columns()), Place::basic);
  }
  return moved * threshold::rows_for_a_moved_column >= std::ssize(model.rows) ? basis : Basis{};
}

}  // namespace mlv
