#include "compiler/problem/reformulations/extensive_form.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/risk.hpp"

namespace mlv {
namespace {

/// Appends each scenario's columns and rows, in time that does not depend on the first stage's size.
class ScenarioCopier {
 public:
  ScenarioCopier(const Problem& problem, const Checkpoint& checkpoint)
      : problem_(problem), checkpoint_(checkpoint), is_random_(is_random(problem)) {
    if (is_random_) realised_ = realise(problem, {});
    for (const RowRole role : {RowRole::second_stage, RowRole::coupling}) {
      for (int row = 0; row < std::ssize(problem.rows); ++row) {
        if (problem.rows[row].role == role) rows_.push_back(row);
      }
    }
  }

  /// Returns the scenario's cost over the columns of the whole; that of the first stage only where it is asked for.
  Objective append(const Scenario& scenario, bool with_first_stage, Problem& flat) {
    for (const Change& change : scenario.changes) apply(change, realised_);
    const Problem& realised = is_random_ ? realised_ : problem_;
    const int shift = flat.size() - problem_.first_stage_size;
    const std::string suffix = problem_.scenarios.size() > 1 ? "@" + scenario.name : "";
    const auto move = [&](int& column) { column += problem_.is_first_stage(column) ? 0 : shift; };
    for (int column = problem_.first_stage_size; column < problem_.size(); ++column) {
      checkpoint_.at_step(steps_++);
      flat.variables.emplace_back(realised.variables[column]).name += suffix;
    }
    for (const int index : rows_) {
      checkpoint_.at_step(steps_++);
      Row& row = flat.rows.emplace_back(realised.rows[index]);
      if (!row.name.empty()) row.name += suffix;
      row.role = RowRole::first_stage;
      row.helper = false;
      for (Term& term : row.terms) move(term.column);
      if (row.condition) move(row.condition->column);
    }
    const std::vector<Term>& terms = realised.leader.terms;
    const auto from =
        std::ranges::lower_bound(terms, with_first_stage ? 0 : problem_.first_stage_size, {}, &Term::column);
    Objective cost{"", realised.leader.sense, {from, terms.end()}, realised.leader.constant};
    for (Term& term : cost.terms) move(term.column);
    for (Change change : scenario.changes) {
      change.value = core_value(problem_, change);
      apply(change, realised_);
    }
    return cost;
  }

 private:
  const Problem& problem_;
  const Checkpoint& checkpoint_;
  bool is_random_;
  Problem realised_;
  std::vector<int> rows_;  ///< The second stage's, then the coupling rows.
  long steps_ = 0;
};

/// Adds a helper column that counts in the objective, to be minimised, with this weight.
int add_helper(Problem& flat, std::string name, double lower, double weight) {
  flat.variables.push_back({.name = std::move(name), .lower = lower, .helper = true});
  flat.leader.terms.push_back({flat.size() - 1, sign_of(flat.leader.sense) * weight});
  return flat.size() - 1;
}

/// Adds the row: the sum of some helper columns >= the cost, as one to be minimised.
void add_cover(Problem& flat, const Objective& cost, std::initializer_list<int> helpers) {
  const double sign = sign_of(cost.sense);
  Row row{.terms = cost.terms, .upper = -sign * cost.constant};
  for (Term& term : row.terms) term.coefficient *= sign;
  for (const int helper : helpers) row.terms.push_back({helper, -1});
  flat.rows.push_back(std::move(row));
}

void add_tail_measures(const Problem& problem, const std::vector<Objective>& costs, Problem& flat) {
  if (problem.risk.worst_case > 0) {
    const int worst = add_helper(flat, "risk@worst", -infinity, problem.risk.worst_case);
    for (const Objective& cost : costs) add_cover(flat, cost, {worst});
  }
  int number = 0;
  for (const auto& [weight, level] : problem.risk.cvar) {
    const int threshold = add_helper(flat, fmt::format("risk@threshold{}", ++number), -infinity, weight);
    for (std::size_t k = 0; k < costs.size(); ++k) {
      const Scenario& scenario = problem.scenarios[k];
      const int excess = add_helper(flat, fmt::format("risk@excess{}@{}", number, scenario.name), 0,
                                    weight * scenario.probability / (1 - level));
      add_cover(flat, costs[k], {threshold, excess});
    }
  }
}

}  // namespace

Problem extensive_form(const Problem& problem, const Checkpoint& checkpoint) {
  Problem flat{.source = problem.source,
               .variables = {problem.variables.begin(), problem.variables.begin() + problem.first_stage_size},
               .leader = {.name = problem.leader.name, .sense = problem.leader.sense},
               .follower = {.sense = problem.leader.sense}};
  for (const Row& row : problem.rows) {
    if (row.role == RowRole::first_stage) flat.rows.push_back(row);
  }
  // Every measure makes the same of a single outcome.
  const bool has_tail = !is_expectation(problem.risk) && problem.scenarios.size() > 1;
  const double share = has_tail ? problem.risk.expectation : 1;
  // What all scenarios have in common goes in once, and so keeps its digits.
  flat.leader.constant = share * problem.leader.constant;
  for (const Term& term : problem.leader.terms) {
    if (problem.is_first_stage(term.column)) flat.leader.terms.push_back({term.column, share * term.coefficient});
  }
  std::vector<Objective> costs;
  ScenarioCopier copier(problem, checkpoint);
  for (const Scenario& scenario : problem.scenarios) {
    Objective cost = copier.append(scenario, has_tail, flat);
    const double weight = scenario.probability * share;
    for (const Term& term : cost.terms) {
      if (!problem.is_first_stage(term.column)) flat.leader.terms.push_back({term.column, weight * term.coefficient});
    }
    for (const Change& change : scenario.changes) {
      const double more = weight * (change.value - core_value(problem, change));
      if (change.target == Change::Target::leader_constant) flat.leader.constant += more;
      if (change.target == Change::Target::leader_cost && problem.is_first_stage(change.column))
        flat.leader.terms.push_back({change.column, more});
    }
    if (has_tail) costs.push_back(std::move(cost));
  }
  if (has_tail) add_tail_measures(problem, costs, flat);
  normalise(flat.leader.terms);
  flat.first_stage_size = flat.size();
  return flat;
}

Point point_within(const Problem& problem, std::span<const double> values) {
  auto next = values.begin() + problem.first_stage_size;
  Point point{{values.begin(), next}, {}};
  for (std::size_t scenario = 0; scenario < problem.scenarios.size(); ++scenario) {
    point.second_stage.emplace_back(next, next + problem.second_stage_size());
    next += problem.second_stage_size();
  }
  return point;
}

}  // namespace mlv
