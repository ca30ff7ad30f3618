#pragma once

#include "compiler/problem/problem.hpp"

namespace mlv {

/// The most binary digits that an integer factor of a product is written with.
inline constexpr int most_digits = 30;

/// The least and the greatest value of an integer variable with such a bound.
[[nodiscard]] double least_integer(double lower);
[[nodiscard]] double greatest_integer(double upper);

/// Gives each defined helper the value that the user's variables give it, in the first stage and in every second stage
/// that the point has.
void fill_helpers(const Problem& problem, Point& point);

/// The user's variable that a message should name in place of a column: a digit's integer, a product's bounded factor
/// (which is integer or continuous as the product is), or else the column itself.
[[nodiscard]] int declared_column(const Problem& problem, int column);

/// Whether a helper is defined by this column.
[[nodiscard]] bool is_factor(const Problem& problem, int column);

}  // namespace mlv
