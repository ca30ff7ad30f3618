#pragma once

#include <optional>
#include <string_view>

#include "compiler/formats/text/name_index.hpp"
#include "compiler/formats/text/reporter.hpp"
#include "compiler/problem/problem.hpp"

/// What MPS, LP, AUX and SMPS files have in common.
namespace mlv {

/// MIN or MAX, in any of their spellings.
[[nodiscard]] std::optional<Sense> parse_sense(std::string_view word);

/// Turns the leader's objective into its negation with the other sense, in the core and in each scenario.
void negate_leader(Problem& problem);

/// Fails where a lower bound is +infinity or an upper bound is -infinity.
void check_attainable(double lower, double upper, std::string_view place, const Reporter& reporter);

/// Makes a plain MILP of a file's columns, rows and objective, and warns of bounds that leave a column no value.
void finish_single_level(Problem& problem, const NameIndex& columns, Reporter& reporter);

/// Moves the marked columns behind all others, and makes them the second stage.
void move_to_second_stage(Problem& problem, const std::vector<bool>& is_second);

}  // namespace mlv
