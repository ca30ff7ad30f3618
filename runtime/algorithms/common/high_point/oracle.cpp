#include "runtime/algorithms/common/high_point/oracle.hpp"

#include <cmath>

#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_remembered_numbers = 8'000'000;
constexpr long short_search = 50;  ///< In nodes.

}  // namespace

Oracle::Oracle(const Game& game, Run& run)
    : game_(game), run_(run), functions_(game.followers.size()), restriction_(game.relaxation.program, run.stop()) {
  if (game.problem.deciders != Deciders::pessimistic) return;
  for (const Follower& follower : game.followers) adversaries_.emplace_back(game, follower, run.stop());
}

Oracle::~Oracle() {
  for (const auto& function : functions_) run_.count("follower_solves", function ? function->solves() : 0);
}

ValueFunction& Oracle::function_of(const Follower& follower) {
  std::unique_ptr<ValueFunction>& function = functions_[follower.value_function];
  if (!function) function = std::make_unique<ValueFunction>(follower.stage.program, run_.stop());
  return *function;
}

void Oracle::round_first_stage(std::span<const double> values) {
  first_stage_.assign(values.begin(), values.begin() + game_.problem.first_stage_size);
  for (const int column : game_.linking) first_stage_[column] = std::rint(first_stage_[column]);
}

const ValueFunction::Value& Oracle::optimum(const Follower& follower, std::span<const double> values) {
  round_first_stage(values);
  rows_.clear();
  for (int row = 0; row < follower.rows(); ++row) rows_.push_back(follower.stage.row_bounds(row, first_stage_));
  return function_of(follower).at(rows_);
}

std::vector<double> Oracle::safe_reaction(const Follower& follower, const std::function<Interval(int)>& range_of,
                                          double cutoff) {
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

const Adversary* Oracle::adversary(const Follower& follower, std::span<const double> values) {
  if (adversaries_.empty()) return nullptr;
  const ValueFunction::Value& best = optimum(follower, values);
  Adversary& found = adversaries_[&follower - game_.followers.data()];
  return best.is_finite() && found.face(rows_, best) ? &found : nullptr;
}

bool Oracle::evaluate(std::span<const double> values, double cutoff) {
  std::vector<double> linking;
  linking.reserve(game_.linking.size());
  for (const int column : game_.linking) linking.push_back(std::rint(values[column]));
  if (evaluated_.size() * (linking.size() + 8) > max_remembered_numbers) evaluated_.clear();
  if (!evaluated_.insert(linking).second) return true;
  for (const Follower& follower : game_.followers) {
    if (adversaries_.empty()) {
      const ValueFunction::Value& best = optimum(follower, values);
      if (!best.is_finite()) return true;
      restriction_.set_bounds(follower.objective, {-infinity, best.objective});
    } else if (const Adversary* const worst = adversary(follower, values)) {
      worst->restrict(restriction_);
    } else {
      return true;
    }
  }
  for (std::size_t k = 0; k < linking.size(); ++k) restriction_.set_bounds(game_.linking[k], {linking[k], linking[k]});
  const auto offer = [&](double objective, std::span<const double> point) {
    run_.offer(objective + game_.relaxation.offset, point_within(game_.problem, point));
  };
  return restriction_.solve({.cutoff = cutoff, .on_point = offer}).status != MilpStatus::unbounded;
}

}  // namespace mlv
