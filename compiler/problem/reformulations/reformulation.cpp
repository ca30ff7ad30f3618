#include "compiler/problem/reformulations/reformulation.hpp"

#include <algorithm>

namespace mlv {

Reformulation in_same_columns(const Problem& problem, Relation relation) {
  return {{std::shared_ptr<void>(), &problem}, relation};
}

Reformulation composed_of(const Reformulation& first, Reformulation second) {
  const auto in_turn = [](Reformulation::PointMap before, Reformulation::PointMap after) {
    return
        [before = std::move(before), after = std::move(after)](Point point) { return after(before(std::move(point))); };
  };
  return {std::move(second.problem), std::max(first.relation, second.relation),
          in_turn(std::move(second.back), first.back), in_turn(first.forth, std::move(second.forth)),
          first.objective_noise + second.objective_noise};
}

}  // namespace mlv
