#include "runtime/algorithms/automatic.hpp"

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"

namespace mlv {

Recommendation recommend(const Problem& problem, const std::function<bool(std::string_view)>& applies) {
  const Structure structure = structure_of(problem);
  if (!structure.has_second_stage) return {"branch-and-cut", "there is one stage"};
  if (problem.deciders != Deciders::one) return {"branch-and-cut", "the linking variables are integer"};
  const long scenarios = std::ssize(problem.scenarios);
  if (structure.second_stage_integers == 0) {
    if (scenarios <= 2 || scenarios * structure.second_stage_rows <= 300)
      return {"extensive-form", "the scenarios together make a small model"};
    return {"l-shaped", fmt::format("the second stage is continuous, and there are {} scenarios", scenarios)};
  }
  if (scenarios == 1 || scenarios * structure.second_stage_integers <= 30)
    return {"extensive-form", "the scenarios together have few integer variables"};
  if (applies("integer-l-shaped"))
    return {"integer-l-shaped", "the linking variables are integer, and so is some of the second stage"};
  return {"extensive-form", "no method that decomposes applies"};
}

}  // namespace mlv
