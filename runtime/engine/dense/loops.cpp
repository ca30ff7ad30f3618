#include "runtime/engine/dense/loops.hpp"

#include <array>
#include <bit>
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
  for (int i = 0; i < length; ++i) weights[i] = updated_weight(weights[i], column[i] * scale, overlap[i], leaving);
}

[[gnu::always_inline]] inline int count_bits(const std::uint64_t* words, int count) {
  int bits = 0;
  for (int k = 0; k < count; ++k) bits += std::popcount(words[k]);
  return bits;
}

/// Appends the indexes from `from` on that pass a test to the `count` that are listed.
template <typename Test>
[[gnu::always_inline]] inline int list(int* out, int count, int from, int length, Test passes) {
  for (int i = from; i < length; ++i) {
    out[count] = i;
    count += passes(i);
  }
  return count;
}

int select_each(int* out, int length, const double* first, const double* second, double sign, double threshold) {
  return list(out, 0, 0, length, [&](int i) { return sign * first[i] * second[i] > threshold; });
}

int nonzeros_each(int* out, int length, const double* numbers) {
  return list(out, 0, 0, length, [&](int i) { return numbers[i] != 0; });
}

int outside_each(int* out, int length, const double* values, const double* lower, const double* upper) {
  return list(out, 0, 0, length, [&](int i) { return values[i] < lower[i] || values[i] > upper[i]; });
}

template <auto body, typename... Arguments>
auto portable(Arguments... arguments) -> decltype(body(arguments...)) {
  return body(arguments...);
}

#ifdef MLV_AVX2
template <auto body, typename... Arguments>
[[gnu::target("avx2,fma,popcnt")]] auto wide(Arguments... arguments) -> decltype(body(arguments...)) {
  return body(arguments...);
}

/// For each set of four lanes, those lanes packed to the front.
constexpr auto packed_lanes = [] {
  std::array<std::array<int, 4>, 16> table{};
  for (int lanes = 0; lanes < 16; ++lanes) {
    for (int lane = 0, next = 0; lane < 4; ++lane) {
      if ((lanes >> lane & 1) != 0) table[lanes][next++] = lane;
    }
  }
  return table;
}();

/// Appends `first` plus each lane that is set. It writes four entries, which is safe as count <= first.
[[gnu::target("avx2,fma,popcnt"), gnu::always_inline]] inline int append(int* out, int count, int first, __m256d hits) {
  using Indexes [[gnu::vector_size(16)]] = int;
  const auto lanes = static_cast<unsigned>(_mm256_movemask_pd(hits));
  Indexes indexes;
  std::memcpy(&indexes, packed_lanes[lanes].data(), sizeof indexes);
  indexes += first;
  std::memcpy(out + count, &indexes, sizeof indexes);
  return count + __builtin_popcount(lanes);
}

[[gnu::target("avx2,fma,popcnt")]] int select_by_four(int* out, int length, const double* first, const double* second,
                                                      double sign, double threshold) {
  int count = 0;
  for (int i = 0; i + 4 <= length; i += 4) {
    const __m256d products = _mm256_loadu_pd(first + i) * _mm256_loadu_pd(second + i) * sign;
    count = append(out, count, i, _mm256_cmp_pd(products, _mm256_set1_pd(threshold), _CMP_GT_OQ));
  }
  return list(out, count, length & ~3, length, [&](int i) { return sign * first[i] * second[i] > threshold; });
}

[[gnu::target("avx2,fma,popcnt")]] int nonzeros_by_four(int* out, int length, const double* numbers) {
  int count = 0;
  for (int i = 0; i + 4 <= length; i += 4)
    count = append(out, count, i, _mm256_cmp_pd(_mm256_loadu_pd(numbers + i), _mm256_setzero_pd(), _CMP_NEQ_UQ));
  return list(out, count, length & ~3, length, [&](int i) { return numbers[i] != 0; });
}

[[gnu::target("avx2,fma,popcnt")]] int outside_by_four(int* out, int length, const double* values, const double* lower,
                                                       const double* upper) {
  int count = 0;
  for (int i = 0; i + 4 <= length; i += 4) {
    const __m256d value = _mm256_loadu_pd(values + i);
    count = append(out, count, i,
                   _mm256_or_pd(_mm256_cmp_pd(value, _mm256_loadu_pd(lower + i), _CMP_LT_OQ),
                                _mm256_cmp_pd(value, _mm256_loadu_pd(upper + i), _CMP_GT_OQ)));
  }
  return list(out, count, length & ~3, length, [&](int i) { return values[i] < lower[i] || values[i] > upper[i]; });
}
#endif

}  // namespace

const Loops& portable_loops() {
  static constexpr Loops loops{
      portable<combine>, portable<add_outer_product>, portable<multiply>,      select_each, nonzeros_each,
      outside_each,      portable<count_bits>,        portable<update_weights>};
  return loops;
}

const Loops& widest_loops() {
#ifdef MLV_AVX2
  static constexpr Loops loops{wide<combine>,    wide<add_outer_product>, wide<multiply>,   select_by_four,
                               nonzeros_by_four, outside_by_four,         wide<count_bits>, wide<update_weights>};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return loops;
#endif
  return portable_loops();
}

}  // namespace mlv
