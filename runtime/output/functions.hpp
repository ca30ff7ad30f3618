#pragma once

#include "compiler/model/general_model.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/analysis/functions/sweep.hpp"
#include "runtime/output/plot.hpp"
#include "runtime/output/table.hpp"

// What `mlv value-function` shows.

namespace mlv {

inline constexpr std::string_view functions_format = "mlv-value-function/1";

[[nodiscard]] std::string functions_json(const GeneralModel& model, const SweepRequest& request,
                                         const Functions& functions, const Diagnostics& diagnostics);

/// Where the functions lie, in words.
struct SweepNames {
  std::string row;  ///< Empty along a variable.
  std::string variable;
  std::string scenario;  ///< Empty where the model has no other.
  bool has_follower = false;
  Interval range;
};

[[nodiscard]] SweepNames sweep_names(const Problem& problem, const SweepRequest& request);

/// Phi with its bounds; rho where there is a follower; and along a variable, the risk function and the objective.
[[nodiscard]] std::vector<Plot> functions_plots(const SweepNames& names, const Functions& functions);

/// A row for each piece: its range, its line, and its values at both ends.
[[nodiscard]] Table pieces_table(const Functions::Pieces& pieces);

/// A table for each curve of those plots, and each plot in small.
[[nodiscard]] std::string functions_text(const Problem& problem, const SweepRequest& request,
                                         const Functions& functions, const TextStyle& style);

}  // namespace mlv
