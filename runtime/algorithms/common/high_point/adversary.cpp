#include "runtime/algorithms/common/high_point/adversary.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/high_point/improvements.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

LinearProgram with_objective_row(LinearProgram program) {
  program.add_row({sparse(program.cost)});
  return program;
}

}  // namespace

Adversary::Adversary(const Game& game, const Follower& follower, const Stop& stop)
    : game_(game), follower_(follower), optima_(with_objective_row(follower.stage.program), stop) {
  const SecondStage& stage = follower.stage;
  witnesses_.push_back({.terms = sparse(stage.own_leader_cost())});
  for (int index = 0; index < std::ssize(stage.coupling); ++index) {
    const Constraint& row = stage.coupling[index];
    std::vector<Term> own;
    for (const auto& [column, coefficient] : row.terms) {
      if (column >= stage.first_stage_size()) own.push_back({column - stage.first_stage_size(), coefficient});
    }
    if (row.upper < infinity) witnesses_.push_back({index, 1, own});
    if (row.lower > -infinity) witnesses_.push_back({index, -1, own});
  }
}

bool Adversary::face(std::span<const Interval> rows, const ValueFunction::Value& best) {
  if (faced_ && std::ranges::equal(*faced_, rows)) return is_bounded_;
  faced_.emplace(rows.begin(), rows.end());
  is_bounded_ = false;
  for (int row = 0; row < follower_.rows(); ++row) optima_.set_bounds(optima_.columns() + row, rows[row]);
  optima_.set_bounds(optima_.columns() + follower_.rows(), {-infinity, best.objective});
  for (Witness& witness : witnesses_) {
    std::vector<double> costs(optima_.columns());
    for (const Term& term : witness.terms) costs[term.column] = -witness.side * term.coefficient;
    optima_.set_costs(costs);
    const MilpResult& worse = optima_.solve({.cutoff = -witness.side * dot(witness.terms, best.reaction)});
    if (worse.status == MilpStatus::unbounded) return false;
    witness.reaction = worse.found() ? worse.point : best.reaction;
  }
  return is_bounded_ = true;
}

void Adversary::restrict(MilpSolver& restriction) const {
  const std::vector<double>& costliest = witnesses_.front().reaction;
  for (int column = 0; column < std::ssize(costliest); ++column)
    restriction.set_bounds(follower_.first_column + column, {costliest[column], costliest[column]});
  // The follower's own rows hold already, within its own solver's tolerance.
  for (int row = 0; row < follower_.rows(); ++row) restriction.set_bounds(follower_.first_row + row, {});
  std::vector<Interval> room(follower_.stage.coupling.size());
  for (const Witness& witness : std::span(witnesses_).subspan(1)) {
    const Constraint& row = follower_.stage.coupling[witness.coupling_row];
    const double strain = dot(witness.terms, witness.reaction) - dot(witness.terms, costliest);
    if (witness.side > 0) room[witness.coupling_row].upper = row.upper - strain;
    if (witness.side < 0) room[witness.coupling_row].lower = row.lower - strain;
  }
  for (int row = 0; row < std::ssize(room); ++row) {
    // Rounding errors must not make an equality's two sides cross.
    if (room[row].lower > room[row].upper && room[row].lower < room[row].upper + tolerance::primal_feasibility)
      room[row].lower = room[row].upper;
    restriction.set_bounds(follower_.first_row + follower_.rows() + row, room[row]);
  }
}

std::vector<Disjunction> Adversary::disjunctions() const {
  const Relaxation& relaxation = game_.relaxation;
  const std::vector<Term> objective = sparse(follower_.stage.program.cost);
  std::vector<Disjunction> all;
  for (const Witness& witness : witnesses_) {
    Disjunction& disjuncts = all.emplace_back(solution_disjunction(game_, follower_, witness.reaction));
    if (objective.empty()) {
      disjuncts.erase(disjuncts.begin());
    } else if (const double step = relaxation.step[follower_.objective]; step > 0) {
      disjuncts.front().threshold += step;
    }
    const double harm = dot(witness.terms, witness.reaction);
    if (witness.coupling_row < 0) {
      disjuncts.push_back(reaching(relaxation, follower_.harm, 1, harm));
      continue;
    }
    const Constraint& row = follower_.stage.coupling[witness.coupling_row];
    const double room = witness.side > 0 ? row.upper - harm : harm - row.lower;
    const auto [variable, factor] = follower_.coupling_tenders[witness.coupling_row];
    if (variable >= 0) {
      disjuncts.push_back(
          reaching(relaxation, variable, factor > 0 ? -witness.side : witness.side, -room / std::abs(factor)));
    } else if (room > -tolerance::wide_margin * std::max(1.0, std::abs(harm))) {
      all.pop_back();
    }
  }
  return all;
}

}  // namespace mlv
