#include "runtime/exact/crash.hpp"

#include <numeric>

#include "compiler/problem/realise.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv::exact {
namespace {

/// Clp takes no greater bound for finite, and no greater cost at all.
constexpr double greatest_number = 1e20;

double rounded(const Rational& value) { return std::clamp(value.get_d(), -greatest_number, greatest_number); }

std::vector<int> columns_first(const Program& program) {
  std::vector<int> order(program.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](int variable) { return !program.variables[variable].is_row; });
  return order;
}

LinearProgram rounded_matrix(const Program& program, std::span<const int> order) {
  LinearProgram matrix;
  std::vector<int> column_of(program.size());
  for (const int variable : order) {
    if (!program.variables[variable].is_row) {
      column_of[variable] = matrix.add_column({}, 0);
      continue;
    }
    Constraint row;
    for (const auto& [index, value] : program.variables[variable].terms)
      row.terms.push_back({column_of[index], rounded(value)});
    normalise(row.terms);
    matrix.add_row(std::move(row));
  }
  return matrix;
}

}  // namespace

Crash::Crash(const Program& program, const Stop& stop)
    : order_(columns_first(program)), lp_(rounded_matrix(program, order_), stop) {}

std::optional<int> Crash::improve(std::span<const Bounds> bounds, std::span<const Rational> costs, Basis& basis) {
  Basis start(order_.size());
  std::vector<double> own_costs(lp_.columns());
  for (int own = 0; own < lp_.variables(); ++own) {
    const auto& [lower, upper] = bounds[order_[own]];
    lp_.set_bounds(own, {lower ? rounded(*lower) : -infinity, upper ? rounded(*upper) : infinity});
    start[own] = basis[order_[own]];
    if (own < lp_.columns()) own_costs[own] = rounded(costs[order_[own]]);
  }
  lp_.set_costs(own_costs);
  lp_.set_basis(start);
  try {
    const LpStatus status = lp_.solve({.iterations = 1000 + 20 * lp_.variables()});
    for (int own = 0; own < lp_.variables(); ++own) basis[order_[own]] = lp_.basis()[own];
    const std::vector<double> proof =
        status == LpStatus::infeasible ? lp_.infeasibility_proof() : std::vector<double>();
    for (std::size_t own = 0; own < proof.size(); ++own) {
      if (proof[own] != 0 && lp_.basis()[own] == Place::basic) return order_[own];
    }
  } catch (const DiagnosticError&) {  // The rational simplex needs no help.
  }
  return std::nullopt;
}

}  // namespace mlv::exact
