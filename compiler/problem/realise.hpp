#pragma once

#include "mlv/problem.hpp"

namespace mlv {

/// The problem as it stands in one scenario: the core with those changes made, and that scenario alone.
[[nodiscard]] Problem realise(const Problem& problem, const Scenario& scenario);

/// Whether some scenario changes the core.
[[nodiscard]] bool is_random(const Problem& problem);

/// Makes one change to the core.
void apply(const Change& change, Problem& problem);

/// The number in the core that the change replaces.
[[nodiscard]] double core_value(const Problem& problem, const Change& change);

/// The coefficient of a column among sorted terms, or 0.
[[nodiscard]] double coefficient_of(const std::vector<Term>& terms, int column);

/// Sets the coefficient of a column among sorted terms; 0 removes the term.
void set_coefficient(std::vector<Term>& terms, int column, double value);

/// Sorts terms by column, adds up those of one column, and drops zeros.
void normalise(std::vector<Term>& terms);

}  // namespace mlv
