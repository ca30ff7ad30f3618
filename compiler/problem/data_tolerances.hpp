#pragma once

/// What counts as equal in users' data. The solver's tolerances are in runtime/engine/tolerances.hpp.
namespace mlv::data_tolerance {

/// How far probabilities or weights may sum from 1, since files give thirds to six or seven digits.
inline constexpr double shares = 1e-6;
/// What adding up such shares in floating point may add to that.
inline constexpr double summation = 1e-12;
/// Shares of many scenarios that sum to within this of 1 are all of them.
inline constexpr double all_scenarios = 1e-11;
/// Two numbers this close, relatively, were meant as one and then rounded: a total, or a big M on both sides of a row.
inline constexpr double rounded_twin = 1e-3;
/// A smaller difference of two such numbers is only their representation.
inline constexpr double rounding = 1e-14;

}  // namespace mlv::data_tolerance
