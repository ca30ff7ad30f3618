#include "runtime/analysis/verification_share.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/decimal.hpp"
#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/analysis/optimality.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/second_stage_parts.hpp"

namespace mlv {
namespace {

/// Checks scenarios one after another. It builds each second stage from the problem itself, and on purpose not as the
/// algorithms do.
class ScenarioCheck {
 public:
  ScenarioCheck(const Problem& problem, const Point& point, const Strictness& strictness, const Stop& stop)
      : problem_(problem),
        point_(point),
        strictness_(strictness),
        copy_(is_random(problem) ? realise(problem, {}) : Problem()),
        realised_(is_random(problem) ? copy_ : problem),
        values_(point.first_stage),
        stop_(stop) {
    values_.resize(problem.size());
    for (int count = 0; const Row& row : problem.rows)
      own_row_.push_back(row.role == RowRole::second_stage ? count++ : -1);
  }

  void move_to(int scenario) {
    for (const Change& change : undo_) make(change);
    undo_ = problem_.scenarios[scenario].changes;
    for (Change& change : undo_) {
      make(change);
      change.value = core_value(problem_, change);
    }
    std::ranges::copy(point_.second_stage[scenario], values_.begin() + problem_.first_stage_size);
    scenario_ = scenario;
  }

  [[nodiscard]] ScenarioCost cost() const {
    return {dot(realised_.leader.terms, values_) + realised_.leader.constant,
            dot(realised_.follower.terms, values_) + realised_.follower.constant};
  }

  [[nodiscard]] Diagnostics faults() {
    duals_.clear();
    Diagnostics found = second_stage_faults(realised_, values_, strictness_, cost().objective, [&] { return place(); });
    if (!found.empty() || realised_.second_stage_size() == 0) return found;
    std::optional<Optimality> verdict;
    try {
      if (!strictness_.is_wide) verdict = by_floating_point();
    } catch (const DiagnosticError& error) {
      if (error.diagnostic().code != "unsupported-numerics") throw;
      solver_.reset();
    }
    if (!verdict) verdict = exact_optimality(realised_, values_, strictness_.has_wide_follower, stop_);
    duals_ = std::move(verdict->duals);
    if (verdict->gain > 0) {
      const double value = cost().follower_objective;
      return {
          fault("not-optimal",
                fmt::format("the second decision is not optimal{}: its objective is {:.15g}, and {:.15g} can be had",
                            place(), value, value - sign_of(realised_.follower.sense) * verdict->gain))};
    }
    if (verdict->has_worse)
      return {fault("not-worst",
                    fmt::format("the follower has an optimal reaction that is worse for the leader{}", place()))};
    if (verdict->broken_row == nullptr) return {};
    return {fault("broken-constraint",
                  fmt::format("an optimal reaction breaks {}{}", describe(*verdict->broken_row), place()))};
  }

  /// After `faults` has found none, for a problem with priced rows.
  [[nodiscard]] std::vector<double> prices() const {
    std::vector<double> found;
    auto dual = duals_.begin();
    for (const Row& row : realised_.rows) {
      if (row.role != RowRole::second_stage) continue;
      if (!row.name.empty()) found.push_back(sign_of(realised_.follower.sense) * tolerance::without_noise(*dual));
      ++dual;
    }
    return found;
  }

 private:
  static Diagnostic fault(const char* code, std::string message) {
    return {.code = code, .message = std::move(message)};
  }

  [[nodiscard]] std::span<const double> second_values() const {
    return std::span(values_).subspan(realised_.first_stage_size);
  }

  [[nodiscard]] std::string place() const { return in_scenario(problem_, scenario_); }

  void make(const Change& change) {
    apply(change, copy_);
    if (!solver_ || change.target != Change::Target::coefficient || problem_.is_first_stage(change.column)) return;
    if (problem_.rows[change.row].role != RowRole::second_stage) return;
    solver_->set_coefficient(own_row_[change.row], {change.column - problem_.first_stage_size, change.value});
  }

  /// The second-stage terms, times `sign`.
  [[nodiscard]] std::vector<Term> own_terms(const std::vector<Term>& terms, double sign) const {
    std::vector<Term> own;
    own.reserve(terms.size());
    for (const auto& [column, coefficient] : terms) {
      if (!realised_.is_first_stage(column)) own.push_back({column - realised_.first_stage_size, sign * coefficient});
    }
    return own;
  }

  /// The second stage's matrix, without bounds or costs.
  [[nodiscard]] LinearProgram second_stage() const {
    LinearProgram program;
    for (int column = realised_.first_stage_size; column < realised_.size(); ++column)
      program.add_column({}, 0, realised_.variables[column].integer);
    for (const Row& row : realised_.rows) {
      if (row.role == RowRole::second_stage) program.add_row({own_terms(row.terms, 1)});
    }
    return program;
  }

  void set_bounds(MilpSolver& solver) const {
    int next = 0;
    for (const Variable& variable : std::span(realised_.variables).subspan(realised_.first_stage_size)) {
      solver.set_bounds(next++, {variable.lower, variable.upper});
    }
    for (const Row& row : realised_.rows) {
      if (row.role != RowRole::second_stage) continue;
      long double whole = 0;
      double taken = 0;
      for (const auto& [column, coefficient] : row.terms) {
        if (!realised_.is_first_stage(column)) break;
        if (realised_.variables[column].integer) whole += static_cast<long double>(coefficient) * values_[column];
        if (!realised_.variables[column].integer) taken += coefficient * values_[column];
      }
      const Interval left{decimal_difference(row.lower, whole) - taken, decimal_difference(row.upper, whole) - taken};
      solver.set_bounds(next++, applies(row, values_) ? left : Interval{});
    }
  }

  /// By how much some point of the solver's program beats the given one in sign * terms, if by more than `allowed` and
  /// the tolerance.
  [[nodiscard]] std::optional<double> improvement(MilpSolver& solver, const std::vector<Term>& terms, double sign,
                                                  double allowed = 0) const {
    std::vector<double> costs(solver.columns());
    double value = 0;
    double largest_cost = 0;
    for (const Term& term : own_terms(terms, sign)) {
      costs[term.column] = term.coefficient;
      value += term.coefficient * second_values()[term.column];
      largest_cost = std::max(largest_cost, std::abs(term.coefficient));
    }
    if (largest_cost == 0) return std::nullopt;
    const double cutoff =
        value - allowed - tolerance::verification * std::max(std::abs(value), std::min(largest_cost, 1.0));
    solver.set_costs(costs);
    const MilpResult& better = solver.solve({.cutoff = cutoff, .good_enough = cutoff});
    return better.found() ? std::optional(value - better.objective) : std::nullopt;
  }

  /// Whether a large LP's start from another scenario's basis has cost more than its first solve, which has presolve.
  [[nodiscard]] bool neighbours_are_unlike() {
    const LpSolver& lp = solver_->relaxation();
    if (solves_ == 1) first_pivots_ = lp.iterations();
    if (solves_ == 2 && !lp.is_dense() && lp.variables() >= threshold::presolved_variables)
      starts_afresh_ = 2 * (lp.iterations() - first_pivots_) > first_pivots_;
    return starts_afresh_;
  }

  /// Searches the integers, and then proves the rest optimal for them. Nothing where that proof fails.
  [[nodiscard]] std::optional<Optimality> by_floating_point() {
    if (solver_ && neighbours_are_unlike()) solver_.reset();
    if (!solver_) {
      solver_ = std::make_unique<MilpSolver>(second_stage(), stop_);
      solves_ = 0;
    }
    ++solves_;
    set_bounds(*solver_);
    const double sign = sign_of(realised_.follower.sense);
    const auto own = std::span(realised_.variables).subspan(realised_.first_stage_size);
    const auto integers = std::ranges::count(own, true, &Variable::integer);
    Optimality verdict;
    if (integers > 0) verdict.gain = improvement(*solver_, realised_.follower.terms, sign).value_or(0);
    if (verdict.gain > 0) return verdict;
    if (integers < std::ssize(own)) {
      std::vector<double> costs(own.size());
      for (const Term& term : own_terms(realised_.follower.terms, sign)) costs[term.column] = term.coefficient;
      solver_->set_costs(costs);
      for (int column = 0; column < std::ssize(own); ++column) {
        if (own[column].integer) solver_->set_bounds(column, {second_values()[column], second_values()[column]});
      }
      const LpSolver& lp = solver_->relaxation();
      if (solver_->solve_relaxation() != LpStatus::optimal || !is_certified(lp, second_values())) return std::nullopt;
      verdict.duals.assign(lp.reduced_costs().begin() + lp.columns(), lp.reduced_costs().end());
    }
    if (realised_.deciders == Deciders::pessimistic && (strictness_.greatest_cost > 0 || may_do_more_harm()))
      return std::nullopt;
    return verdict;
  }

  /// Whether another optimal reaction seems to cost the leader more, or to break a coupling row.
  [[nodiscard]] bool may_do_more_harm() const {
    LinearProgram program = second_stage();
    const std::vector<Term> objective = own_terms(realised_.follower.terms, sign_of(realised_.follower.sense));
    for (const std::vector<Term>& terms : SecondStageParts(realised_, stop_).split(objective))
      program.add_row({.terms = terms, .upper = dot(terms, second_values())});
    MilpSolver reactions(program, stop_);
    set_bounds(reactions);
    if (improvement(reactions, realised_.leader.terms, -sign_of(realised_.leader.sense))) return true;
    return std::ranges::any_of(realised_.rows, [&](const Row& row) {
      if (row.role != RowRole::coupling || !applies(row, values_)) return false;
      const double activity = dot(row.terms, values_);
      return (row.lower > -infinity && improvement(reactions, row.terms, 1, activity - row.lower)) ||
             (row.upper < infinity && improvement(reactions, row.terms, -1, row.upper - activity));
    });
  }

  const Problem& problem_;
  const Point& point_;
  const Strictness& strictness_;
  Problem copy_;  ///< Takes the changes, where there are any.
  const Problem& realised_;
  std::vector<double> values_;
  const Stop& stop_;
  int scenario_ = 0;
  std::vector<Change> undo_;
  std::vector<int> own_row_;  ///< For each row, its place among the second stage's.
  std::unique_ptr<MilpSolver> solver_;
  int solves_ = 0;  ///< Of that solver.
  long first_pivots_ = 0;
  bool starts_afresh_ = false;
  std::vector<double> duals_;
};

}  // namespace

VerificationShare::Answer VerificationShare::answer(const Question& /*question*/) const {
  const std::vector<Lane>& lanes = portion_.lanes;
  std::vector<Diagnostics> faults(lanes.size());
  Answer answer{.costs = std::vector<ScenarioCost>(portion_.size())};
  const bool has_prices = !priced_rows(*setup_.problem).empty();
  for_each_task(static_cast<int>(lanes.size()), portion_.threads, [&](int lane) {
    ScenarioCheck check(*setup_.problem, *setup_.point, setup_.strictness, portion_.stop);
    for (int scenario = lanes[lane].begin; scenario < lanes[lane].end; ++scenario) {
      check.move_to(scenario);
      answer.costs[scenario] = check.cost();
      if (faults[lane].size() < max_faults) std::ranges::move(check.faults(), std::back_inserter(faults[lane]));
      if (has_prices && faults[lane].empty()) answer.costs[scenario].prices = check.prices();
    }
  });
  for (Diagnostics& found : faults) {
    if (answer.faults.size() < max_faults) gather(answer.faults, found);
  }
  return answer;
}

}  // namespace mlv
