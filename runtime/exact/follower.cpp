#include "runtime/exact/follower.hpp"

#include "compiler/problem/risk.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/lanes.hpp"

namespace mlv::exact {
namespace {

using Outcome = Reaction::Outcome;

/// How far a first decision may be off, by being written in doubles or by being computed in them.
constexpr std::array decision_errors{tolerance::drop, tolerance::lp_noise, tolerance::feasibility};

Program own_problem(const Stage& stage, std::span<const Rational> first_stage, std::span<const Rational> tolerated) {
  Program program;
  program.variables.reserve(first_stage.size() + stage.columns.size() + stage.rows.size() + 1);
  for (const Rational& value : first_stage) program.add_column(Bounds::at(value));
  stage.add_columns(program);
  std::vector<Rational> values(first_stage.begin(), first_stage.end());
  for (const Rational& value : tolerated) {
    program.variables[values.size()].bounds.include(value);
    values.push_back(value);
  }
  for (Inequality row : stage.rows) {
    if (!tolerated.empty() &&
        (!row.condition || where(*row.condition, true).bounds.contains(values[row.condition->column])))
      row.bounds.include(value_of(row.terms, values));
    add(program, std::move(row));
  }
  program.add_row(stage.follower_cost, {});
  return program;
}

}  // namespace

Follower::Follower(const Stage& stage, std::span<const Rational> first_stage, const Stop& stop,
                   std::span<const Rational> tolerated)
    : stage_(stage),
      stop_(stop),
      first_stage_(first_stage.begin(), first_stage.end()),
      program_(own_problem(stage, first_stage, tolerated)),
      search_(program_, stop) {}

BranchAndBound::Solution Follower::optimise(const Restrictions& restrictions) {
  return search_.solve(stage_.follower_cost, restrictions);
}

void Follower::take(const BranchAndBound::Solution& solution, ExactReaction& reaction) const {
  const auto own = std::span(solution.values).subspan(stage_.first_stage_size, stage_.columns.size());
  reaction.decision.assign(own.begin(), own.end());
  reaction.cost = value_of(stage_.leader_cost, solution.values) + stage_.leader_constant;
}

void Follower::choose_best(ExactReaction& reaction, const Restriction& is_optimal) {
  BranchAndBound::Solution best;
  if (stage_.coupling.empty()) {
    best = search_.solve(stage_.leader_cost, {is_optimal});
  } else {
    Program coupled = program_;
    for (const Inequality& row : stage_.coupling) add(coupled, row);
    best = BranchAndBound(coupled, stop_).solve(stage_.leader_cost, {is_optimal});
  }
  if (best.status == LpStatus::optimal) return take(best, reaction);
  reaction.outcome = best.status == LpStatus::unbounded ? Outcome::leader_unbounded : Outcome::breaks_coupling;
}

void Follower::choose_worst(ExactReaction& reaction, const Restriction& is_optimal) {
  std::vector<Bounds> room(stage_.coupling.size());
  for (std::size_t index = 0; index < room.size(); ++index) {
    const Inequality& row = stage_.coupling[index];
    Restrictions restrictions{is_optimal};
    if (row.condition) restrictions.push_back(where(*row.condition, true));
    for (const int sign : {1, -1}) {
      if (!row.bounds.end(sign)) continue;
      const BranchAndBound::Solution worst = search_.solve(times(stage_.part_of(row.terms, true), -sign), restrictions);
      if (worst.status == LpStatus::unbounded) {
        reaction.outcome = Outcome::breaks_coupling;
        reaction.broken_row = static_cast<int>(index);
        return;
      }
      if (worst.status == LpStatus::optimal)
        (sign > 0 ? room[index].upper : room[index].lower) = *row.bounds.end(sign) + sign * worst.value;
    }
    if (room[index].contains(value_of(stage_.part_of(row.terms, false), first_stage_))) continue;
    reaction.outcome = Outcome::breaks_coupling;
    reaction.broken_row = static_cast<int>(index);
  }
  const BranchAndBound::Solution worst = search_.solve(times(stage_.leader_cost, -1), {is_optimal});
  if (worst.status == LpStatus::optimal) {
    take(worst, reaction);
    reaction.room = std::move(room);
  } else if (reaction.outcome == Outcome::found) {
    reaction.outcome = Outcome::leader_unbounded;
  }
}

ExactReaction Follower::react(Deciders deciders) {
  const BranchAndBound::Solution best = optimise();
  if (best.status == LpStatus::infeasible) return {Outcome::no_feasible_decision};
  if (best.status == LpStatus::unbounded)
    return {deciders == Deciders::one ? Outcome::leader_unbounded : Outcome::follower_unbounded};
  ExactReaction reaction{.value = best.value};
  take(best, reaction);
  const Restriction is_optimal{program_.size() - 1, {std::nullopt, best.value}};
  if (deciders == Deciders::optimistic) choose_best(reaction, is_optimal);
  if (deciders == Deciders::pessimistic) choose_worst(reaction, is_optimal);
  return reaction;
}

std::vector<ExactReaction> reactions_to(const Problem& problem, std::span<const Rational> first_stage, const Stop& stop,
                                        int threads) {
  std::vector<ExactReaction> reactions(problem.scenarios.size());
  for_each_task(static_cast<int>(reactions.size()), threads, [&](int scenario) {
    const Stage stage(problem, problem.scenarios[scenario]);
    reactions[scenario] = Follower(stage, first_stage, stop).react(problem.deciders);
  });
  return reactions;
}

Response RationalSubproblem::respond(std::span<const double> first_stage, const EvaluationLimits& /*limits*/) {
  const std::vector<Rational> decision = rationals_of(first_stage);
  std::vector<ExactReaction> reactions = reactions_to(problem_, decision, stop_, threads_);
  for (std::size_t scenario = 0; scenario < reactions.size(); ++scenario) {
    for (const double share : decision_errors) {
      if (reactions[scenario].outcome == Outcome::found) break;
      Stage stage(problem_, problem_.scenarios[scenario]);
      // The coupling rows go first, since room in its own rows only lets a pessimistic follower break them by more.
      for (std::vector<Inequality>* rows : {&stage.coupling, &stage.rows}) {
        if (reactions[scenario].outcome != Outcome::found && allow_for_rounding(*rows, first_stage, share))
          reactions[scenario] = Follower(stage, decision, stop_).react(problem_.deciders);
      }
    }
    if (reactions[scenario].outcome != Outcome::found) break;
  }
  return response_of(problem_, decision, reactions);
}

Response response_of(const Problem& problem, std::span<const Rational> first_stage,
                     std::span<const ExactReaction> reactions) {
  Response response{.point = {to_doubles(first_stage)}};
  for (int scenario = 0; scenario < std::ssize(reactions); ++scenario) {
    const ExactReaction& reaction = reactions[scenario];
    const bool is_gain = reaction.outcome == Outcome::leader_unbounded && problem.deciders != Deciders::pessimistic;
    if (reaction.outcome != Outcome::found && !is_gain)
      return {reaction.outcome, scenario, {std::move(response.point.first_stage)}};
    if (is_gain && response.scenario < 0)
      std::tie(response.outcome, response.scenario) = std::pair(reaction.outcome, scenario);
    response.point.second_stage.push_back(to_doubles(reaction.decision));
    response.costs.push_back(to_double(reaction.cost));
  }
  if (response.outcome == Outcome::found) response.value = risk_value(problem, response.costs);
  return response;
}

}  // namespace mlv::exact
