#pragma once

#include <optional>
#include <string_view>

#include "compiler/formats/text/name_index.hpp"
#include "compiler/formats/text/reporter.hpp"
#include "mlv/problem.hpp"

/// What MPS, LP, AUX and SMPS files have in common.
namespace mlv {

/// MIN or MAX, in any of their spellings.
[[nodiscard]] std::optional<Sense> parse_sense(std::string_view word);

/// Turns the leader's objective into its negation with the other sense, in the core and in each scenario.
void negate_leader(Problem& problem);

/// Fails where a lower bound is +infinity or an upper bound is -infinity.
void check_attainable(double lower, double upper, std::string_view place, const Reporter& reporter);

/// Warns that the bound at `place` takes the place of one that the file gave before.
void warn_of_replaced_bound(double earlier, std::string_view place, Reporter& reporter);

/// Warns that a range on the objective's row is ignored.
void warn_of_objective_range(std::string_view place, Reporter& reporter);

/// Warns that a file's user cuts are left out.
void warn_of_user_cuts(std::string_view place, Reporter& reporter);

/// The value that an indicator constraint asks of its binary. Fails where it is neither 0 nor 1.
[[nodiscard]] bool condition_value(double value, std::string_view place, const Reporter& reporter);

/// Fails where the variable that switches an indicator constraint is not a binary.
void check_condition(const Variable& variable, std::string_view place, const Reporter& reporter);

/// Makes a plain MILP of a file's columns, rows and objective, and warns of bounds that leave a column no value.
void finish_single_level(Problem& problem, const NameIndex& columns, Reporter& reporter);

/// Moves the marked columns behind all others, and makes them the second stage.
void move_to_second_stage(Problem& problem, const std::vector<bool>& is_second);

}  // namespace mlv
