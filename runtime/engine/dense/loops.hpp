#pragma once

#include <cstdint>

#include "runtime/engine/dense/kernel_tolerances.hpp"

namespace mlv {

/// A dense vector with a factor.
struct Weighted {
  const double* numbers = nullptr;
  double weight = 0;
};

/// The dual steepest-edge update of one weight, from its variable's share of the pivot's column, its row's product with
/// the leaving one, and the weight of that.
[[nodiscard]] inline double updated_weight(double weight, double ratio, double overlap, double leaving) {
  const double updated = weight + ratio * (ratio * leaving - 2 * overlap);
  const double least = kernel_tolerance::least_weight_share * weight;
  return updated > least ? updated : least;
}

/// The kernel's inner loops, compiled once for each instruction set. Each call does a whole matrix's work, so that
/// choosing the set at run time costs nothing that shows.
struct Loops {
  /// out += the weighted sum of `count` vectors.
  void (*combine)(double* out, int length, const Weighted* vectors, int count);
  /// Row p of a square matrix += factors[p] * vector, where the factor is not 0.
  void (*add_outer_product)(double* matrix, int stride, int side, const double* factors, const double* vector);
  /// out = matrix * vector, for a square matrix.
  void (*multiply)(double* out, const double* matrix, int stride, int side, const double* vector);
  /// Lists each index at which sign * first * second exceeds the threshold, and returns their number.
  int (*select)(int* out, int length, const double* first, const double* second, double sign, double threshold);
  /// Lists the indexes of the numbers that are not 0, and returns how many there are.
  int (*nonzeros)(int* out, int length, const double* numbers);
  /// Lists the indexes at which a value lies outside its bounds, and returns how many there are.
  int (*outside)(int* out, int length, const double* values, const double* lower, const double* upper);
  int (*count_bits)(const std::uint64_t* words, int count);
  /// `updated_weight` for each, with the ratio column * scale.
  void (*update_weights)(double* weights, int length, const double* column, const double* overlap, double scale,
                         double leaving);
};

[[nodiscard]] const Loops& portable_loops();
/// The AVX2 loops where the build and the processor have them, else the portable ones.
[[nodiscard]] const Loops& widest_loops();

}  // namespace mlv
