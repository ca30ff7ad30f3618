#pragma once

#include <array>
#include <span>
#include <string_view>

#include "mlv/problem.hpp"

namespace mlv {

/// The most binary digits that an integer factor of a product is written with.
inline constexpr int max_digits = 30;

/// In the order of Definition::Kind.
inline constexpr std::array<std::string_view, 7> definition_names{"digit",  "product", "maximum", "minimum",
                                                                  "choice", "segment", "positive"};

/// The least and the greatest value of an integer variable with such a bound.
[[nodiscard]] double least_integer(double lower);
[[nodiscard]] double greatest_integer(double upper);

/// Gives each defined helper the value that the user's variables give it, in the first stage and in every second stage
/// that the point has.
void fill_helpers(const Problem& problem, Point& point);

/// The definition of a column, or null.
[[nodiscard]] const Definition* definition_of(std::span<const Definition> definitions, int column);
[[nodiscard]] inline const Definition* definition_of(const Problem& problem, int column) {
  return definition_of(problem.definitions, column);
}

/// For each column, whether it is marked or a marked helper is defined by it, directly or through other helpers.
[[nodiscard]] std::vector<bool> with_inputs(const Problem& problem, std::vector<bool> marked);

/// The user's variable that a message should name in place of a column: a digit's integer, a product's bounded factor
/// (which is integer or continuous as the product is), or else the column itself.
[[nodiscard]] int declared_column(const Problem& problem, int column);

/// Whether this column cannot be moved by a change of the second stage's limits alone: it is a factor of a product,
/// the condition of a row, or an argument of a first-stage helper.
[[nodiscard]] bool is_factor(const Problem& problem, int column);

}  // namespace mlv
