#include "runtime/engine/clean_cut.hpp"

#include <doctest/doctest.h>

namespace mlv {
namespace {

/// A cut on two columns, cleaned where both have these bounds.
Constraint cleaned_within(Interval bounds, Constraint cut, double scale = 0) {
  clean_cut(cut, scale, [&](int) { return bounds; });
  return cut;
}

TEST_CASE("a cleaned cut gives way by the most that a dropped term could add") {
  const std::vector<Term> kept{{0, 1}};
  const Constraint rising = cleaned_within({-2, 8}, {{{0, 1}, {1, 1e-14}}, 0, 0});
  CHECK(rising.terms == kept);
  CHECK(rising.lower == -8 * 1e-14);
  CHECK(rising.upper == 2 * 1e-14);
  const Constraint falling = cleaned_within({-2, 8}, {{{0, 1}, {1, -1e-14}}, 0, infinity});
  CHECK(falling.terms == kept);
  CHECK(falling.lower == -2 * 1e-14);
  CHECK(falling.upper == infinity);
}

TEST_CASE("cleaning keeps a small term that adds up over a wide column") {
  const Constraint cut{{{0, 1}, {1, 1e-14}}, 1, infinity};
  CHECK(cleaned_within({0, 1e12}, cut).terms == cut.terms);
  CHECK(cleaned_within({0, 1e12}, cut).lower == 1);
}

TEST_CASE("cleaning takes a small term of an open column for a rounding error") {
  const Constraint cut = cleaned_within({0, infinity}, {{{0, 1}, {1, 1e-14}}, 1, infinity});
  CHECK(cut.terms.size() == 1);
  CHECK(cut.lower == 1);
}

TEST_CASE("cleaning judges terms by the numbers that they came from") {
  const Constraint cut{{{0, 1e-15}, {1, 1e-14}}, 1, infinity};
  CHECK(cleaned_within({0, 1}, cut).terms.size() == 2);
  CHECK(cleaned_within({0, 1}, cut, 1).terms.empty());
}

}  // namespace
}  // namespace mlv
