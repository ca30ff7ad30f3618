#pragma once

#include <array>
#include <string_view>

#include "mlv/problem.hpp"

/// The words of the formats "mlv-problem/1" and "/2" that their reader and writer share. Each list is in the order of
/// its enum.
namespace mlv::problem_json {

inline constexpr std::string_view format = "mlv-problem/1";
/// Adds conditions, and all definitions but digits and the products of a first-stage binary.
inline constexpr std::string_view logic_format = "mlv-problem/2";

inline constexpr std::array<std::string_view, 3> deciders{"one", "optimistic", "pessimistic"};
inline constexpr std::array<std::string_view, 2> senses{"minimize", "maximize"};
inline constexpr std::array<std::string_view, 3> roles{"first_stage", "second_stage", "coupling"};
inline constexpr std::array<std::string_view, 9> targets{"coefficient",    "row_lower",       "row_upper",
                                                         "variable_lower", "variable_upper",  "leader_cost",
                                                         "follower_cost",  "leader_constant", "follower_constant"};

}  // namespace mlv::problem_json
