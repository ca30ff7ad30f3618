#pragma once

#include <vector>

#include "compiler/lowering/evaluator.hpp"

namespace mlv::lowering {

/// Writes a formula, a list or a table by key over `index` into a symbol's values, which must have their full size.
void assign_values(Evaluator& evaluator, int symbol, const Index& index, const Expr& data);

/// Gives a symbol's entries the values of the data, or else of its declaration, or else Value::missing(). Its domain
/// must be known.
void compute_values(Evaluator& evaluator, int symbol);

/// The first entry without a value, as a model would spell it.
[[nodiscard]] std::optional<std::string> first_missing(Evaluator& evaluator, int symbol);

/// Checks a symbol's values against its bounds and its integrality.
void check_values(Evaluator& evaluator, int symbol);

/// Computes all entries of a set, a parameter, a `let` or an objective, and makes it ready. Its domain must be known.
void compute_table(Evaluator& evaluator, int symbol);

}  // namespace mlv::lowering
