#pragma once

/// The tolerances of the dense kernel and its searches. The simplex method's are in natural units (units.hpp).
namespace mlv::kernel_tolerance {

// Feasibility.

/// How far a basic variable may pass a bound.
inline constexpr double primal = 1e-9;
/// How far a reduced cost may have the wrong sign.
inline constexpr double dual = 1e-9;
/// A row proves infeasibility where it misses its bound by this, which is clear of `primal`.
inline constexpr double clear_infeasibility = 1e-8;
/// A ray proves unboundedness where the cost falls by this, which is clear of `dual`.
inline constexpr double clear_descent = 1e-7;
/// A unit widens a tolerance up to this, so that points still meet the rows as the user wrote them.
inline constexpr double max_unit = 10;

// Pivots.

/// An entry of the inverse, or of a product with it, that is this small is 0.
inline constexpr double zero = 1e-14;
/// The least pivot that keeps a column in a basis that is inverted afresh.
inline constexpr double singularity = 1e-10;
/// The least pivot of a ratio test.
inline constexpr double pivot = 1e-9;
/// A smaller pivot is taken only from a fresh inverse.
inline constexpr double doubtful_pivot = 1e-7;
/// A smaller pivot is avoided where bound flips leave a choice, and brings the next check of the residuals forward.
inline constexpr double small_pivot = 1e-4;
/// A pivot of this size is as good as any larger one.
inline constexpr double good_pivot = 1e-2;
/// A longer step loses digits, and brings the next check of the residuals forward.
inline constexpr double long_step = 1e4;
/// How far a pivot's values in its row and in its column may differ, relatively, before the inverse is renewed.
inline constexpr double drift = 1e-8;
/// The same for a fresh inverse, which renewing would not improve.
inline constexpr double fresh_drift = 1e-5;

// Cost shifts and pricing.

/// The size of the random shifts that break ties in a stall: well above `dual`, and little for the primal to undo.
inline constexpr double perturbation = 1e-6;
/// The size of a shifted reduced cost that had the wrong sign, so that it does not start out degenerate.
inline constexpr double cost_shift = 1e-2;
/// An update leaves a steepest-edge weight at least this share, since cancellation must not make it vanish.
inline constexpr double least_weight_share = 1e-4;
/// Devex weights start afresh beyond this, where they no longer resemble the edges' lengths.
inline constexpr double max_devex_weight = 1e8;

// Scaling.

/// Entries below this share of the greatest do not drag a unit down.
inline constexpr double stray_entry = 1e-8;
/// Where a row's scaled entries lie further apart, a slope may look like noise and be none.
inline constexpr double max_spread = 2e6;

// Implicit enumeration, which adds up shares of each row's room in floats.

/// What each addition may lose.
inline constexpr float float_rounding = 1e-7F;
/// Keeps the share of a row without room within the range of a float.
inline constexpr double least_room = 1e-30;

}  // namespace mlv::kernel_tolerance
