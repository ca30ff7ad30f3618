#include "runtime/algorithms/common/high_point/game.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/high_point/presolve.hpp"

namespace mlv {
namespace {

/// Gives each distinct form over the leader's columns one variable of the relaxation.
class Tenders {
 public:
  explicit Tenders(LinearProgram& program) : program_(program) {}

  Follower::Tender of(const std::vector<Term>& terms) {
    if (terms.empty()) return {};
    if (terms.size() == 1) return {terms.front().column, terms.front().coefficient};
    const double sign = std::copysign(1.0, terms.front().coefficient);
    std::vector<std::pair<int, double>> key;
    key.reserve(terms.size());
    for (const Term& term : terms) key.emplace_back(term.column, sign * term.coefficient);
    const auto [known, is_new] = variables_.try_emplace(std::move(key));
    if (is_new) known->second = {program_.columns() + program_.add_row({terms}), sign};
    return {known->second.variable, sign * known->second.factor};
  }

 private:
  LinearProgram& program_;
  std::map<std::vector<std::pair<int, double>>, Follower::Tender> variables_;
};

Follower follower_of(const Problem& problem, const Scenario& scenario) {
  Follower follower{second_stage_of(problem, scenario)};
  const LinearProgram& own = follower.stage.program;
  follower.columns.resize(own.columns());
  for (int row = 0; row < std::ssize(own.rows); ++row) {
    for (const Term& term : own.rows[row].terms) follower.columns[term.column].push_back({row, term.coefficient});
  }
  return follower;
}

/// Returns the variable of a new free row.
int add_form(std::span<const double> costs, const Follower& follower, LinearProgram& program) {
  Constraint form{sparse(costs)};
  for (Term& term : form.terms) term.column += follower.first_column;
  return program.columns() + program.add_row(std::move(form));
}

void add_pessimists_forms(Follower& follower, Tenders& tenders, LinearProgram& program) {
  follower.harm = add_form(follower.stage.own_leader_cost(), follower, program);
  for (Constraint row : follower.stage.coupling) {
    std::erase_if(row.terms, [&](const Term& term) {
      return term.column >= follower.stage.first_stage_size() || term.coefficient == 0;
    });
    follower.coupling_tenders.push_back(tenders.of(row.terms));
  }
}

}  // namespace

std::optional<Game> game_of(const Problem& problem, const Stop& stop) {
  const Structure structure = structure_of(problem);
  FlatProgram flat = flat_program(problem, stop);
  LinearProgram& program = flat.program;
  Tenders tenders(program);
  std::vector<Follower> followers;
  for (const Scenario& scenario : problem.scenarios) {
    stop.check();
    const int index = static_cast<int>(followers.size());
    Follower follower = follower_of(problem, scenario);
    const LinearProgram& own = follower.stage.program;
    if (has_improving_ray(own, stop)) return std::nullopt;
    open_idle_sides(follower.stage, program);
    fix_decided_columns(follower);
    follower.first_column = problem.first_stage_size + index * problem.second_stage_size();
    follower.first_row = program.columns() + structure.first_stage_rows +
                         index * (structure.second_stage_rows + structure.coupling_rows);
    std::ranges::copy(own.lower, program.lower.begin() + follower.first_column);
    std::ranges::copy(own.upper, program.upper.begin() + follower.first_column);
    follower.objective = add_form(own.cost, follower, program);
    if (problem.deciders == Deciders::pessimistic) add_pessimists_forms(follower, tenders, program);
    for (const std::vector<Term>& terms : follower.stage.linking) follower.tenders.push_back(tenders.of(terms));
    const auto alike = std::ranges::find_if(
        followers, [&](const Follower& other) { return differ_in_right_hand_sides_alone(other.stage.program, own); });
    follower.value_function = static_cast<int>(alike - followers.begin());
    followers.push_back(std::move(follower));
  }
  std::vector<int> linking = structure.linking_variables;
  std::erase_if(linking, [&](int column) { return !problem.variables[column].integer; });
  Relaxation relaxation(std::move(program), flat.offset);
  if (!tighten_bounds(relaxation, stop)) return std::nullopt;
  return Game{problem, std::move(relaxation), std::move(linking), std::move(followers)};
}

}  // namespace mlv
