#include "runtime/engine/dense/loops.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#if defined(__x86_64__) && !defined(MLV_PORTABLE)
#define MLV_AVX2
#include <immintrin.h>
#endif

namespace mlv {
namespace {

// The bodies are plain loops that the compiler vectorises for whichever function they are inlined into.

[[gnu::always_inline]] inline void add_scaled(double* __restrict out, int length, const double* __restrict numbers,
                                              double weight) {
  for (int i = 0; i < length; ++i) out[i] += weight * numbers[i];
}

[[gnu::always_inline]] inline void combine(double* __restrict out, int length, const Weighted* vectors, int count) {
  for (; count >= 4; count -= 4, vectors += 4) {
    const Weighted a = vectors[0], b = vectors[1], c = vectors[2], d = vectors[3];
    for (int i = 0; i < length; ++i) {
      out[i] +=
          (a.weight * a.numbers[i] + b.weight * b.numbers[i]) + (c.weight * c.numbers[i] + d.weight * d.numbers[i]);
    }
  }
  for (int k = 0; k < count; ++k) add_scaled(out, length, vectors[k].numbers, vectors[k].weight);
}

[[gnu::always_inline]] inline void add_outer_product(double* matrix, int stride, int side, const double* factors,
                                                     const double* vector) {
  for (int p = 0; p < side; ++p, matrix += stride) {
    if (factors[p] != 0) add_scaled(matrix, side, vector, factors[p]);
  }
}

[[gnu::always_inline]] inline void multiply(double* out, const double* matrix, int stride, int side,
                                            const double* vector) {
  using Lanes [[gnu::vector_size(32)]] = double;
  for (int p = 0; p < side; ++p, matrix += stride) {
    Lanes sums{};
    int q = 0;
    for (; q + 4 <= side; q += 4) {
      Lanes entries;
      Lanes factors;
      std::memcpy(&entries, matrix + q, sizeof entries);
      std::memcpy(&factors, vector + q, sizeof factors);
      sums += entries * factors;
    }
    double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (; q < side; ++q) sum += matrix[q] * vector[q];
    out[p] = sum;
  }
}

[[gnu::always_inline]] inline void update_weights(double* __restrict weights, int length, const double* column,
                                                  const double* overlap, double scale, double leaving) {
  for (int i = 0; i < length; ++i) {
    const double ratio = column[i] * scale;
    const double updated = weights[i] + ratio * (ratio * leaving - 2 * overlap[i]);
    const double least = 1e-4 * weights[i];  // Cancellation must not make a weight vanish.
    weights[i] = updated > least ? updated : least;
  }
}

int select_each(int* out, int length, const double* first, const double* second, double sign, double threshold) {
  int count = 0;
  for (int i = 0; i < length; ++i) {
    out[count] = i;
    count += sign * first[i] * second[i] > threshold;
  }
  return count;
}

template <auto body, typename... Arguments>
void portable(Arguments... arguments) {
  body(arguments...);
}

#ifdef MLV_AVX2
template <auto body, typename... Arguments>
[[gnu::target("avx2,fma")]] void wide(Arguments... arguments) {
  body(arguments...);
}

[[gnu::target("avx2,fma")]] int select_by_four(int* out, int length, const double* first, const double* second,
                                               double sign, double threshold) {
  int count = 0;
  int i = 0;
  for (; i + 4 <= length; i += 4) {
    const __m256d products = _mm256_loadu_pd(first + i) * _mm256_loadu_pd(second + i) * sign;
    const int hits = _mm256_movemask_pd(_mm256_cmp_pd(products, _mm256_set1_pd(threshold), _CMP_GT_OQ));
    for (int lane = 0; lane < 4; ++lane) {
      out[count] = i + lane;
      count += (hits >> lane) & 1;
    }
  }
  for (; i < length; ++i) {
    out[count] = i;
    count += sign * first[i] * second[i] > threshold;
  }
  return count;
}
#endif

}  // namespace

const Loops& portable_loops() {
  static constexpr Loops loops{portable<combine>, portable<add_outer_product>, portable<multiply>, select_each,
                               portable<update_weights>};
  return loops;
}

const Loops& widest_loops() {
#ifdef MLV_AVX2
  static constexpr Loops loops{wide<combine>, wide<add_outer_product>, wide<multiply>, select_by_four,
                               wide<update_weights>};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return loops;
#endif
  return portable_loops();
}

}  // namespace mlv
