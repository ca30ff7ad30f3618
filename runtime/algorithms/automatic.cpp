#include "runtime/algorithms/automatic.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {

Recommendation recommend(const Problem& problem, const std::function<bool(std::string_view)>& applies) {
  const Structure structure = structure_of(problem);
  if (!structure.has_second_stage) return {"branch-and-cut", "there is one stage"};
  if (applies("interdiction"))
    return {"interdiction", "the leader blocks variables, and loses what the follower gains"};
  if (problem.deciders != Deciders::one) {
    if (!applies("branch-and-cut")) return {"kkt", "the follower and a linking variable are continuous"};
    return {"branch-and-cut", "the linking variables are integer"};
  }
  const long scenarios = std::ssize(problem.scenarios);
  if (structure.second_stage_integers == 0) {
    if (scenarios <= threshold::extensive_scenarios ||
        scenarios * structure.second_stage_rows <= threshold::extensive_rows)
      return {"extensive-form", "the scenarios together make a small model"};
    return {"l-shaped", fmt::format("the second stage is continuous, and there are {} scenarios", scenarios)};
  }
  if (scenarios == 1 || (scenarios * structure.second_stage_integers <= threshold::extensive_integers &&
                         scenarios * problem.second_stage_size() <= threshold::extensive_columns))
    return {"extensive-form", "the scenarios together have few integer variables"};
  const auto is_yes_or_no = [&](int column) { return is_binary(problem.variables[column]); };
  if (std::ranges::all_of(structure.linking_variables, is_yes_or_no) && applies("integer-l-shaped")) {
    return {"integer-l-shaped", "the linking variables are binary, and the second stage has integer variables"};
  }
  if (applies("dual-decomposition"))
    return {"dual-decomposition", "the first stage is not binary, and the second has integer variables"};
  if (applies("integer-l-shaped")) return {"integer-l-shaped", "both stages have integer variables"};
  return {"extensive-form", "no method that decomposes applies"};
}

}  // namespace mlv
