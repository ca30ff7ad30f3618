#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mlv {

/// A cut family or heuristic that a solve can do without. With any of them off, the optimum stays the same.
enum class Switch {
  presolve,
  independent_parts,
  gomory_cuts,
  cover_cuts,
  mir_cuts,
  clique_cuts,
  simple_rounding,
  coefficient_diving,
  intersection_cuts,
  binary_linking_cuts,
  primal_function_cuts,
  integrality_cuts,
  improving_directions,
  improving_solutions,
  linking_rounding,
  restart,
  fractional_interdiction_cuts,
  maximal_reactions,
  cut_lifting,
  greedy_start,
  strong_duality_cut,
  face_search,
  fractional_benders_cuts,
  leaf_cuts,
  mean_value_start,
  scenario_aggregation,
  pareto_cuts,
  implied_bounds,
  centre_rounding,
  master_diving,
  master_neighbourhoods,
  portfolio,
  no_good_cuts,
  polishing,
  tender_narrowing,
  guessed_bounds,
  // Large LPs and MILPs
  aggregated_mir_cuts,
  path_cuts,
  implied_bound_cuts,
  propagation_diving,
  rens,
  rins,
  greedy_point,
};

struct NamedSwitch {
  Switch which;
  std::string_view name;  ///< As `--disable` takes it.
  std::string_view description;
};

[[nodiscard]] std::span<const NamedSwitch> named_switches();

/// Which switches are on; by default, all.
class Switches {
 public:
  /// All but those of these names. Throws DiagnosticError where a name is unknown.
  [[nodiscard]] static Switches without(std::span<const std::string> names);

  [[nodiscard]] bool is_on(Switch which) const { return (off_ & bit(which)) == 0; }
  /// The names of those that are off.
  [[nodiscard]] std::vector<std::string> disabled() const;

 private:
  [[nodiscard]] static std::uint64_t bit(Switch which) { return std::uint64_t{1} << static_cast<unsigned>(which); }

  std::uint64_t off_ = 0;
};

}  // namespace mlv
