#include "compiler/problem/sampling.hpp"

#include <array>
#include <cmath>

#include <doctest/doctest.h>

namespace mlv {
namespace {

TEST_CASE("a seed's numbers never change") {
  // From a separate implementation of SplitMix64 and the polar method, with the C library's log and exp.
  RandomStream stream(42, 3);
  CHECK(stream.uniform() == 0.1347801861849437);
  CHECK(stream.normal(0, 1) == doctest::Approx(0.9700752561137105).epsilon(1e-14));
  CHECK(stream.lognormal(0, 1) == doctest::Approx(2.594469022779216).epsilon(1e-14));
}

TEST_CASE("Poisson draws follow the mass function") {
  constexpr int draws = 200'000;
  for (const double mean : {3.0, 15.0}) {
    std::array<int, 100> counts{};
    for (int k = 0; k < draws; ++k) ++counts.at(static_cast<std::size_t>(RandomStream(5, k).poisson(mean)));
    double mass = std::exp(-mean);
    for (int value = 0; value < 30; ++value) {
      CHECK(std::abs(counts[value] - draws * mass) < 1 + 4.5 * std::sqrt(draws * mass));
      mass *= mean / (value + 1);
    }
  }
}

TEST_CASE("the probabilities of a combination multiply") {
  const std::vector<Factor> factors{Factor({1, 3}), Factor({0.5, 0.25, 0.25})};
  std::array<int, 2> outcomes{};
  CHECK(combination(factors, 5, outcomes) == 0.75 * 0.25);
  CHECK(outcomes == std::array{1, 2});
}

}  // namespace
}  // namespace mlv
