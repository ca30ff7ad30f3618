#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/source.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Stands at the head of a file that minimises the negation of an objective. read_mps gives the objective itself.
inline constexpr std::string_view negated_objective_comment =
    "* The model maximises: this objective is its negation.\n";

/// An MPS file, fixed or free, as a plain MILP with its columns and rows in file order. Rows of type N and
/// user cuts are left out. Throws DiagnosticError at the first fault.
[[nodiscard]] Problem read_mps(const Source& source, Diagnostics& warnings);

enum class RowType { less, greater, equal, objective, unused };

/// How an MPS file states the sides of a row.
struct RowForm {
  RowType type = RowType::unused;
  std::optional<double> right_hand_side;
  std::optional<double> range;

  /// Where the file gives none, the range that has the same effect.
  [[nodiscard]] double range_or_default() const { return range.value_or(type == RowType::equal ? 0 : infinity); }
};

/// The lower side and the upper one.
[[nodiscard]] std::pair<double, double> sides_of(const RowForm& row);

/// A row of type N, the objective included, or a user cut.
struct FreeRow {
  std::string_view name;
  int rows_before = 0;  ///< Of the problem's.
};

/// A problem with the details of its file that SMPS refers to. The views point into the file's text.
struct MpsFile {
  Problem problem;
  std::vector<RowForm> forms;  ///< One for each of the problem's rows.
  std::vector<FreeRow> free_rows;
  std::string_view right_hand_side_set;
  std::string_view range_set;
  bool is_negated =
      false;  ///< The objective is as the file has it, and a comment says that the model has its negation.
};

/// As read_mps.
[[nodiscard]] MpsFile read_mps_file(const Source& source, Diagnostics& warnings);

}  // namespace mlv
