#include "runtime/second_stage/scenario_view.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"

namespace mlv {

ScenarioView::ScenarioView(const Problem& problem, const SecondStage& core)
    : problem_(problem),
      core_(core),
      variable_of_row_(problem.rows.size(), -1),
      follower_cost_(core.program.cost),
      leader_cost_(core.leader_cost.begin() + problem.first_stage_size, core.leader_cost.end()) {
  int variables = core.program.columns();
  for (const RowRole role : {RowRole::second_stage, RowRole::coupling}) {
    for (std::size_t row = 0; row < problem.rows.size(); ++row) {
      if (problem.rows[row].role == role) variable_of_row_[row] = variables++;
    }
  }
  core_bounds_.resize(variables);
  taken_.resize(variables);
  for (int column = 0; column < core.program.columns(); ++column) {
    core_bounds_[column] = {core.program.lower[column], core.program.upper[column]};
  }
}

void ScenarioView::set_first_stage(std::span<const double> first_stage) {
  first_stage_.assign(first_stage.begin(), first_stage.end());
  for (std::size_t index = 0; index < problem_.rows.size(); ++index) {
    const int variable = variable_of_row_[index];
    if (variable < 0) continue;
    const Row& row = problem_.rows[index];
    const auto own = std::ranges::lower_bound(row.terms, problem_.first_stage_size, {}, &Term::column);
    taken_[variable] = dot({row.terms.begin(), own}, first_stage);
    core_bounds_[variable] = {row.lower - taken_[variable], row.upper - taken_[variable]};
  }
  core_cost_ =
      std::inner_product(first_stage.begin(), first_stage.end(), core_.leader_cost.begin(), core_.leader_constant);
  bounds_ = core_bounds_;
  changed_.resize(bounds_.size());
  std::iota(changed_.begin(), changed_.end(), 0);
}

void ScenarioView::make(const Change& change) {
  using Target = Change::Target;
  const int own = change.column - problem_.first_stage_size;
  const int variable = change.row >= 0 ? variable_of_row_[change.row] : own;
  const auto bounds = [&]() -> Interval& { return bounds_[changed_.emplace_back(variable)]; };
  const auto rounded = [&](Interval given) { return core_.program.integer[own] != 0 ? rounded_inwards(given) : given; };
  const double leader_value = sign_of(problem_.leader.sense) * change.value;
  switch (change.target) {
    case Target::row_lower: bounds().lower = change.value - taken_[variable]; break;
    case Target::row_upper: bounds().upper = change.value - taken_[variable]; break;
    case Target::variable_lower: bounds().lower = rounded({change.value, infinity}).lower; break;
    case Target::variable_upper: bounds().upper = rounded({-infinity, change.value}).upper; break;
    case Target::leader_constant: settled_cost_ += leader_value - core_.leader_constant; break;
    case Target::follower_constant: break;
    case Target::follower_cost:
      if (own < 0) break;
      follower_cost_[own] = sign_of(problem_.follower.sense) * change.value;
      has_own_follower_cost_ = true;
      break;
    case Target::leader_cost:
      if (own < 0) {
        settled_cost_ += (leader_value - core_.leader_cost[change.column]) * first_stage_[change.column];
        first_stage_changes_.push_back(&change);
      } else {
        leader_cost_[own] = leader_value;
        has_own_leader_cost_ = true;
      }
      break;
    case Target::coefficient:
      if (own < 0) {
        first_stage_changes_.push_back(&change);
        break;
      }
      edits_.push_back({variable - core_.program.columns(), {own, change.value}});
      restorations_.push_back({edits_.back().first, {own, core_value(problem_, change)}});
      break;
  }
}

void ScenarioView::set_scenario(int scenario) {
  moved_.swap(changed_);
  changed_.clear();
  for (const int variable : moved_) bounds_[variable] = core_bounds_[variable];
  if (has_own_follower_cost_) follower_cost_ = core_.program.cost;
  if (has_own_leader_cost_)
    leader_cost_.assign(core_.leader_cost.begin() + problem_.first_stage_size, core_.leader_cost.end());
  edits_.swap(restorations_);
  restorations_.clear();
  has_own_follower_cost_ = has_own_leader_cost_ = false;
  settled_cost_ = core_cost_;
  first_stage_changes_.clear();
  for (const Change& change : problem_.scenarios[scenario].changes) make(change);
  // These shift a row's bounds, so they come after whatever replaces them.
  for (const Change* change : first_stage_changes_) {
    if (change->row < 0) continue;
    const double more = (change->value - core_value(problem_, *change)) * first_stage_[change->column];
    Interval& bounds = bounds_[changed_.emplace_back(variable_of_row_[change->row])];
    bounds = {bounds.lower - more, bounds.upper - more};
  }
  moved_.insert(moved_.end(), changed_.begin(), changed_.end());
}

void ScenarioView::add_own_slopes(std::span<const double> weights, double scale, double cost_weight,
                                  std::span<double> slopes) const {
  for (const Change* change : first_stage_changes_) {
    const double factor =
        change->row < 0 ? cost_weight * sign_of(problem_.leader.sense) : -weights[variable_of_row_[change->row]];
    slopes[change->column] += scale * factor * (change->value - core_value(problem_, *change));
  }
}

}  // namespace mlv
