#include "runtime/analysis/verify.hpp"

#include "compiler/problem/risk.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/analysis/verification_share.hpp"

namespace mlv {

Diagnostic wrong_shape() {
  return {.code = "wrong-shape", .message = "the point does not have the problem's variables and scenarios"};
}

bool fits(const Problem& problem, const Point& point) {
  return std::ssize(point.first_stage) == problem.first_stage_size &&
         point.second_stage.size() == problem.scenarios.size() &&
         std::ranges::all_of(point.second_stage,
                             [&](const auto& values) { return std::ssize(values) == problem.second_stage_size(); });
}

Verification verify(const Problem& problem, const Point& point, const Stop& stop, const Pool& pool) {
  if (!fits(problem, point)) return {{wrong_shape()}};
  Verification verification;
  const Strictness strictness = strictness_for(problem, stop.checkpoint());
  const double sign = sign_of(problem.leader.sense);
  Spread<VerificationShare> shares(
      pool, lanes_for(static_cast<int>(problem.scenarios.size()), pool), stop, [&](Lane range) {
        const auto cut = [&] { return Point{point.first_stage, items_in(range, point.second_stage)}; };
        return VerificationShare::Setup{problem_for(range, problem), part_for(range, point, cut), strictness};
      });
  for (VerificationShare::Answer& answer : shares.ask({})) {
    if (verification.faults.size() < max_faults) gather(verification.faults, answer.faults);
    gather(verification.scenario_costs, answer.costs);
  }
  std::vector<double> costs;
  for (const ScenarioCost& cost : verification.scenario_costs) costs.push_back(sign * cost.objective);
  verification.objective = sign * risk_value(problem, costs);
  Diagnostics own = first_stage_faults(problem, point.first_stage, strictness, verification.objective);
  if (own.size() < max_faults) gather(own, verification.faults);
  verification.faults = std::move(own);
  return verification;
}

}  // namespace mlv
