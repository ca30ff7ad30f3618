#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// Solves the model with a copy of the second stage for each scenario, as one LP or MILP. It takes any problem with one
/// decision maker, under any risk measure.
[[nodiscard]] Conclusion solve_extensive_form(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> extensive_form_refusal(const Problem& problem);

}  // namespace mlv
