#include "runtime/algorithms/common/high_point/linking_subproblem.hpp"

#include <cmath>

#include "compiler/problem/reformulations/extensive_form.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_remembered_numbers = 8'000'000;
constexpr long short_search = 50;  ///< In nodes.

}  // namespace

LinkingSubproblem::LinkingSubproblem(const Game& game, Run& run)
    : game_(game), run_(run), functions_(game.followers.size()), restriction_(game.relaxation.program, run.stop()) {
  if (game.problem.deciders != Deciders::pessimistic) return;
  for (const Follower& follower : game.followers) adversaries_.emplace_back(game, follower, run.stop());
}

LinkingSubproblem::~LinkingSubproblem() {
  for (const auto& function : functions_) run_.count("follower_solves", function ? function->solves() : 0);
}

ValueFunction& LinkingSubproblem::function_of(const Follower& follower) {
  std::unique_ptr<ValueFunction>& function = functions_[follower.value_function];
  if (!function) function = std::make_unique<ValueFunction>(follower.stage.program, run_.stop());
  return *function;
}

void LinkingSubproblem::round_first_stage(std::span<const double> values) {
  first_stage_.assign(values.begin(), values.begin() + game_.problem.first_stage_size);
  for (const int column : game_.linking) first_stage_[column] = std::rint(first_stage_[column]);
}

const ValueFunction::Value& LinkingSubproblem::optimum(const Follower& follower, std::span<const double> values) {
  round_first_stage(values);
  rows_.clear();
  for (int row = 0; row < follower.rows(); ++row) rows_.push_back(follower.stage.row_bounds(row, first_stage_));
  return function_of(follower).at(rows_);
}

std::vector<double> LinkingSubproblem::safe_reaction(const Follower& follower,
                                                     const std::function<Interval(int)>& range_of, double cutoff) {
  rows_.clear();
  for (int row = 0; row < follower.rows(); ++row) {
    const auto [variable, factor] = follower.tenders[row];
    const Interval range = variable < 0 ? Interval{0, 0} : range_of(variable);
    const double least = factor * (factor > 0 ? range.lower : range.upper);
    const double most = factor * (factor > 0 ? range.upper : range.lower);
    const Constraint& own = follower.stage.program.rows[row];
    const Interval safe{own.lower == -infinity ? -infinity : own.lower - least,
                        own.upper == infinity ? infinity : own.upper - most};
    if (safe.lower == infinity || safe.upper == -infinity || safe.lower > safe.upper + tolerance::primal_feasibility)
      return {};
    rows_.push_back(safe);
  }
  const MilpResult& result = function_of(follower).search(rows_, {.cutoff = cutoff, .nodes = short_search});
  return std::isfinite(result.objective) ? result.point : std::vector<double>{};
}

const Adversary* LinkingSubproblem::adversary(const Follower& follower, std::span<const double> values) {
  if (adversaries_.empty()) return nullptr;
  const ValueFunction::Value& best = optimum(follower, values);
  Adversary& found = adversaries_[&follower - game_.followers.data()];
  return best.is_finite() && found.face(rows_, best) ? &found : nullptr;
}

Response LinkingSubproblem::respond(std::span<const double> state, const EvaluationLimits& limits) {
  using Outcome = Reaction::Outcome;
  for (int scenario = 0; const Follower& follower : game_.followers) {
    const ValueFunction::Value& best = optimum(follower, state);
    if (!best.is_finite())
      return {best.objective > 0 ? Outcome::no_feasible_decision : Outcome::follower_unbounded, scenario};
    if (adversaries_.empty()) {
      restriction_.set_bounds(follower.objective, {-infinity, best.objective});
    } else if (adversaries_[scenario].face(rows_, best)) {
      adversaries_[scenario].restrict(restriction_);
    } else {
      return {Outcome::breaks_coupling, scenario};
    }
    ++scenario;
  }
  for (const int column : game_.linking)
    restriction_.set_bounds(column, {std::rint(state[column]), std::rint(state[column])});
  const double offset = game_.relaxation.offset;
  const auto report = [&](double objective, std::span<const double> values) {
    if (limits.on_point) limits.on_point(objective + offset, point_within(game_.problem, values));
  };
  const MilpResult& best = restriction_.solve({.cutoff = limits.cutoff - offset, .on_point = report});
  if (best.status == MilpStatus::unbounded) return {Outcome::leader_unbounded};
  if (!best.found()) return {limits.cutoff < infinity ? Outcome::found : Outcome::breaks_coupling};
  return {.point = point_within(game_.problem, best.point), .value = best.objective + offset};
}

bool LinkingSubproblem::explore(std::span<const double> values, double cutoff) {
  std::vector<double> linking;
  linking.reserve(game_.linking.size());
  for (const int column : game_.linking) linking.push_back(std::rint(values[column]));
  if (evaluated_.size() * (linking.size() + 8) > max_remembered_numbers) evaluated_.clear();
  if (!evaluated_.insert(std::move(linking)).second) return true;
  const auto offer = [&](double value, Point point) { run_.offer(value, std::move(point)); };
  return evaluate(values, {.cutoff = cutoff + game_.relaxation.offset, .on_point = offer}).outcome !=
         Reaction::Outcome::leader_unbounded;
}

}  // namespace mlv
