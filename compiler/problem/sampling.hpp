#pragma once

#include <cstdint>
#include <span>
#include <vector>

/// Scenarios from independent sources of randomness: all their combinations, or a sample. Draws use only integer
/// arithmetic and correctly rounded operations, so a seed gives the same sample on every platform.
namespace mlv {

inline constexpr int max_enumerated_scenarios = 100'000;

/// The random numbers of one sampled scenario. They depend on the seed and on the scenario's number alone, so a longer
/// sample extends a shorter one, and scenarios can be drawn in any order. SplitMix64 (Steele, Lea and Flood).
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, std::uint64_t scenario);

  [[nodiscard]] double uniform();  ///< Strictly between 0 and 1.
  [[nodiscard]] double uniform(double low, double high);
  [[nodiscard]] std::int64_t integer_uniform(std::int64_t low, std::int64_t high);  ///< Both ends included.
  [[nodiscard]] double normal(double mean, double deviation);
  [[nodiscard]] double lognormal(double log_mean, double log_deviation);
  [[nodiscard]] double poisson(double mean);  ///< For a mean from 0 to max_poisson_mean.

  static constexpr double max_poisson_mean = 1e9;

 private:
  std::uint64_t next();

  std::uint64_t state_;
};

/// A source of randomness with finitely many outcomes, numbered from 0.
class Factor {
 public:
  /// The weights are at least 0 and have a positive sum, by which they are divided.
  explicit Factor(std::vector<double> weights);

  [[nodiscard]] int size() const { return static_cast<int>(probabilities_.size()); }
  [[nodiscard]] double probability(int outcome) const { return probabilities_[outcome]; }
  [[nodiscard]] int draw(RandomStream& stream) const;

 private:
  std::vector<double> probabilities_;
  std::vector<double> cumulative_;
};

/// Writes each factor's outcome in the combination of that number, and returns its probability.
/// The last factor changes fastest.
double combination(std::span<const Factor> factors, int number, std::span<int> outcomes);

}  // namespace mlv
