#pragma once

/// Sizes far above real use, past which a model is refused before it exhausts time or memory.
namespace mlv::lowering {

inline constexpr int max_arity = 20;              ///< Subscripts of a name, parts of a tuple, names in an index.
inline constexpr int max_elements = 20'000'000;   ///< Of a set or a declaration; also variables, rows and scenarios.
inline constexpr long max_numbers = 100'000'000;  ///< Coefficients and scenario changes that are kept.
inline constexpr double max_steps = 1e10;         ///< Elements visited by one statement's loops.

}  // namespace mlv::lowering
