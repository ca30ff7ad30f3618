#include "compiler/problem/describe.hpp"

#include <fmt/core.h>

#include "compiler/problem/helpers.hpp"

namespace mlv {

std::string describe(const Row& row) {
  if (!row.name.empty()) return fmt::format("constraint '{}'", row.name);
  return row.line > 0 ? fmt::format("the constraint on line {}", row.line) : "a constraint without a name";
}

std::string describe(const Problem& problem, const Disparity& disparity) {
  const auto name = [&](int column) -> std::string {
    if (column < 0) return "a constant";
    const Variable& variable = problem.variables[declared_column(problem, column)];
    return variable.helper ? "a helper variable" : fmt::format("'{}'", variable.name);
  };
  const std::string place = disparity.row < 0 ? "the follower's objective" : describe(problem.rows[disparity.row]);
  if (disparity.large_column < 0) return fmt::format("all terms of {} are tiny", place);
  return fmt::format("in {}, {} weighs {:.0e} times as much as {}", place, name(disparity.large_column),
                     disparity.ratio, name(disparity.small_column));
}

std::string describe(Sample sample) { return fmt::format("--samples {} --seed {}", sample.size, sample.seed); }

}  // namespace mlv
