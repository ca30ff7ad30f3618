#include "runtime/algorithms/common/recourse_cuts/master_heuristics.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/algorithms/common/decision.hpp"
#include "runtime/algorithms/common/recourse_cuts/sub_milp.hpp"
#include "runtime/engine/branching.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// From these fractions on, successive roundings and dives round up. Most models open things, for which too many is the
/// cheaper fault.
constexpr std::array up_fractions{0.2, 0.5, 0.05, 0.35};
/// Of the work, for roundings, dives and neighbourhoods: far from the optimum, and near it.
constexpr std::array far_shares{0.5, 0.5, 0.0};
constexpr std::array near_shares{0.1, 0.15, 0.75};
constexpr double least_search_work = 1e-3;
/// Where a point takes a MILP in every scenario, the heuristics start so many times later, and give up as many times
/// sooner.
constexpr double integer_recourse_reluctance = 5;
/// Any near point will do.
constexpr double rounding_gap = 0.1;
/// A row with at most so many terms ties its columns so closely that they must be free together.
constexpr std::size_t tying_terms = 4;
/// A neighbourhood has so many columns beyond its share, so that a small one still allows swaps.
constexpr std::size_t least_free_columns = 10;

}  // namespace

MasterHeuristics::MasterHeuristics(Candidates& candidates, Run& run)
    : candidates_(candidates), model_(candidates.model()), run_(run) {
  for (int column = 0; column < model_.first_stage_size(); ++column) {
    if (model_.master().integer[column] != 0) integers_.push_back(column);
  }
}

bool MasterHeuristics::is_due() const {
  const double reluctance = candidates_.scenarios().is_exact ? 1 : integer_recourse_reluctance;
  const double wait = reluctance * threshold::quick_search_work;
  const double failed =
      reluctance * (spent_ - spent_at_success_) / std::max(spent_at_success_, threshold::quick_search_work);
  const double share = threshold::master_heuristic_share /
                       (run_.incumbent() == infinity ? 1 : 1 + failed / threshold::heuristic_patience);
  return model_.has_parts() && !candidates_.is_unbounded() && run_.work() > wait && spent_ <= share * run_.work();
}

void MasterHeuristics::start() {
  if (!lp_) cuts_.emplace(lp_.emplace(model_.master(), run_.stop()));
  for (const int column : integers_)
    lp_->set_bounds(column, {model_.master().lower[column], model_.master().upper[column]});
}

/// Over every cut of the model. Returns whether there is an optimum that may beat the incumbent.
bool MasterHeuristics::solve() {
  const double cutoff = cutoff_below(run_.incumbent(), 0) - model_.offset();
  for (long pivots = -1;; pivots = lp_->iterations()) {
    const LpStatus status = lp_->solve({cutoff});
    if (status == LpStatus::optimal && lp_->iterations() == pivots) return true;
    std::vector<Constraint> broken;
    if (status == LpStatus::optimal) broken = model_.broken_by(lp_->point(), tolerance::cheap_cut_violation);
    if (status == LpStatus::unbounded && cuts_->in_lp().empty())
      broken = model_.highest_cuts(std::vector<double>(model_.first_stage_size()));
    if (broken.empty()) return status == LpStatus::optimal;
    for (Constraint& cut : broken) cuts_->add(std::make_shared<const Constraint>(std::move(cut)));
  }
}

/// Rounds the columns that are nearest to their targets. Where that fails it rounds the first alone, and then the other
/// way.
bool MasterHeuristics::round(std::span<const int> fractional, double up_from) {
  struct Step {
    double distance = 0;
    Split split;
    bool up = false;
    Interval before;
  };
  std::vector<Step> steps;
  for (const int column : fractional) {
    const Split split{column, lp_->point()[column]};
    const bool up = split.distance(false) >= up_from;
    steps.push_back({split.distance(up) / (up ? 1 - up_from : up_from), split, up, lp_->bounds(column)});
  }
  std::ranges::stable_sort(steps, {}, &Step::distance);
  steps.resize(1 + static_cast<std::size_t>(threshold::master_dive_batch * static_cast<double>(steps.size())));
  for (const Step& step : steps) lp_->set_bounds(step.split.column, step.split.child(step.before, step.up));
  if (solve()) return true;
  for (const Step& step : std::span(steps).subspan(1)) lp_->set_bounds(step.split.column, step.before);
  if (steps.size() > 1 && solve()) return true;
  const Step& first = steps.front();
  lp_->set_bounds(first.split.column, first.split.child(first.before, !first.up));
  return solve();
}

/// Returns whether that gave new cuts, with which the dive may go on.
bool MasterHeuristics::try_decision(std::span<const double> values) {
  const std::vector<double> decision = rounded_decision(candidates_.problem(), values);
  const bool is_new = candidates_.linearise(decision);
  candidates_.evaluate(decision, cutoff_below(run_.incumbent(), 0));
  return is_new && !candidates_.is_unbounded();
}

/// The integer point nearest to the centre that the first stage's rows and the feasibility cuts allow.
void MasterHeuristics::round_centre(std::span<const double> centre, double up_from) {
  LinearProgram program = first_stage_of(candidates_.problem());
  std::ranges::copy(model_.feasibility_cuts(), std::back_inserter(program.rows));
  for (int column = 0; column < model_.first_stage_size(); ++column) {
    if (program.integer[column] != 0) {
      const double below = std::min(std::floor(centre[column]), program.upper[column] - 1);
      if (below < program.lower[column]) continue;
      std::tie(program.lower[column], program.upper[column]) = std::pair(below, below + 1);
      program.cost[column] = up_from - (centre[column] - below);
    } else {
      const int distance = program.add_column({0, infinity}, 1 / std::max(1.0, std::abs(centre[column])));
      program.add_row({{{column, 1}, {distance, -1}}, -infinity, centre[column]});
      program.add_row({{{column, 1}, {distance, 1}}, centre[column], infinity});
    }
  }
  const MilpResult nearest =
      solve_milp(program, run_.stop(), {.nodes = threshold::master_neighbourhood_nodes, .gap = rounding_gap});
  if (nearest.found()) std::ignore = try_decision(nearest.point);
}

void MasterHeuristics::dive(double up_from) {
  const double begin = run_.work();
  run_.count("master_dives", 1);
  start();
  double separating = 0;
  std::vector<int> fractional;
  int tries = 0;
  for (bool goes_on = solve(); goes_on && tries < threshold::master_dive_points && !run_.within_gap(run_.bound());) {
    cuts_->retire(3);
    list_fractional(lp_->point(), integers_, tolerance::integrality, fractional);
    if (fractional.empty()) {
      ++tries;
      goes_on = try_decision(lp_->point()) && solve();
      continue;
    }
    if (separating + pass_work_ <= threshold::master_heuristic_share * (run_.work() - begin)) {
      const double before = run_.work();
      const std::vector<double> trial(lp_->point().begin(), lp_->point().begin() + model_.first_stage_size());
      run_.count("bounding_passes", 1);
      model_.add(candidates_.scenarios().quick.at(trial), trial);
      separating += run_.work() - before;
    }
    goes_on = round(fractional, up_from);
  }
}

/// The integer columns, with those first in which the incumbent differs most from the centre. Chance has a part in the
/// order, and a column draws along those that it is tied to.
std::vector<int> MasterHeuristics::most_doubtful(std::span<const double> best, std::span<const double> centre) {
  constexpr unsigned draws = 1000;
  std::vector<double> doubt(best.size());
  for (const int column : integers_) {
    const double distance = std::min(1.0, std::abs(best[column] - centre[column]));
    doubt[column] = (distance + 1.0 / draws) * static_cast<double>(1 + random_() % draws);
  }
  for (const Constraint& row : model_.master().rows) {
    if (row.terms.size() > tying_terms) continue;
    double greatest = 0;
    for (const Term& term : row.terms) greatest = std::max(greatest, doubt[term.column]);
    for (const Term& term : row.terms) doubt[term.column] = std::max(doubt[term.column], greatest / 2);
  }
  std::vector<int> order = integers_;
  std::ranges::stable_sort(order, std::greater(), [&](int column) { return doubt[column]; });
  return order;
}

/// Solves the master's MILP over the most doubtful columns, and tries its optimum, for as long as that promises a gain.
void MasterHeuristics::search_neighbourhood(std::span<const double> centre) {
  run_.count("master_neighbourhoods", 1);
  const std::vector<double> best = run_.point()->first_stage;
  const std::vector<int> order = most_doubtful(best, centre);
  const auto share = static_cast<std::size_t>(free_share_ * static_cast<double>(order.size()));
  LinearProgram program = model_.master();
  for (const int column : std::span(order).subspan(std::min(order.size(), least_free_columns + share)))
    program.lower[column] = program.upper[column] = best[column];
  std::ranges::move(model_.highest_cuts(best, threshold::master_neighbourhood_cuts), std::back_inserter(program.rows));
  std::ranges::move(model_.highest_cuts(centre.first(best.size()), threshold::master_neighbourhood_cuts),
                    std::back_inserter(program.rows));
  bool is_exhausted = true;
  for (int round = 0; round < threshold::master_neighbourhood_rounds && !run_.within_gap(run_.bound()); ++round) {
    const double cutoff =
        run_.incumbent() - model_.offset() - tolerance::near(run_.incumbent(), threshold::least_heuristic_gain);
    const MilpResult found = solve_without_fixed_columns(
        program, run_.stop(), {.cutoff = cutoff, .nodes = threshold::master_neighbourhood_nodes});
    is_exhausted &= found.status != MilpStatus::unfinished;
    if (!found.found()) break;
    const std::span<const double> decision = std::span(found.point).first(best.size());
    if (model_.piece_at(decision).at(decision) <= cutoff + model_.offset() && !try_decision(decision)) break;
    std::ranges::move(model_.broken_by(found.point, tolerance::cheap_cut_violation), std::back_inserter(program.rows));
  }
  free_share_ = std::min(1.0, free_share_ * (is_exhausted ? 1.3 : 0.8));
}

void MasterHeuristics::search(std::span<const double> centre) {
  run_.stop().check();
  const double begin = run_.work();
  const double incumbent = run_.incumbent();
  const bool is_far =
      incumbent == infinity || incumbent > run_.bound() + tolerance::near(incumbent, threshold::far_gap);
  const std::array<double, 3>& shares = is_far ? far_shares : near_shares;
  std::size_t way = 0;
  for (std::size_t other = 1; other < ways_.size(); ++other) {
    if (shares[other] > 0 && ways_[other].work / shares[other] < ways_[way].work / shares[way]) way = other;
  }
  const double up_from = up_fractions[ways_[way].searches++ % up_fractions.size()];
  if (way == 0 && run_.is_on(Switch::centre_rounding)) round_centre(centre, up_from);
  if (way == 1 && run_.is_on(Switch::master_diving)) dive(up_from);
  if (way == 2 && run_.is_on(Switch::master_neighbourhoods)) search_neighbourhood(centre);
  if (pass_work_ == 0) pass_work_ = run_.work() - begin;
  // A search that finds nothing to do must still yield its turn.
  const double work = std::max(run_.work() - begin, pass_work_ / 4 + least_search_work);
  ways_[way].work += work;
  if (run_.incumbent() < incumbent) spent_at_success_ = spent_ + work;
  spent_ += work;
}

}  // namespace mlv
