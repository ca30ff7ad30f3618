#include "compiler/problem/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "compiler/problem/data_tolerances.hpp"

namespace mlv {
namespace {

constexpr std::uint64_t golden_step = 0x9E3779B97F4A7C15;

std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

// The C libraries' log and exp differ in their last bit, so these two series stand in for them.

double portable_log(double x) {
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int odd = 23; odd >= 1; odd -= 2) series = series * ratio * ratio + 1.0 / odd;
  return exponent * std::numbers::ln2 + 2 * ratio * series;
}

double portable_exp(double x) {
  x = std::clamp(x, -800.0, 800.0);
  const double exponent = std::round(x / std::numbers::ln2);
  const double rest = x - exponent * std::numbers::ln2;
  double series = 1;
  for (int order = 14; order >= 1; --order) series = 1 + series * rest / order;
  return std::ldexp(series, static_cast<int>(exponent));
}

/// Stirling's series, after shifting the argument to where it is accurate.
double log_factorial(double count) {
  double n = count + 1;
  double shift = 1;
  while (n < 16) shift *= n++;
  const double tail = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * n * n)) / (n * n)) / n;
  return (n - 0.5) * portable_log(n) - n + portable_log(2 * std::numbers::pi) / 2 + tail - portable_log(shift);
}

/// Transformed rejection (Hörmann's PTRS), valid for a mean of at least 10.
double large_poisson(RandomStream& stream, double mean) {
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const double a = -0.059 + 0.02483 * b;
  const double scale = 1.1239 + 1.1328 / (b - 3.4);
  const double squeeze = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const double u = stream.uniform() - 0.5;
    const double v = stream.uniform();
    const double margin = 0.5 - std::abs(u);
    const double count = std::floor((2 * a / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= squeeze) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const double height = portable_log(v * scale / (a / (margin * margin) + b));
    if (height <= count * portable_log(mean) - mean - log_factorial(count)) return count;
  }
}

}  // namespace

RandomStream::RandomStream(std::uint64_t seed, std::uint64_t scenario)
    : state_(mix(mix(seed + golden_step) + golden_step * (scenario + 1))) {}

std::uint64_t RandomStream::next() { return mix(state_ += golden_step); }

double RandomStream::uniform() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }

double RandomStream::uniform(double low, double high) { return low + (high - low) * uniform(); }

std::int64_t RandomStream::integer_uniform(std::int64_t low, std::int64_t high) {
  const auto count = static_cast<std::uint64_t>(high - low) + 1;
  const std::uint64_t biased = (0 - count) % count;
  std::uint64_t bits = next();
  while (bits < biased) bits = next();
  return low + static_cast<std::int64_t>(bits % count);
}

/// Marsaglia's polar method.
double RandomStream::normal(double mean, double deviation) {
  for (;;) {
    const double u = uniform(-1, 1);
    const double v = uniform(-1, 1);
    const double square = u * u + v * v;
    if (square < 1) return mean + deviation * u * std::sqrt(-2 * portable_log(square) / square);
  }
}

double RandomStream::lognormal(double log_mean, double log_deviation) {
  return portable_exp(normal(log_mean, log_deviation));
}

double RandomStream::poisson(double mean) {
  if (mean >= 10) return large_poisson(*this, mean);
  const double threshold = portable_exp(-mean);
  double count = 0;
  double product = uniform();
  while (product > threshold) {
    product *= uniform();
    ++count;
  }
  return count;
}

Factor::Factor(std::vector<double> weights) : probabilities_(std::move(weights)), cumulative_(probabilities_.size()) {
  std::partial_sum(probabilities_.begin(), probabilities_.end(), cumulative_.begin());
  // Where the sum misses 1 by rounding alone, the user's own numbers are the better ones.
  const double total = cumulative_.back();
  if (std::abs(total - 1) < data_tolerance::summation) return;
  for (double& probability : probabilities_) probability /= total;
}

int Factor::draw(RandomStream& stream) const {
  const double point = stream.uniform() * cumulative_.back();
  return static_cast<int>(std::ranges::lower_bound(cumulative_, point) - cumulative_.begin());
}

double combination(std::span<const Factor> factors, int number, std::span<int> outcomes) {
  double probability = 1;
  for (std::size_t k = factors.size(); k-- > 0;) {
    outcomes[k] = number % factors[k].size();
    number /= factors[k].size();
    probability *= factors[k].probability(outcomes[k]);
  }
  return probability;
}

}  // namespace mlv
