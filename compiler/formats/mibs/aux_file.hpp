#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "compiler/formats/text/reporter.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// A line of an AUX file that states no sense, and lists the negated costs of a follower who maximises. parse_aux gives
/// the costs themselves.
inline constexpr std::string_view negated_follower_comment = "# The follower maximises: its costs are negated here.";

/// Follower columns or rows as an AUX file lists them.
struct AuxList {
  std::vector<std::string_view> entries;
  bool names_only = false;  ///< Of the dialect by name, where "3" is a name and never an index.
};

/// The leader's part of an interdiction problem, from IC and IB.
struct AuxInterdiction {
  std::vector<double> costs;
  double budget = 0;
  std::string_view place;  ///< The keyword IB.
};

/// What an AUX file says, in any dialect, checked in itself but not yet against its model. Views point into its text.
struct AuxFile {
  AuxList columns;
  AuxList rows;
  std::vector<double> costs;  ///< The follower's, one for each of `columns`.
  Sense sense = Sense::minimize;
  std::optional<AuxInterdiction> interdiction;
  std::string_view model_file;  ///< Empty where it names none.
  bool model_is_lp = false;     ///< Named by @LP, not @MPS.
};

/// Throws DiagnosticError at the first fault.
[[nodiscard]] AuxFile parse_aux(std::string_view text, Reporter& reporter);

}  // namespace mlv
