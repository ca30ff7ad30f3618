#include "runtime/algorithms/branch_and_cut/branch_and_cut.hpp"

#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"
#include "runtime/algorithms/common/flat_memory.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/recourse_cuts/recourse_cuts.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// With few scenarios, one relaxation holds them all, and cuts from each follower tighten it. With many, that LP is too
/// slow, and the tree runs over the first stage alone.
bool has_many_scenarios(const Problem& problem) { return problem.scenarios.size() > threshold::high_point_scenarios; }

}  // namespace

std::optional<Diagnostic> branch_and_cut_refusal(const Problem& problem) {
  if (!structure_of(problem).has_second_stage) return std::nullopt;
  if (std::optional<Diagnostic> refusal = unless_follower("branch-and-cut", problem)) return refusal;
  return unless_integer_linking(problem);
}

Conclusion branch_and_cut(const Problem& problem, Run& run) {
  if (!structure_of(problem).has_second_stage) return solve_flat(problem, run);
  if (has_many_scenarios(problem) && !continuous_influence(problem)) {
    if (const std::optional<Conclusion> conclusion = search_first_stage(problem, without_follower(problem), run))
      return *conclusion;
  }
  require_memory_for_flat(problem, run);
  std::optional<Game> game = game_of(problem, run.stop());
  if (!game) return Conclusion::searched;
  game->relaxation.known = known_flat_columns(run);
  const auto search = [&](Branching branching) {
    return search_tree(
        game->relaxation, [&] { return make_bilevel_plugin(*game, branching, run); }, run, run.threads());
  };
  if (const Conclusion conclusion = search(Branching::any_column); conclusion != Conclusion::abandoned)
    return conclusion;
  run.count("restarts", 1);
  return search(Branching::linking_first);
}

}  // namespace mlv
