#include "runtime/analysis/statistics.hpp"

#include <cmath>
#include <numbers>
#include <set>

#include <doctest/doctest.h>

#include "runtime/analysis/sampler.hpp"

namespace mlv {
namespace {

TEST_CASE("Student's t agrees with its closed forms and with the tables") {
  CHECK(student_t(1) == doctest::Approx(std::tan(0.475 * std::numbers::pi)).epsilon(1e-12));
  CHECK(student_t(2) == doctest::Approx(0.95 * std::sqrt(2 / (1 - 0.95 * 0.95))).epsilon(1e-12));
  const std::pair<long, double> table[] = {{3, 3.182},  {4, 2.776},   {9, 2.262},
                                           {30, 2.042}, {120, 1.980}, {100'000'000, 1.960}};
  for (const auto& row : table) CHECK(std::abs(student_t(row.first) - row.second) < 5e-4);
}

TEST_CASE("Student's t falls smoothly where the sum gives way to the expansion") {
  for (long degrees = 995; degrees < 1005; ++degrees) {
    const double step = student_t(degrees) - student_t(degrees + 1);
    CHECK(step / (student_t(degrees - 1) - student_t(degrees)) == doctest::Approx(0.998).epsilon(0.002));
  }
}

TEST_CASE("moments merge, and lose no digits to a large mean") {
  Moments left;
  Moments right;
  CHECK(!left.estimate().mean);
  left.add(1e9 + 1);
  CHECK(left.estimate().mean == 1e9 + 1);
  CHECK(!left.estimate().half_width);
  left.add(1e9 + 2);
  for (const double value : {3, 4, 5}) right.add(1e9 + value);
  left.add(Moments());
  left.add(right);
  const Estimate estimate = left.estimate();
  CHECK(estimate.size == 5);
  CHECK(estimate.mean == 1e9 + 3);
  CHECK(*estimate.half_width == doctest::Approx(student_t(4) * std::sqrt(2.5 / 5)));
}

TEST_CASE("no two samples share a seed, also across neighbouring seeds") {
  std::set<std::uint64_t> seeds;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CHECK(derived_seed(seed, SampleUse::replication, 0) == seed);
    for (int index = 0; index < 100; ++index) {
      seeds.insert(derived_seed(seed, SampleUse::replication, index));
      seeds.insert(derived_seed(seed, SampleUse::fresh_batch, index));
    }
  }
  CHECK(seeds.size() == 30 * 200);
}

}  // namespace
}  // namespace mlv
