#include "runtime/algorithms/extensive_form/extensive_form.hpp"

#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/refusals.hpp"

namespace mlv {

std::optional<Diagnostic> extensive_form_refusal(const Problem& problem) {
  return unless_one_decider("extensive-form", problem);
}

Conclusion solve_extensive_form(const Problem& problem, Run& run) { return solve_flat(problem, run); }

}  // namespace mlv
