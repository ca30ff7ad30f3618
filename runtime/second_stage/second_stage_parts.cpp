#include "runtime/second_stage/second_stage_parts.hpp"

#include <algorithm>

#include "compiler/problem/parts.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {

SecondStageParts::SecondStageParts(const Problem& problem, const Stop& stop) {
  if (problem.deciders == Deciders::one || std::ssize(problem.rows) < threshold::split_rows ||
      !stop.is_on(Switch::independent_parts))
    return;
  std::vector<bool> is_fixed(problem.size());
  std::fill_n(is_fixed.begin(), problem.first_stage_size, true);
  const Partition partition = independent_parts(problem, is_fixed);
  count_ = partition.parts;
  part_of_.assign(partition.of_column.begin() + problem.first_stage_size, partition.of_column.end());
}

std::vector<std::vector<Term>> SecondStageParts::split(std::span<const Term> terms) const {
  std::vector<std::vector<Term>> parts(count_);
  for (const Term& term : terms) parts[of(term.column)].push_back(term);
  return parts;
}

}  // namespace mlv
