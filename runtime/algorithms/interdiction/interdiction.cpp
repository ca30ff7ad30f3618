#include "runtime/algorithms/interdiction/interdiction.hpp"

#include "runtime/algorithms/interdiction/cut_search.hpp"
#include "runtime/algorithms/interdiction/knapsack_search.hpp"

namespace mlv {

std::optional<Diagnostic> interdiction_refusal(const Problem& problem) {
  auto reading = interdiction::recognise(problem);
  if (auto* reason = std::get_if<Diagnostic>(&reading)) return std::move(*reason);
  return std::nullopt;
}

Conclusion solve_interdiction(const Problem& problem, Run& run) {
  const auto game = std::get<interdiction::Game>(interdiction::recognise(problem));
  const std::optional<interdiction::Knapsacks> knapsacks = interdiction::knapsacks_of(game, run.spare_memory());
  if (!knapsacks) return interdiction::search_with_cuts(problem, game, run);
  interdiction::search_knapsacks(*knapsacks, game.followers.front(), run);
  return Conclusion::searched;
}

}  // namespace mlv
