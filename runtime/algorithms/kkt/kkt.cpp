#include "runtime/algorithms/kkt/kkt.hpp"

#include <fmt/core.h>

#include "runtime/algorithms/common/flat_memory.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/kkt/complementarity_plugin.hpp"

namespace mlv {

std::optional<Diagnostic> kkt_refusal(const Problem& problem) {
  if (std::optional<Diagnostic> refusal = unless_follower("kkt", problem)) return refusal;
  const std::optional<int> column = first_integer_recourse(problem);
  if (!column) return std::nullopt;
  if (std::optional<Diagnostic> refusal = unless_integer_linking(problem)) return refusal;
  return refusal_at(
      problem, *column, "unsupported-integer-follower",
      fmt::format("kkt takes a continuous follower, and '{}' is integer", problem.variables[*column].name),
      "branch-and-cut and value-function take an integer follower");
}

Conclusion solve_kkt(const Problem& problem, Run& run) {
  require_memory_for_flat(problem, run);
  const std::optional<NestedProgram> nested = nested_program(problem, run.stop());
  if (!nested) return Conclusion::searched;
  Conditions conditions = conditions_of(*nested, run.stop());
  conditions.relaxation.known = known_flat_columns(run);
  const auto make_plugin = [&] { return make_complementarity_plugin(problem, *nested, conditions, run); };
  return search_tree(conditions.relaxation, make_plugin, run, run.threads());
}

}  // namespace mlv
