#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

/// What counts as zero, whole, feasible or equal in floating point. The dense kernel's own tolerances are in
/// dense/kernel_tolerances.hpp.
namespace mlv::tolerance {

// Zero. Each is relative to the numbers that a value was computed from, and grows with the work between them.

/// What writing a number as a double, and a few operations on it, may add.
inline constexpr double representation = 4 * std::numeric_limits<double>::epsilon();
/// What rounding may add to a sum of exact numbers, relative to the largest.
inline constexpr double rounding = 1e-14;
/// A coefficient this small beside the largest of its cut or vector is dropped; it would only mislead an LP's scaling.
inline constexpr double drop = 1e-13;
/// What is left where computed terms cancel, or between two computations of one number.
inline constexpr double cancellation = 1e-12;
/// What solving with an LP's basis leaves in values, duals and objective. A smaller gain or violation is none.
inline constexpr double lp_noise = 1e-11;
/// A smaller value may be a difference of numbers near 1, so its error is judged as if it had this size.
inline constexpr double least_scale = 1e-2;
/// Keeps a divisor from being 0.
inline constexpr double least_divisor = 1e-300;

// Integrality.

/// A value this close to an integer is tried as that integer, and a derived bound is rounded to it.
inline constexpr double integrality = 1e-6;
/// For searches that take a value as whole without checking the rounded point: Cbc, and the tree of a dual function.
inline constexpr double strict_integrality = 1e-8;
/// The share of a lattice step within which a value counts as on the lattice point, once errors have added up.
inline constexpr double lattice_share = 1e-3;
/// A blocked row shuts an integer out where its room falls short of one unit by this share, far beyond any error.
inline constexpr double closed_gate = 1e-4;

// Feasibility.

/// How far a value of an LP may pass a bound, and two bounds may cross.
inline constexpr double primal_feasibility = 1e-9;
/// How far a reduced cost, or the slope along a ray, must be from 0 to count.
inline constexpr double dual_feasibility = 1e-9;
/// How far a point that an algorithm accepts may break a row, relative to the largest product with a
/// value that is not whole. Clp works to the same, in the primal and in the dual.
inline constexpr double feasibility = 1e-8;
/// A row or bound this near to an LP's point is active. It is above `feasibility`, so it holds for every engine.
inline constexpr double active = 1e-7;
/// A proof of infeasibility must hold by this share of its terms, which is more than their noise.
inline constexpr double farkas = 1e-10;
/// Verification allows this, relatively, in rows, bounds and second-stage optimality.
inline constexpr double verification = 1e-6;

// Optimality.

/// Two objective values this close, relatively, count as equal.
inline constexpr double objective = 1e-9;
/// Row and column generation end at this relative gain. It is below `objective`, so that their bounds can prune.
inline constexpr double convergence = 1e-10;
/// A gap up to this is closed entirely: the last digits cost little, and the result reads better with them.
inline constexpr double negligible_gap = 1e-6;

// What people are shown.

/// A smaller value or gap is shown as none.
inline constexpr double shown_zero = 1e-9;

// Margins, by which a derived bound or cut is weakened so that errors cannot make it cut off a point.

/// For what is read off one LP's optimum.
inline constexpr double safety_margin = 1e-7;
/// For what is derived from such values in turn, or must clear `safety_margin` to make progress.
inline constexpr double wide_margin = 1e-6;
/// For a bound that only has to be finite, and should never be active.
inline constexpr double loose_margin = 1e-3;

// The violation that makes a cut worth adding, relatively. It grows with what the cut costs.

/// For a cut that is at hand in a pool, or only tightens a bound.
inline constexpr double cheap_cut_violation = 1e-5;
/// For a new row.
inline constexpr double cut_violation = 1e-4;
/// For a cut that is weak, or takes a search to find.
inline constexpr double deep_cut_violation = 1e-3;

// Pivots, in the small factorisations that algorithms keep for themselves.

/// The least pivot.
inline constexpr double pivot = 1e-10;
/// The squared length below which a normal depends on the others.
inline constexpr double dependence = 1e-18;
/// The share by which a degenerate point is moved, so that no two ratios tie.
inline constexpr double perturbation = 1e-9;

// Magnitudes, beyond which the tolerances above lose their meaning.

/// The dynamism, or ratio of greatest to least coefficient, of a row that is inherited from rounds of other cuts or
/// from bounds that LPs found.
inline constexpr double max_derived_dynamism = 1e5;
/// The dynamism of any other cut. A steeper one does an LP's arithmetic more harm than its bound good.
inline constexpr double max_dynamism = 1e6;
/// Reduced costs bound a column only within so many steps, where `integrality` still covers the quotient's error.
inline constexpr double max_fixing_steps = 1e7;
/// A larger product counts as infinite in propagation, so that adding and later subtracting it loses no digits.
inline constexpr double max_activity = 1e8;
/// An LP cannot be trusted with a greater coefficient, or with a greater value in its solution.
inline constexpr double max_lp_number = 1e9;
/// Sums of whole numbers up to this are exact, with room for many terms.
inline constexpr double max_summand = 1e12;
/// Every whole number up to this is a double, and has at most 15 digits.
inline constexpr double max_exact_integer = 1e15;
/// A coefficient is looked at as a fraction up to this denominator; beyond it, chance would find one.
inline constexpr double max_denominator = 1e6;

// Clp leaves values off their bounds by multiples of 1e-12, which a large cost would turn into a visible amount.

/// A value this near to a bound is put on it.
inline constexpr double clp_residue = 2e-12;
/// The same, for a column with a large cost.
inline constexpr double costly_clp_residue = 2e-10;
/// A cost is large from here on.
inline constexpr double large_cost = 1e3;

// From doubles to rational numbers.

/// A fraction counts as meant where a random number is so unlikely to lie as near to one with its denominator.
inline constexpr double chance_fraction = 1e-4;
/// No row is widened by more than the `representation` error of this.
inline constexpr double max_widened_size = 1e7;
/// An equality's rounded coefficients are allowed for up to this value of their variables.
inline constexpr double max_widened_value = 1e4;

/// The absolute form of a relative tolerance near a value. It stays finite, so that it can be added to infinity.
[[nodiscard]] inline double near(double value, double relative) {
  return std::isfinite(value) ? relative * std::max(1.0, std::abs(value)) : 0;
}

/// A sum, or 0 where it is only what rounding leaves of terms of this size. As a coefficient, such a remnant would
/// mislead an LP's scaling.
[[nodiscard]] inline double net(double sum, double size) { return std::abs(sum) <= cancellation * size ? 0 : sum; }

/// For results: a number that is all but a short decimal becomes that decimal.
[[nodiscard]] inline double without_noise(double value) {
  constexpr double six_places = 1e6;
  const double decimal = std::rint(value * six_places) / six_places;
  return std::abs(value - decimal) <= lp_noise * std::max(least_scale, std::abs(value)) ? decimal + 0.0 : value;
}

}  // namespace mlv::tolerance
