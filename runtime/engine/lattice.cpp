#include "runtime/engine/lattice.hpp"

#include <cmath>
#include <cstdint>
#include <numeric>

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

bool is_whole(double value) { return std::abs(value - std::round(value)) <= tolerance::rounding * std::abs(value); }

/// The least q that makes q * value whole, by continued fractions; 0 where there is none in reach.
double denominator_of(double value) {
  double rest = std::abs(value);
  double before = 0;
  double denominator = 1;
  while (denominator <= tolerance::max_denominator) {
    if (is_whole(value * denominator)) return denominator;
    rest = 1 / (rest - std::floor(rest));
    const double next = std::floor(rest) * denominator + before;
    before = denominator;
    denominator = next;
  }
  return 0;
}

}  // namespace

double common_step(std::span<const Term> terms) {
  double scale = 1;
  for (const Term& term : terms) {
    if (is_whole(term.coefficient * scale)) continue;
    scale *= denominator_of(term.coefficient * scale);
    if (scale == 0 || scale > tolerance::max_denominator) return 0;
  }
  std::int64_t divisor = 0;
  for (const Term& term : terms) {
    const double multiple = std::abs(term.coefficient) * scale;
    if (multiple > tolerance::max_summand) return 0;
    if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::int64_t>(std::llround(multiple)));
  }
  return static_cast<double>(divisor) / scale;
}

double value_step(std::span<const Term> terms, std::span<const char> integer) {
  for (const Term& term : terms) {
    if (term.coefficient != 0 && integer[term.column] == 0) return 0;
  }
  return common_step(terms);
}

Interval on_lattice(Interval bounds, double step) {
  const Interval multiples = rounded_inwards({bounds.lower / step, bounds.upper / step});
  return {multiples.lower * step, multiples.upper * step};
}

double cutoff_below(double incumbent, double step) {
  const double noise = tolerance::near(incumbent, tolerance::objective);
  return incumbent - std::max(noise, (1 - tolerance::lattice_share) * step - 10 * noise);
}

}  // namespace mlv
