#include "runtime/analysis/verify.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Checks one scenario. It builds the second stage from the problem itself, and on purpose not as the algorithms do.
class ScenarioCheck {
 public:
  ScenarioCheck(const Problem& problem, int scenario, const Point& point, const Stop& stop)
      : realised_(realise(problem, problem.scenarios[scenario])),
        place_(in_scenario(problem, scenario)),
        values_(point.first_stage),
        stop_(stop) {
    values_.insert(values_.end(), point.second_stage[scenario].begin(), point.second_stage[scenario].end());
  }

  [[nodiscard]] ScenarioCost cost() const {
    return {dot(realised_.leader.terms, values_) + realised_.leader.constant,
            dot(realised_.follower.terms, values_) + realised_.follower.constant};
  }

  [[nodiscard]] Diagnostics faults() const {
    Diagnostics found = second_stage_faults(realised_, values_, place_);
    if (!found.empty() || realised_.second_stage_size() == 0) return found;
    LinearProgram program = second_stage();
    const double sign = sign_of(realised_.follower.sense);
    if (const std::optional<double> gain = improvement(program, realised_.follower.terms, sign)) {
      const double value = cost().follower_objective;
      return {
          fault("not-optimal",
                fmt::format("the second decision is not optimal{}: its objective is {:.10g}, and {:.10g} can be had",
                            place_, value, value - sign * *gain))};
    }
    if (realised_.deciders != Deciders::pessimistic) return {};
    const Constraint objective = second_stage_part(realised_.follower.terms, sign);
    program.add_row({.terms = objective.terms, .upper = dot(objective.terms, second_values())});
    return pessimistic_faults(program);
  }

 private:
  static Diagnostic fault(const char* code, std::string message) {
    return {.code = code, .message = std::move(message)};
  }

  [[nodiscard]] std::span<const double> second_values() const {
    return std::span(values_).subspan(realised_.first_stage_size);
  }

  /// The second-stage terms times `sign`, with both bounds at minus the value of the first-stage terms.
  [[nodiscard]] Constraint second_stage_part(const std::vector<Term>& terms, double sign) const {
    Constraint part{{}, 0, 0};
    for (const auto& [column, coefficient] : terms) {
      if (realised_.is_first_stage(column)) {
        part.upper = part.lower -= coefficient * values_[column];
      } else {
        part.terms.push_back({column - realised_.first_stage_size, sign * coefficient});
      }
    }
    return part;
  }

  [[nodiscard]] LinearProgram second_stage() const {
    LinearProgram program;
    for (int column = realised_.first_stage_size; column < realised_.size(); ++column) {
      const Variable& variable = realised_.variables[column];
      program.add_column({variable.lower, variable.upper}, 0, variable.integer);
    }
    for (const Row& row : realised_.rows) {
      if (row.role != RowRole::second_stage) continue;
      Constraint part = second_stage_part(row.terms, 1);
      part.lower += row.lower;
      part.upper += row.upper;
      program.add_row(std::move(part));
    }
    return program;
  }

  /// By how much some point of the program beats the given one in sign * terms, if by more than `allowed` and the
  /// tolerance.
  [[nodiscard]] std::optional<double> improvement(LinearProgram program, const std::vector<Term>& terms, double sign,
                                                  double allowed = 0) const {
    double value = 0;
    double largest_cost = 0;
    for (const Term& term : second_stage_part(terms, sign).terms) {
      program.cost[term.column] = term.coefficient;
      value += term.coefficient * second_values()[term.column];
      largest_cost = std::max(largest_cost, std::abs(term.coefficient));
    }
    if (largest_cost == 0) return std::nullopt;
    const double cutoff =
        value - allowed - tolerance::verification * std::max(std::abs(value), std::min(largest_cost, 1.0));
    const MilpResult better = solve_milp(program, stop_, {.cutoff = cutoff, .good_enough = cutoff});
    return better.found() ? std::optional(value - better.objective) : std::nullopt;
  }

  [[nodiscard]] Diagnostics pessimistic_faults(const LinearProgram& reactions) const {
    if (improvement(reactions, realised_.leader.terms, -sign_of(realised_.leader.sense))) {
      return {fault("not-worst",
                    fmt::format("the follower has an optimal reaction that is worse for the leader{}", place_))};
    }
    for (const Row& row : realised_.rows) {
      if (row.role != RowRole::coupling) continue;
      const double activity = dot(row.terms, values_);
      if ((row.lower > -infinity && improvement(reactions, row.terms, 1, activity - row.lower)) ||
          (row.upper < infinity && improvement(reactions, row.terms, -1, row.upper - activity))) {
        return {fault("broken-constraint", fmt::format("an optimal reaction breaks {}{}", describe(row), place_))};
      }
    }
    return {};
  }

  Problem realised_;
  std::string place_;
  std::vector<double> values_;
  const Stop& stop_;
};

bool fits(const Problem& problem, const Point& point) {
  return std::ssize(point.first_stage) == problem.first_stage_size &&
         point.second_stage.size() == problem.scenarios.size() &&
         std::ranges::all_of(point.second_stage,
                             [&](const auto& values) { return std::ssize(values) == problem.second_stage_size(); });
}

}  // namespace

Verification verify(const Problem& problem, const Point& point, const Stop& stop, int /*threads*/) {
  if (!fits(problem, point))
    return {{{.code = "wrong-shape", .message = "the point does not have the problem's variables and scenarios"}}};
  Verification verification{first_stage_faults(problem, point.first_stage)};
  const double sign = sign_of(problem.leader.sense);
  std::vector<double> costs;
  for (int scenario = 0; scenario < std::ssize(problem.scenarios); ++scenario) {
    const ScenarioCheck check(problem, scenario, point, stop);
    verification.scenario_costs.push_back(check.cost());
    costs.push_back(sign * verification.scenario_costs.back().objective);
    if (verification.faults.size() >= most_faults) continue;
    std::ranges::move(check.faults(), std::back_inserter(verification.faults));
  }
  verification.objective = sign * risk_value(problem, costs);
  return verification;
}

}  // namespace mlv
