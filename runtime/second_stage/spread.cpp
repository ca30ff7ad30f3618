#include "runtime/second_stage/spread.hpp"

#include "compiler/problem/realise.hpp"

namespace mlv {

std::shared_ptr<const Problem> problem_for(Lane range, const Problem& problem) {
  return part_for(range, problem, [&] {
    Problem part = realise(problem, {});
    part.risk = problem.risk;
    part.scenarios = items_in(range, problem.scenarios);
    return part;
  });
}

}  // namespace mlv
