#pragma once

#include "runtime/search/tree.hpp"

namespace mlv {

/// The extensive form of a problem, as the engine takes it. Columns and rows stand as extensive_form.hpp says.
struct FlatProgram {
  LinearProgram program;
  double offset = 0;
};

[[nodiscard]] FlatProgram flat_program(const Problem& problem, const Stop& stop = {});

/// The run's known point, if any, for a relaxation whose first columns are the extensive form's.
[[nodiscard]] std::optional<KnownColumns> known_flat_columns(const Run& run);

/// The same for a relaxation whose first columns are the first stage's.
[[nodiscard]] std::optional<KnownColumns> known_first_stage(const Run& run);

/// Solves the extensive form as one MILP.
[[nodiscard]] Conclusion solve_flat(const Problem& problem, Run& run);

}  // namespace mlv
