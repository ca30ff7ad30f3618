#include "runtime/second_stage/dual_tree.hpp"

#include <doctest/doctest.h>

#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// A random second stage, its tree, and first decisions at which to refine and to read it.
struct Specimen {
  Specimen(const Trial& trial, int followers, bool is_mixed)
      : draw(trial.seed),
        problem(drawn(followers, is_mixed)),
        stage(second_stage_of(problem, {})),
        tree(stage.program, trial.stop()),
        places(first_decisions(draw, problem, 4)) {}

  Problem drawn(int followers, bool is_mixed) {
    const Problem game = random_game(draw, {.followers = followers, .unit = draw.one_of({1.0, 0.25})});
    return is_mixed ? with_two_continuous_columns(game) : game;
  }

  [[nodiscard]] int size() const { return static_cast<int>(tree.branches().size()); }

  [[nodiscard]] double dual_function(const Values& first_stage) const {
    const std::vector<Interval> rows = stage.right_hand_side(first_stage);
    double least = infinity;
    for (int branch = 0; branch < size(); ++branch) {
      if (tree.branches()[branch].first_child < 0) least = std::min(least, tree.cover(rows, branch).value);
    }
    return least;
  }

  /// The problem under the bounds on the path to a branch.
  [[nodiscard]] Problem within(int branch) const {
    Problem part = problem;
    for (; branch > 0; branch = tree.branches()[branch].parent) {
      const DualTree::Branch& step = tree.branches()[branch];
      Variable& variable = part.variables[problem.first_stage_size + step.column];
      variable.lower = std::max(variable.lower, step.bounds.lower);
      variable.upper = std::min(variable.upper, step.bounds.upper);
    }
    return part;
  }

  Draw draw;
  Problem problem;
  SecondStage stage;
  DualTree tree;
  std::vector<Values> places;
};

double whole_decisions(const Problem& problem) {
  double count = 1;
  for (const Variable& variable : std::span(problem.variables).subspan(problem.first_stage_size))
    count *= variable.integer ? std::max(0.0, variable.upper - variable.lower + 1) : 1;
  return count;
}

void check_refinement(const Specimen& specimen, int branch, const Values& place, const DualTree::Refinement& found) {
  const Problem part = specimen.within(branch);
  const double wanted = value_by_listing(part, place);
  REQUIRE(is_same(found.value, wanted));
  if (wanted < infinity) {
    REQUIRE(is_feasible(part, joined(place, found.decision)));
    CHECK(is_same(follower_cost(part, joined(place, found.decision)), wanted));
  }
  double covered = 0;
  for (const DualTree::Cover& cover : found.covers) {
    const Problem own = specimen.within(cover.branch);
    covered += whole_decisions(own);
    CHECK(cover.value >= wanted - rounding);
    CHECK(cover.value <= value_by_listing(own, place) + rounding);
    CHECK((cover.ray != nullptr) == (cover.value == infinity));
  }
  CHECK(covered == whole_decisions(part));
}

TEST_CASE("a dual function stays below the value function, only rises, and meets it wherever it was refined") {
  for (const bool is_mixed : {false, true}) {
    CAPTURE(is_mixed);
    int later_splits = 0;
    int strictly_below = 0;
    int foreseen_infeasible = 0;
    for (const Trial trial : trials(150)) {
      CAPTURE(trial);
      Specimen specimen(trial, 3, is_mixed);
      const Values wanted = values_by_listing(specimen.problem, specimen.places);
      Values before(wanted.size(), -infinity);
      for (std::size_t step = 0; step < std::min<std::size_t>(8, wanted.size()); ++step) {
        const int size = specimen.size();
        const Values& place = specimen.places[step];
        check_refinement(specimen, 0, place, specimen.tree.refine(specimen.stage.right_hand_side(place)));
        later_splits += size > 1 && specimen.size() > size;
        for (std::size_t other = 0; other < wanted.size(); ++other) {
          const double value = specimen.dual_function(specimen.places[other]);
          CHECK(value <= wanted[other] + rounding);
          CHECK(value >= before[other] - rounding);
          if (other <= step) CHECK(is_same(value, wanted[other]));
          strictly_below += value > -infinity && wanted[other] < infinity && value < wanted[other] - rounding;
          foreseen_infeasible += other > step && value == infinity && before[other] < infinity;
          before[other] = value;
        }
      }
    }
    CHECK(later_splits > 10);
    CHECK(strictly_below > 500);
    CHECK(foreseen_infeasible > 100);
  }
}

TEST_CASE("each piece holds within its branch, as a function of the right-hand side and of the first stage") {
  int bounds_below_root = 0;
  int rays_below_root = 0;
  for (const Trial trial : trials(150)) {
    CAPTURE(trial);
    Specimen specimen(trial, 3, trial.seed % 2 == 1);
    for (const Values& place : specimen.places) specimen.tree.refine(specimen.stage.right_hand_side(place));
    for (int branch = 0; branch < specimen.size(); ++branch) {
      const Values wanted = values_by_listing(specimen.within(branch), specimen.places);
      for (const DualPiece& piece : specimen.tree.branches()[branch].pieces) {
        (piece.is_ray ? rays_below_root : bounds_below_root) += branch > 0;
        const Affine affine = piece.in(specimen.stage);
        for (std::size_t index = 0; index < wanted.size(); ++index) {
          const double value = piece.at(specimen.stage.right_hand_side(specimen.places[index]));
          CHECK(is_same(affine.at(specimen.places[index]), value));
          if (wanted[index] < infinity) CHECK(value <= (piece.is_ray ? 0 : wanted[index]) + rounding);
        }
      }
    }
  }
  CHECK(bounds_below_root > 200);
  CHECK(rays_below_root > 100);
}

TEST_CASE("within a branch, a relaxation gives the LP's optimum and a refinement the integer one") {
  int gaps = 0;
  int empty_branches = 0;
  for (const Trial trial : trials(200)) {
    CAPTURE(trial);
    Specimen specimen(trial, 2, false);
    specimen.tree.refine(specimen.stage.right_hand_side(specimen.places.back()));
    for (const Values& place : specimen.places) {
      const std::vector<Interval> rows = specimen.stage.right_hand_side(place);
      const int branch = specimen.draw.between(0, specimen.size() - 1);
      const double relaxed = value_by_listing(with_two_continuous_columns(specimen.within(branch)), place);
      CHECK(is_same(specimen.tree.relax(rows, branch).value, relaxed));
      const DualTree::Refinement found = specimen.tree.refine(rows, branch);
      check_refinement(specimen, branch, place, found);
      gaps += branch > 0 && found.value > relaxed + rounding;
      empty_branches += branch > 0 && relaxed == infinity;
    }
  }
  CHECK(gaps > 50);
  CHECK(empty_branches > 50);
}

TEST_CASE("a finite bound can be had even at a right-hand side that allows no decision") {
  int infeasible = 0;
  for (const Trial trial : trials(200)) {
    CAPTURE(trial);
    Specimen specimen(trial, 2, false);
    const Values wanted = values_by_listing(specimen.problem, specimen.places);
    const Values& worst = specimen.places[std::ranges::max_element(wanted) - wanted.begin()];
    infeasible += specimen.tree.relax(specimen.stage.right_hand_side(worst), 0).ray != nullptr;
    const DualPiece& piece = specimen.tree.any_bound(specimen.stage.right_hand_side(worst));
    REQUIRE(!piece.is_ray);
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      const double value = piece.at(specimen.stage.right_hand_side(specimen.places[index]));
      CHECK(std::isfinite(value));
      CHECK(value <= wanted[index] + rounding);
    }
  }
  CHECK(infeasible > 50);
}

}  // namespace
}  // namespace mlv::testing
