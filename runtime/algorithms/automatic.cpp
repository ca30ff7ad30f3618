#include "runtime/algorithms/automatic.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

using Alternative = Recommendation::Alternative;

Recommendation recommend_for_follower(const RefusalOf& refusal_of) {
  if (!refusal_of("interdiction"))
    return {"interdiction", "the leader blocks variables, and loses what the follower gains", {{"kkt"}}};
  if (refusal_of("branch-and-cut")) return {"kkt", "the follower and a linking variable are continuous"};
  return {"branch-and-cut", "the linking variables are integer", {{"kkt"}}};
}

Recommendation recommend_for_integer_recourse(const Problem& problem, const Structure& structure,
                                              const Alternative& flat, const RefusalOf& refusal_of) {
  const long scenarios = std::ssize(problem.scenarios);
  if (scenarios == 1) return {"extensive-form", "the scenarios together have few integer variables"};
  const Alternative dual{"dual-decomposition", flat.least_work, flat.least_bytes};
  if (scenarios * structure.second_stage_integers <= threshold::extensive_integers &&
      scenarios * problem.second_stage_size() <= threshold::extensive_columns)
    return {"extensive-form", "the scenarios together have few integer variables", {dual}};
  const auto is_yes_or_no = [&](int column) { return is_binary(problem.variables[column]); };
  if (std::ranges::all_of(structure.linking_variables, is_yes_or_no) && !refusal_of("integer-l-shaped"))
    return {"integer-l-shaped", "the linking variables are binary, and the second stage has integer variables", {flat}};
  const std::optional<Diagnostic> refusal = refusal_of("dual-decomposition");
  if (!refusal) {
    // The extensive form's bound leads the Lagrangian one at first, and would take its turns for nothing.
    constexpr double later_start = 2.5;
    const Alternative later{flat.algorithm, std::max(flat.least_work, later_start), flat.least_bytes};
    return {"dual-decomposition", "the first stage is not binary, and the second has integer variables", {later}};
  }
  if (!refusal_of("integer-l-shaped"))
    return {"integer-l-shaped", "both stages have integer variables; " + refusal->message, {flat}};
  return {"extensive-form", "no method that decomposes applies; " + refusal->message};
}

}  // namespace

Recommendation recommend(const Problem& problem, const RefusalOf& refusal_of) {
  const Structure structure = structure_of(problem);
  if (!structure.has_second_stage) return {"branch-and-cut", "there is one stage"};
  if (problem.deciders != Deciders::one) return recommend_for_follower(refusal_of);
  const long scenarios = std::ssize(problem.scenarios);
  const auto entries = static_cast<double>(scenarios * (structure.nonzeros + problem.second_stage_size()));
  const Alternative flat{"extensive-form", threshold::flat_work_of_entry * entries,
                         threshold::flat_bytes_of_entry * entries};
  if (structure.second_stage_integers > 0) return recommend_for_integer_recourse(problem, structure, flat, refusal_of);
  if (scenarios <= threshold::extensive_scenarios ||
      scenarios * structure.second_stage_rows <= threshold::extensive_rows)
    return {"extensive-form", "the scenarios together make a small model", {{"l-shaped"}}};
  const auto is_integer = [&](int column) { return problem.variables[column].integer; };
  const long integers = std::ranges::count_if(structure.linking_variables, is_integer);
  if (integers >= std::max(threshold::many_linking_integers, threshold::linking_integers_of_scenario * scenarios))
    return {"extensive-form", "there are many more integer linking variables than scenarios", {{"l-shaped"}}};
  return {"l-shaped", fmt::format("the second stage is continuous, and there are {} scenarios", scenarios), {flat}};
}

}  // namespace mlv
