#include "runtime/exact/rational.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "runtime/engine/tolerances.hpp"

namespace mlv::exact {
namespace {

constexpr int max_typed_digits = 15;

/// By continued fractions.
std::optional<Rational> simple_fraction(double value) {
  const long double size = std::abs(value);
  const long double allowed = tolerance::representation * size;
  std::array<long double, 2> numerators{0, 1};
  std::array<long double, 2> denominators{1, 0};
  for (long double rest = size;;) {
    const long double whole = std::floor(rest);
    numerators = {numerators[1], whole * numerators[1] + numerators[0]};
    denominators = {denominators[1], whole * denominators[1] + denominators[0]};
    if (denominators[1] * denominators[1] * allowed > tolerance::chance_fraction ||
        denominators[1] > tolerance::max_exact_integer)
      return std::nullopt;
    if (std::abs(numerators[1] / denominators[1] - size) <= allowed) {
      const auto numerator = static_cast<long>(numerators[1]);
      return Rational(value < 0 ? -numerator : numerator, static_cast<long>(denominators[1]));
    }
    rest = 1 / (rest - whole);
  }
}

/// digits * 10^exponent
struct Decimal {
  explicit Decimal(double value) {
    std::array<char, 32> text{};
    const char* const end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
    const char* next = text.begin();
    for (; *next != 'e'; ++next) {
      if (*next < '0' || *next > '9') continue;
      digits = 10 * digits + (value < 0 ? '0' - *next : *next - '0');
      ++count;
    }
    exponent = std::stoi(std::string(next + 1, end)) - (count - 1);
  }

  long digits = 0;
  int count = 0;
  int exponent = 0;
};

bool is_small_integer(double value) {
  return value == std::rint(value) && std::abs(value) < tolerance::max_exact_integer;
}

}  // namespace

Rational rational_of(double value) {
  if (is_small_integer(value)) return static_cast<long>(value);
  if (std::optional<Rational> fraction = simple_fraction(value)) return *fraction;
  const Decimal decimal(value);
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(decimal.exponent));
  return decimal.exponent > 0 ? Rational(Rational(decimal.digits) * power) : Rational(Rational(decimal.digits) / power);
}

bool is_plain(double value) {
  return !std::isfinite(value) || is_small_integer(value) || simple_fraction(value) ||
         Decimal(value).count <= max_typed_digits;
}

double to_double(const Rational& value) {
  const double truncated = value.get_d();
  if (!std::isfinite(truncated) || (is_whole(value) && is_small_integer(truncated))) return truncated;
  return truncated + Rational(value - Rational(truncated)).get_d();
}

std::vector<Rational> rationals_of(std::span<const double> values) {
  std::vector<Rational> rationals(values.size());
  std::ranges::transform(values, rationals.begin(), rational_of);
  return rationals;
}

std::vector<double> to_doubles(std::span<const Rational> values) {
  std::vector<double> doubles(values.size());
  std::ranges::transform(values, doubles.begin(), to_double);
  return doubles;
}

Rational floor_of(const Rational& value) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return whole;
}

Bounds Bounds::of(double low, double high) {
  constexpr double endless = std::numeric_limits<double>::infinity();
  if (low == endless || high == -endless) return {1, 0};
  Bounds bounds;
  if (low > -endless) bounds.lower = rational_of(low);
  if (high < endless) bounds.upper = rational_of(high);
  return bounds;
}

bool Bounds::intersect(const Bounds& other) {
  const bool rises = other.lower && (!lower || *other.lower > *lower);
  const bool falls = other.upper && (!upper || *other.upper < *upper);
  if (rises) lower = other.lower;
  if (falls) upper = other.upper;
  return rises || falls;
}

void Bounds::include(const Rational& value) {
  if (is_above(value)) lower = value;
  if (is_below(value)) upper = value;
}

}  // namespace mlv::exact
