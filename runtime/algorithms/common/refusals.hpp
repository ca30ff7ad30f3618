#pragma once

#include <optional>
#include <string_view>

#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The refusal of an algorithm that would ignore a follower's own objective.
[[nodiscard]] std::optional<Diagnostic> unless_one_decider(std::string_view algorithm, const Problem& problem);

/// The refusal of an algorithm that decomposes, where there is a follower or no second stage.
[[nodiscard]] std::optional<Diagnostic> unless_recourse(std::string_view algorithm, const Problem& problem);

/// The refusal of an algorithm that is for a leader and a follower.
[[nodiscard]] std::optional<Diagnostic> unless_follower(std::string_view algorithm, const Problem& problem);

/// The refusal of a continuous variable of the leader's in the follower's constraints.
[[nodiscard]] std::optional<Diagnostic> unless_integer_linking(const Problem& problem);

/// The first integer column of the second stage.
[[nodiscard]] std::optional<int> first_integer_recourse(const Problem& problem);

/// A refusal that points to where a variable is declared.
[[nodiscard]] Diagnostic refusal_at(const Problem& problem, int column, std::string code, std::string message,
                                    std::string hint);

}  // namespace mlv
