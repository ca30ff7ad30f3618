#include "runtime/algorithms/branch_and_cut/branch_and_cut.hpp"

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/branch_and_cut/bilevel_plugin.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/l_shaped/l_shaped.hpp"

namespace mlv {
namespace {

/// With few scenarios, one relaxation holds them all, and cuts from each follower tighten it. With many, that LP is too
/// slow, and the tree runs over the first stage alone.
bool has_many_scenarios(const Problem& problem) { return problem.scenarios.size() > 4; }

}  // namespace

std::optional<Diagnostic> branch_and_cut_refusal(const Problem& problem) {
  const Structure structure = structure_of(problem);
  if (!structure.has_second_stage) return std::nullopt;
  if (problem.deciders == Deciders::one) {
    return Diagnostic{.code = "unsupported-class",
                      .message = "branch-and-cut takes a leader and a follower, and this model has one decision maker",
                      .hint = "leave --algorithm out, or see 'mlv check' for those that apply"};
  }
  if (problem.deciders == Deciders::pessimistic) {
    return Diagnostic{
        .code = "unsupported-pessimistic",
        .message = "branch-and-cut cannot take a pessimistic follower",
        .hint = "without 'pessimistic', ties go the leader's way, and the optimum is a bound on this model's"};
  }
  for (const int column : structure.linking_variables) {
    const Variable& variable = problem.variables[column];
    if (variable.integer || variable.lower == variable.upper) continue;
    return refusal_at(
        problem, column, "unsupported-continuous-linking",
        fmt::format("the leader's variable '{}' is continuous and stands in the follower's constraints", variable.name),
        "make it integer, or a step times an integer variable; with a continuous one there may be no optimum at all");
  }
  return std::nullopt;
}

Conclusion branch_and_cut(const Problem& problem, Run& run) {
  if (!structure_of(problem).has_second_stage) return solve_flat(problem, run);
  if (has_many_scenarios(problem) && !continuous_influence(problem)) {
    if (const std::optional<Conclusion> conclusion = decompose(problem, run)) return *conclusion;
  }
  std::optional<Game> game = game_of(problem, run.stop());
  if (!game) return Conclusion::searched;
  game->relaxation.known = known_flat_columns(run);
  const auto search = [&](Branching branching) {
    return search_tree(
        game->relaxation, [&] { return make_bilevel_plugin(*game, branching, run); }, run, run.threads());
  };
  try {
    return search(Branching::any_column);
  } catch (const WantsLinkingFirst&) {
    run.count("restarts", 1);
    return search(Branching::linking_first);
  }
}

}  // namespace mlv
