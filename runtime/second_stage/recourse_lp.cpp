#include "runtime/second_stage/recourse_lp.hpp"

#include <algorithm>

#include "compiler/problem/risk.hpp"

namespace mlv {

RecourseLp::RecourseLp(const Problem& problem, int clusters, const Stop& stop, const Pool& pool)
    : problem_(problem),
      core_(second_stage_of(problem, {})),
      has_tail_(!is_expectation(problem.risk)),
      clusters_(clusters),
      shares_(pool, lanes(pool), stop, [this](Lane range) { return setup_for(range); }) {}

Lane RecourseLp::cluster(int index) const {
  const auto start = [&](long cluster) {
    return static_cast<int>(cluster * std::ssize(problem_.scenarios) / clusters_);
  };
  return {start(index), start(index + 1)};
}

std::vector<Lane> RecourseLp::lanes(const Pool& pool) const {
  const long count =
      std::min<long>(clusters_, std::ssize(lanes_for(static_cast<int>(problem_.scenarios.size()), pool)));
  const auto start = [&](long lane) { return cluster(static_cast<int>(lane * clusters_ / count)).begin; };
  std::vector<Lane> all;
  for (long lane = 0; lane < count; ++lane) all.push_back({start(lane), start(lane + 1)});
  return all;
}

RecourseShare::Setup RecourseLp::setup_for(Lane range) const {
  RecourseShare::Setup setup{problem_for(range, problem_)};
  for (int index = 0; index < clusters_; ++index) {
    if (const Lane one = cluster(index); range.begin <= one.begin && one.end <= range.end)
      setup.clusters.push_back(one);
  }
  return setup;
}

Affine RecourseLp::tail_part(std::span<const double> costs, std::span<const Affine> scenarios) const {
  const std::vector<double> weights = risk_weights(problem_, costs);
  Affine tail{0, std::vector<double>(problem_.first_stage_size)};
  for (std::size_t scenario = 0; scenario < weights.size(); ++scenario) {
    const double weight = weights[scenario] - problem_.risk.expectation * problem_.scenarios[scenario].probability;
    if (weight > 0) tail.add(scenarios[scenario], weight);
  }
  return tail;
}

Linearisation RecourseLp::linearise(std::span<const double> first_stage, bool is_direction,
                                    std::vector<std::vector<double>>* decisions) {
  if (decisions != nullptr) decisions->clear();
  Linearisation result;
  std::vector<Affine> scenarios;
  pivots_ = 0;
  for (RecourseShare::Answer& answer :
       shares_.ask({{first_stage.begin(), first_stage.end()}, is_direction, decisions != nullptr, has_small_steps_})) {
    gather(result.parts, answer.clusters);
    gather(result.infeasible, answer.infeasible);
    gather(result.costs, answer.costs);
    gather(scenarios, answer.scenarios);
    if (decisions != nullptr) gather(*decisions, answer.decisions);
    result.unbounded |= answer.unbounded;
    pivots_ += answer.pivots;
  }
  if (result.unbounded || !result.infeasible.empty()) return {{}, std::move(result.infeasible), result.unbounded};
  if (has_tail_) result.parts.push_back(tail_part(result.costs, scenarios));
  return result;
}

Linearisation RecourseLp::at(std::span<const double> first_stage, std::vector<std::vector<double>>* decisions) {
  return linearise(first_stage, false, decisions);
}

Linearisation RecourseLp::along(std::span<const double> direction) { return linearise(direction, true, nullptr); }

Response RecourseLp::respond(std::span<const double> first_stage, const EvaluationLimits& /*limits*/) {
  Response response{.point = {{first_stage.begin(), first_stage.end()}}};
  Linearisation found = at(first_stage, &response.point.second_stage);
  if (!found.infeasible.empty()) return {Reaction::Outcome::no_feasible_decision};
  if (found.unbounded) return {Reaction::Outcome::leader_unbounded};
  response.value = risk_value(problem_, found.costs);
  response.costs = std::move(found.costs);
  return response;
}

std::optional<BendersCut> RecourseLp::cut(std::span<const double> first_stage) {
  Linearisation found = at(first_stage);
  if (!found.infeasible.empty()) return BendersCut{std::move(found.infeasible.front()), true};
  if (found.unbounded) return std::nullopt;
  Affine sum{core_.leader_constant, {core_.leader_cost.begin(), core_.leader_cost.begin() + problem_.first_stage_size}};
  for (const Affine& part : found.parts) sum.add(part);
  return BendersCut{std::move(sum)};
}

}  // namespace mlv
