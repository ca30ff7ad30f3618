#pragma once

#include <array>

#include "mlv/problem.hpp"
#include "runtime/exact/rational.hpp"

namespace mlv::exact {

struct Entry {
  int index = 0;
  Rational value;
};
/// A sparse vector, such as the terms of a row.
using Form = std::vector<Entry>;

[[nodiscard]] Rational value_of(const Form& form, std::span<const Rational> values);
[[nodiscard]] Form times(Form form, const Rational& factor);

/// A variable lies within some bounds.
struct Restriction {
  int variable = 0;
  Bounds bounds;
};
using Restrictions = std::vector<Restriction>;

/// At least one of two sets of restrictions holds. An indicator constraint is one, and so is complementarity.
using Disjunction = std::array<Restrictions, 2>;

/// An LP in rational numbers, to minimise, with integer variables and disjunctions. Its columns and the activities of
/// its rows are all *variables*, and share one numbering.
struct Program {
  struct Variable {
    Bounds bounds;
    bool is_integer = false;
    bool is_row = false;
    Form terms;  ///< Of a row, over columns, each at most once.
  };

  std::vector<Variable> variables;
  Form objective;  ///< Over columns; one may stand in it several times.
  std::vector<Disjunction> disjunctions;

  [[nodiscard]] int size() const { return static_cast<int>(variables.size()); }

  // Each returns its variable.
  int add_column(Bounds bounds, bool is_integer = false);
  /// With a condition, the bounds apply only where it holds.
  int add_row(Form terms, Bounds bounds, std::optional<Condition> condition = std::nullopt);
};

[[nodiscard]] inline Restriction where(Condition condition, bool holds) {
  return {condition.column, Bounds::at(condition.value == holds ? 1 : 0)};
}

}  // namespace mlv::exact
