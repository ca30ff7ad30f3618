#include "runtime/engine/dense/dense_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/engine/dense/kernel_tolerances.hpp"
#include "runtime/engine/dense/units.hpp"
#include "runtime/engine/erase_at.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// With so many variables, a look at the clock costs nothing beside a pivot.
constexpr int slow_pivot_variables = 10'000;

}  // namespace

DenseSimplex::DenseSimplex(LpModel& model, const Loops& loops)
    : model_(model), loops_(loops), columns_(model.columns()), matrix_(model, loops), unit_(natural_units(model)) {
  cost_unit_ = cost_unit(model_.cost, unit_);
  state_.direction.resize(model_.variables());
  state_.weight.resize(model_.variables());
  inverse_.reset(columns_, model_.variables());
  resize();
}

void DenseSimplex::resize() {
  const std::size_t size = model_.variables() + 1;
  if (row_.size() >= size) return;
  for (auto* work : {&row_, &column_, &scratch_, &tight_slopes_, &tight_moves_, &basic_moves_}) work->resize(size + 16);
  selected_.resize(size + 16);
  nonzeros_.resize(size + 16);
}

void DenseSimplex::bounds_changed(int variable) {
  if (model_.place[variable] == Place::basic || state_.inverse_stale) return;
  if (state_.duals_stale) return;  // Every variable is settled once the duals are known.
  settle(variable);
}

void DenseSimplex::costs_changed() {
  cost_unit_ = cost_unit(model_.cost, unit_);
  state_.duals_stale = true;
}

void DenseSimplex::coefficient_changed(int row, Term term) {
  if (!matrix_stale_) matrix_.set(row, term);
  unit_[columns_ + row] = row_unit(model_.rows[row]->terms, unit_);
  state_.inverse_stale = true;
}

void DenseSimplex::row_added() {
  const std::span<const Term> terms = model_.rows.back()->terms;
  if (!matrix_stale_) matrix_.add_cut(terms);
  unit_.push_back(row_unit(terms, unit_));
  state_.direction.push_back(0);
  state_.weight.push_back(unit_.back() * unit_.back());
  inverse_.add_slack_row();
  resize();
  // Ever more rarely, since no units may suit all rows.
  if (++rows_added_ < next_rescale_ || !is_out_of_scale(terms, unit_)) return;
  next_rescale_ = 2 * rows_added_;
  unit_ = natural_units(model_);
  cost_unit_ = cost_unit(model_.cost, unit_);
  state_.inverse_stale = true;
}

void DenseSimplex::removing_rows(std::span<const int> rows) {
  matrix_stale_ |= !matrix_.is_cut(rows.front());
  if (!matrix_stale_) matrix_.remove_cuts(rows);
  for (const int row : rows) state_.inverse_stale |= model_.place[columns_ + row] != Place::basic;
  if (state_.inverse_stale) inverse_.reset(columns_, model_.variables());
  inverse_.remove_slack_rows(rows);
  for (auto* numbers : {&unit_, &state_.direction, &state_.weight}) erase_at(*numbers, rows, columns_);
}

void DenseSimplex::save(std::unique_ptr<Memory>& memory) {
  if (!memory) memory = std::make_unique<Saved>();
  auto& saved = static_cast<Saved&>(*memory);
  saved.state = state_;
  inverse_.save(loops_, saved.inverse);
}

void DenseSimplex::restore(const Memory* memory) {
  const auto& saved = static_cast<const Saved&>(*memory);
  state_ = saved.state;
  inverse_.restore(saved.inverse);
}

void DenseSimplex::stand_at(int variable, Place place) {
  const double lower = model_.lower[variable];
  const double upper = model_.upper[variable];
  model_.place[variable] = place;
  model_.value[variable] = place == Place::lower ? lower : place == Place::upper ? upper : 0;
  const bool can_move = lower < upper && place != Place::free;
  state_.direction[variable] = !can_move ? 0 : place == Place::lower ? unit_[variable] : -unit_[variable];
  state_.has_free |= place == Place::free;
}

/// Puts a non-basic variable at the bound that its reduced cost asks for.
void DenseSimplex::settle(int variable) {
  const double pull = model_.reduced_cost[variable] * unit_[variable];
  const bool indifferent = std::abs(pull) <= kernel_tolerance::dual * cost_unit_;
  const bool has_lower = model_.lower[variable] > -infinity;
  const bool has_upper = model_.upper[variable] < infinity;
  const bool wants_upper = indifferent ? model_.place[variable] == Place::upper : pull < 0;
  state_.needs_shift |= !indifferent && !(wants_upper ? has_upper : has_lower);
  const double before = model_.value[variable];
  stand_at(variable, has_upper && (wants_upper || !has_lower) ? Place::upper : has_lower ? Place::lower : Place::free);
  state_.values_stale |= model_.value[variable] != before;
}

void DenseSimplex::compute_duals() {
  std::ranges::copy(model_.cost, model_.reduced_cost.begin());
  eliminate_basics(model_.reduced_cost.data(), cost_unit_);
  state_.shifted = false;
}

void DenseSimplex::compute_values() {
  moves_.clear();
  for (const int variable : nonzeros(model_.value.data(), model_.variables())) {
    if (model_.place[variable] != Place::basic) moves_.push_back({variable, model_.value[variable]});
  }
  follow(moves_, model_.value.data());
  state_.values_stale = false;
}

double DenseSimplex::compute_objective() {
  double sum = 0;
  for (const int column : nonzeros(model_.value.data(), columns_)) sum += model_.cost[column] * model_.value[column];
  return model_.objective = sum;
}

/// Brings whatever is stale up to date, and leaves the basis dual feasible, if need be for shifted costs.
void DenseSimplex::refresh() {
  if (std::exchange(matrix_stale_, false)) matrix_.rebuild();
  if (state_.inverse_stale) invert();
  if (std::exchange(state_.duals_stale, false)) {
    compute_duals();
    for (int variable = 0; variable < model_.variables(); ++variable) {
      if (model_.place[variable] != Place::basic) settle(variable);
    }
  }
  if (std::exchange(state_.needs_shift, false)) shift_costs(false);
  if (state_.values_stale) {
    compute_values();
    compute_objective();
  }
}

/// How far a variable may pass a bound. However small its unit, the bound may be a difference of numbers near 1.
double DenseSimplex::slack_of(int variable) const {
  return leniency_ * (kernel_tolerance::primal * std::min(unit_[variable], kernel_tolerance::max_unit) +
                      tolerance::cancellation * std::abs(model_.value[variable]) +
                      tolerance::drop * std::max(unit_[variable], 1.0));
}

/// Whether the rows' activities, as the pivots updated them, are still those of the columns' values.
bool DenseSimplex::residual_is_small() {
  state_.unchecked = 0;
  lines_.clear();
  for (const int column : nonzeros(model_.value.data(), columns_)) lines_.push_back({column, model_.value[column]});
  std::fill_n(scratch_.begin(), model_.rows.size(), 0);
  matrix_.add_columns(lines_, scratch_.data());
  for (int variable = columns_; variable < model_.variables(); ++variable) {
    if (!(std::abs(scratch_[variable - columns_] - model_.value[variable]) <= slack_of(variable))) return false;
  }
  return true;
}

/// The ratio test passes over tiny slopes, yet a very long step can still turn their reduced costs.
bool DenseSimplex::is_dual_feasible() {
  const int wrong = loops_.select(selected_.data(), model_.variables(), model_.reduced_cost.data(),
                                  state_.direction.data(), -1, 100 * kernel_tolerance::dual * cost_unit_);
  return wrong == 0;
}

/// A number in [1, 2), from a fixed sequence, so that a solve can be repeated.
double DenseSimplex::random_share() {
  random_ = random_ * 6364136223846793005ULL + 1442695040888963407ULL;
  return 1 + static_cast<double>(random_ >> 40) / (1 << 24);
}

DenseSimplex::Step DenseSimplex::run(Step (DenseSimplex::*pivot_once)(), const Stop& stop) {
  stalled_ = 0;
  while (true) {
    const Step step = (this->*pivot_once)();
    if (step != Step::pivoted) return step;
    if (++model_.iterations >= last_iteration_) return Step::out_of_iterations;
    if (model_.iterations % 64 == 0 || model_.variables() >= slow_pivot_variables) stop.check();
  }
}

std::optional<LpStatus> DenseSimplex::solve(const LpLimits& limits, const Stop& stop) {
  const long patience = 1000 + 20L * model_.variables();
  last_iteration_ = model_.iterations + std::min<long>(limits.iterations, patience);
  cutoff_ = limits.cutoff;
  leniency_ = 1;
  refusals_ = 0;
  state_.duals_stale |= state_.shifted;
  for (int round = 0; round < 12; ++round) {
    refresh();
    Step step = run(&DenseSimplex::dual_pivot, stop);
    if (step == Step::done && state_.shifted) {
      compute_duals();
      state_.duals_stale = true;  // They are not dual feasible until the primal simplex is done.
      reference_.assign(model_.variables(), 1.0);
      step = run(&DenseSimplex::primal_pivot, stop);
      if (step == Step::done) continue;
    }
    if ((step == Step::done || step == Step::cutoff) && !is_dual_feasible()) {
      state_.duals_stale = true;
      continue;
    }
    if (step == Step::infeasible) return LpStatus::infeasible;
    if (step == Step::cutoff) return LpStatus::cutoff;
    if (step == Step::doubt) break;
    if (!std::isfinite(compute_objective())) break;
    if (step == Step::out_of_iterations) {
      if (limits.iterations > patience) break;
      return LpStatus::iteration_limit;
    }
    if (state_.unchecked >= 8 && !residual_is_small()) {
      state_.inverse_stale = true;
      if (round >= 2) leniency_ = std::min(100.0, 10 * leniency_);
      continue;
    }
    if (step == Step::unbounded) return LpStatus::unbounded;
    return model_.objective > cutoff_ ? LpStatus::cutoff : LpStatus::optimal;
  }
  return std::nullopt;
}

bool DenseSimplex::express(std::span<const Term> form, std::span<double> slopes) {
  if (state_.inverse_stale || matrix_stale_) return false;
  std::fill_n(slopes.begin(), columns_, 0);
  for (const Term& term : form) slopes[term.column] = term.coefficient;
  eliminate_basics(slopes.data(), row_unit(form, unit_));
  return true;
}

std::vector<double> DenseSimplex::infeasibility_proof() {
  std::vector<double> weights(model_.variables());
  for (int variable = 0; variable < model_.variables(); ++variable) {
    const bool is_noise = std::abs(row_[variable]) * unit_[variable] < tolerance::lp_noise * unit_[proof_variable_];
    weights[variable] = is_noise ? 0 : -proof_sign_ * row_[variable];
  }
  weights[proof_variable_] = proof_sign_;
  return weights;
}

}  // namespace mlv
