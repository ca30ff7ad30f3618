#include "runtime/second_stage/feasibility_cuts.hpp"

#include <algorithm>

namespace mlv {

std::vector<Affine> deepest_over_scenarios(std::vector<FeasibilityCut> cuts, const Problem& problem,
                                           const SecondStage& core, const VariableBounds& structure, int scenarios,
                                           std::span<const double> first_stage) {
  if (cuts.empty()) return {};
  std::vector<FeasibilityCut*> shared;
  for (FeasibilityCut& cut : cuts) {
    const auto is_random = [&](const Term& term) { return structure.has_random_terms[term.column]; };
    const auto is_same = [&](const FeasibilityCut* other) { return other->weights == cut.weights; };
    if (!cut.weights.empty() && std::ranges::none_of(cut.weights, is_random) && std::ranges::none_of(shared, is_same))
      shared.push_back(&cut);
  }
  ScenarioView view(problem, core);
  view.set_first_stage(first_stage);
  for (int scenario = 0; scenario < scenarios && !shared.empty(); ++scenario) {
    view.set_scenario(scenario);
    for (FeasibilityCut* cut : shared) {
      double sum = 0;
      for (const auto& [variable, weight] : cut->weights)
        sum += weight * (weight > 0 ? view.bounds()[variable].lower : view.bounds()[variable].upper);
      if (sum > cut->least_sum) cut->function.constant += sum - std::exchange(cut->least_sum, sum);
    }
  }
  std::vector<Affine> functions;
  functions.reserve(cuts.size());
  for (FeasibilityCut& cut : cuts) functions.push_back(std::move(cut.function));
  return functions;
}

}  // namespace mlv
