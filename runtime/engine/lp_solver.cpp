#include "runtime/engine/lp_solver.hpp"

#include <algorithm>
#include <utility>

#include "compiler/problem/realise.hpp"
#include "runtime/engine/block_start.hpp"
#include "runtime/engine/coin/clp_simplex.hpp"
#include "runtime/engine/dense/dense_simplex.hpp"
#include "runtime/engine/erase_at.hpp"
#include "runtime/engine/highs/highs.hpp"
#include "runtime/engine/highs/highs_simplex.hpp"
#include "runtime/engine/partwise_simplex.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {

bool suits_dense_kernel(const LinearProgram& program) {
  // The kernel inverts the square of tight rows and basic columns, whose side is at most this.
  const long side = std::min<long>(program.columns(), std::ssize(program.rows));
  return side <= threshold::dense_side || side * side <= threshold::dense_fill * program.nonzeros();
}

Method method_under(const Stop& stop, Method wanted) {
  if (wanted != Method::automatic) return wanted;
  switch (stop.engine()) {
    case Engine::automatic: return Method::automatic;
    case Engine::dense: return Method::dense;
    case Engine::coin: return Method::coin;
    case Engine::highs:
      if (has_highs()) return Method::highs;
  }
  throw DiagnosticError({.code = "unsupported-engine",
                         .message = "this mlv was built without the engine 'highs', or cannot load its library",
                         .hint = "leave --engine out, or choose dense or coin"});
}

LpSolver::LpSolver(LinearProgram program, const Stop& stop, Method method)
    : stop_(stop), method_(method_under(stop, method)) {
  may_choose_ = method_ == Method::automatic;
  if (may_choose_) method_ = suits_dense_kernel(program) ? Method::dense : Method::coin;
  model_.place.assign(program.columns(), Place::lower);
  model_.cost = std::move(program.cost);
  model_.lower = std::move(program.lower);
  model_.upper = std::move(program.upper);
  for (Constraint& row : program.rows) {
    model_.lower.push_back(row.lower);
    model_.upper.push_back(row.upper);
    model_.rows.push_back(std::make_shared<const Constraint>(std::move(row)));
  }
  model_.place.resize(variables(), Place::basic);
  model_.value.resize(variables());
  model_.reduced_cost.resize(variables());
  if (method_ == Method::coin) {
    simplex_ = make_partwise_simplex(model_, stop, make_clp_simplex);
  } else if (method_ == Method::highs) {
    simplex_ = make_highs_simplex(model_);
  } else {
    simplex_ = std::make_unique<DenseSimplex>(model_, method_ == Method::dense ? widest_loops() : portable_loops());
  }
}

LinearProgram LpSolver::program() const {
  LinearProgram program;
  for (int column = 0; column < columns(); ++column) program.add_column(bounds(column), model_.cost[column]);
  for (int row = 0; row < rows(); ++row) {
    program.add_row({model_.rows[row]->terms, model_.lower[columns() + row], model_.upper[columns() + row]});
  }
  return program;
}

void LpSolver::set_costs(std::span<const double> costs) {
  if (std::ranges::equal(costs, model_.cost)) return;
  std::ranges::copy(costs, model_.cost.begin());
  simplex_->costs_changed();
}

void LpSolver::set_coefficient(int row, Term term) {
  if (coefficient_of(model_.rows[row]->terms, term.column) == term.coefficient) return;
  Constraint edited = *model_.rows[row];
  mlv::set_coefficient(edited.terms, term.column, term.coefficient);
  model_.rows[row] = std::make_shared<const Constraint>(std::move(edited));
  simplex_->coefficient_changed(row, term);
}

void LpSolver::add_row(SharedRow row) {
  double activity = 0;
  for (const Term& term : row->terms) activity += term.coefficient * model_.value[term.column];
  model_.lower.push_back(row->lower);
  model_.upper.push_back(row->upper);
  model_.value.push_back(activity);
  model_.reduced_cost.push_back(0);
  model_.place.push_back(Place::basic);
  may_cross_ |= row->lower > row->upper;
  model_.rows.push_back(std::move(row));
  simplex_->row_added();
}

void LpSolver::remove_rows(std::span<const int> rows) {
  if (rows.empty()) return;
  simplex_->removing_rows(rows);
  erase_at(model_.rows, rows);
  erase_at(model_.place, rows, columns());
  for (auto* numbers : {&model_.lower, &model_.upper, &model_.value, &model_.reduced_cost}) {
    erase_at(*numbers, rows, columns());
  }
}

bool LpSolver::bounds_cross() {
  if (!may_cross_) return false;
  for (int variable = 0; variable < variables(); ++variable) {
    const auto [low, high] = bounds(variable);
    if (low == infinity || high == -infinity || low > high + tolerance::primal_feasibility) return true;
    if (low > high) set_bounds(variable, {high, high});
  }
  may_cross_ = false;
  return false;
}

std::optional<LpStatus> LpSolver::solve_by(std::unique_ptr<Simplex> stand_in, const LpLimits& limits) {
  simplex_->basis_changed();
  const std::optional<LpStatus> status = stand_in->solve(limits, stop_);
  if (status == LpStatus::infeasible) stand_in_ = std::move(stand_in);
  return status;
}

/// For a large LP without a basis: finds it one, or else has HiGHS solve it, which is quicker than Clp from scratch
/// unless the LP falls apart or is banded.
std::optional<LpStatus> LpSolver::start_large(const LpLimits& limits) {
  if (const Basis basis = basis_from_blocks(model_, stop_); !basis.empty()) {
    set_basis(basis);
    return std::nullopt;
  }
  if (!has_highs() || suits_partwise_simplex(model_, stop_)) return std::nullopt;
  return solve_by(make_highs_simplex(model_), limits);
}

LpStatus LpSolver::solve(const LpLimits& limits) {
  stand_in_.reset();
  if (bounds_cross()) return LpStatus::infeasible;
  std::optional<LpStatus> status;
  if (std::exchange(may_choose_, false) && !is_dense() && limits.iterations == INT_MAX && model_.is_large() &&
      model_.has_slack_basis())
    status = start_large(limits);
  const long earlier = iterations();
  if (!status) status = simplex_->solve(limits, stop_);
  if (is_dense()) stop_.charge(work::dense_solve(columns(), rows(), iterations() - earlier));
  if (!status && method_ != Method::coin) {
    ++hand_overs_;
    model_.set_slack_basis();
    status = solve_by(make_clp_simplex(model_), limits);
  }
  if (!status) throw numerically_undecided("a linear program that arose in the search");
  return *status;
}

std::vector<double> LpSolver::infeasibility_proof() {
  if (bounds_cross()) return {};
  return (stand_in_ ? stand_in_ : simplex_)->infeasibility_proof();
}

void LpSolver::set_basis(const Basis& basis) {
  if (basis == model_.place) return;
  model_.place = basis;
  simplex_->basis_changed();
}

void LpSolver::save(Snapshot& snapshot) {
  snapshot.state_ = model_;
  snapshot.may_cross_ = may_cross_;
  simplex_->save(snapshot.memory_);
}

void LpSolver::restore(const Snapshot& snapshot) {
  static_cast<LpState&>(model_) = snapshot.state_;
  may_cross_ = snapshot.may_cross_;
  simplex_->restore(snapshot.memory_.get());
}

}  // namespace mlv
