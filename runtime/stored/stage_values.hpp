#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compiler/model/general_model.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/stored/stored_result.hpp"

namespace mlv {

/// The two parts of a point: the first block, and all later ones along a path.
enum class Stage { first, later };

/// Turns values by name into values by column, for one part of a model that outlives it.
class StageValues {
 public:
  /// Throws DiagnosticError where the stage has a helper variable without a definition, as no name gives its value.
  StageValues(const GeneralModel& model, Stage stage);

  /// One entry for each of the stage's variables, empty where no value is given. A name is as results show it, or as a
  /// model would spell it, such as `flow["s", "a"]`. Throws DiagnosticError, in `file`, where a name is unknown or
  /// repeated.
  [[nodiscard]] std::vector<std::optional<double>> place(std::span<const NamedValue> values,
                                                         const std::string& file) const;

  /// Throws DiagnosticError, in `file`, where the name is unknown.
  [[nodiscard]] std::size_t column_of(const std::string& name, const std::string& file) const;

  /// The names of the user's variables without a value, such as "'x', 'y' and 3 more"; empty where there is none.
  [[nodiscard]] std::string missing(std::span<const std::optional<double>> values) const;

 private:
  [[nodiscard]] std::string hint_for(const std::string& name) const;

  const GeneralModel& model_;
  Stage stage_;
  std::span<const Variable> variables_;
  std::unordered_map<std::string_view, std::size_t> columns_;
  std::unordered_map<std::string, std::size_t> by_composed_name_;  ///< Of a compiled problem's names that are not.
};

/// A name without the spaces and quotes that results leave out.
[[nodiscard]] std::string result_spelling(std::string_view spelled);

/// The values, with 0 where there is none. Helper variables are then yet to be filled in.
[[nodiscard]] std::vector<double> or_zeros(std::span<const std::optional<double>> values);

/// A first decision from the values that `giver` has for the user's variables. One without a value is 0, with a
/// warning. Helper variables take the values that the others give them.
[[nodiscard]] std::vector<double> completed_decision(const GeneralModel& model,
                                                     std::span<const std::optional<double>> values,
                                                     std::string_view giver, Diagnostics& diagnostics);

}  // namespace mlv
