#include "runtime/algorithms/common/recourse_cuts/candidates.hpp"

#include <utility>

#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/common/decision.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {

Candidates::Candidates(const Problem& problem, Scenarios scenarios, CutModel& model, Run& run)
    : problem_(problem),
      scenarios_(scenarios),
      model_(model),
      run_(run),
      subproblem_(problem, run.stop(), run.pool()) {}

bool Candidates::bound(const std::vector<double>& decision, std::span<const double> centre) {
  if (!run_.is_on(Switch::pareto_cuts) || std::exchange(visits_[decision].is_bounded, true)) return false;
  run_.count("bounding_passes", 1);
  std::vector<double> inside = decision;
  for (std::size_t k = 0; k < inside.size(); ++k) inside[k] += threshold::pareto_step * (centre[k] - inside[k]);
  model_.add(scenarios_.quick.at(inside), inside);
  return true;
}

bool Candidates::linearise(const std::vector<double>& decision) {
  Visit& visit = visits_[decision];
  if (std::exchange(visit.is_linearised, true)) return false;
  run_.count("scenario_passes", 1);
  std::vector<std::vector<double>> decisions;
  Linearisation found = scenarios_.all.at(decision, scenarios_.is_exact ? &decisions : nullptr);
  model_.add(found, decision);
  if (found.parts.empty()) return true;
  const double value = risk_value(problem_, found.costs);
  if (scenarios_.is_exact && meets_first_stage(problem_, decision)) run_.offer(value, {decision, std::move(decisions)});
  if (!scenarios_.is_exact && value < run_.incumbent()) visit.costs = std::move(found.costs);
  return true;
}

bool Candidates::evaluate(const std::vector<double>& decision, double cutoff) {
  const std::vector<double> lower_bounds = std::exchange(visits_[decision].costs, {});
  if (lower_bounds.empty()) return false;
  run_.count("exact_evaluations", 1);
  Response response = subproblem_.evaluate(decision, {cutoff, lower_bounds});
  if (!meets_first_stage(problem_, decision)) return true;
  if (response.value < infinity) run_.offer(response.value, std::move(response.point));
  is_unbounded_ |=
      response.outcome == Reaction::Outcome::leader_unbounded && problem_.deciders != Deciders::pessimistic;
  return true;
}

}  // namespace mlv
