#include "runtime/engine/switches.hpp"

#include <fstream>
#include <map>
#include <sstream>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/registry.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

using Names = std::vector<std::string>;
using Counts = std::map<std::string, long>;

Names all_switch_names() {
  Names names;
  for (const NamedSwitch& entry : named_switches()) names.emplace_back(entry.name);
  return names;
}

/// Each switch alone, all of them, and a random half.
std::vector<Names> sets_to_disable(Draw& draw) {
  std::vector<Names> sets{all_switch_names(), {}};
  for (const std::string& name : all_switch_names()) {
    if (draw.chance(0.5)) sets[1].push_back(name);
    sets.push_back({name});
  }
  return sets;
}

double optimum_without(const Names& disabled, Engine engine, const std::string& algorithm, const Problem& problem,
                       Counts& counts) {
  Run run({.stop = {infinity, nullptr, engine, Switches::without(disabled)}});
  if (choose_algorithm(problem, algorithm).algorithm->solve(problem, run) == Conclusion::unbounded) return -infinity;
  for (const auto& [name, count] : run.counts()) counts[name] += count;
  return run.incumbent();
}

void check_every_switch(Draw& draw, Engine engine, const Problem& problem, const Names& algorithms, double wanted) {
  Counts counts;
  for (const Names& disabled : sets_to_disable(draw)) {
    std::string off;
    for (const std::string& name : disabled) off += name + " ";
    CAPTURE(off);
    for (const std::string& algorithm : algorithms) {
      CAPTURE(algorithm);
      const double found = optimum_without(disabled, engine, algorithm, problem, counts);
      CHECK((found == wanted || std::abs(found - wanted) < 1e-6 * std::max(1.0, std::abs(wanted))));
    }
  }
}

Problem switch_game(Draw& draw, int seed) {
  Problem problem = random_game(
      draw, {.widest = draw.one_of({1, 4}), .spread = draw.one_of({2, 9}), .scenarios = draw.one_of({1, 1, 2, 6})});
  if (seed % 3 == 1) problem.deciders = Deciders::pessimistic;
  return seed % 3 == 2 ? without_follower(problem) : problem;
}

/// The leader blocks items of a follower with so many knapsacks.
Problem blocked_knapsacks(Draw& draw, int knapsacks) {
  constexpr int items = 6;
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = items};
  for (int column = 0; column < 2 * items; ++column)
    problem.variables.push_back({"v" + std::to_string(column), 0, 1, true});
  for (int k = 0; k <= knapsacks; ++k) {
    Row row{.role = k == 0 ? RowRole::first_stage : RowRole::second_stage, .upper = 1.0 * draw.between(8, 18)};
    for (int item = 0; item < items; ++item)
      row.terms.push_back({(k == 0 ? 0 : items) + item, 1.0 * draw.between(1, 9)});
    problem.rows.push_back(row);
  }
  problem.follower.sense = Sense::maximize;
  for (int item = 0; item < items; ++item) {
    problem.follower.terms.push_back({items + item, 1.0 * draw.between(1, 20)});
    problem.rows.push_back({"", RowRole::second_stage, {{item, 1}, {items + item, 1}}, -infinity, 1});
  }
  problem.leader = {"", Sense::minimize, problem.follower.terms};
  return problem;
}

TEST_CASE("with any switches off, every algorithm agrees with brute force") {
  for (const Trial trial : trials(45)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = switch_game(draw, trial.seed);
    check_every_switch(draw, trial.engine, problem, algorithms_for(problem), optimum_by_listing(problem));
  }
}

TEST_CASE("with any switches off, interdiction agrees with brute force") {
  for (const Trial trial : trials(20)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = blocked_knapsacks(draw, 1 + trial.seed % 2);
    check_every_switch(draw, trial.engine, problem, {"interdiction"}, optimum_by_listing(problem));
  }
}

TEST_CASE("with any switches off, problems with continuous variables keep their optimum") {
  for (const Trial trial : trials(45)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = switch_game(draw, trial.seed);
    const bool has_follower = problem.deciders != Deciders::one;
    for (int column = 0; column < problem.size(); ++column)
      problem.variables[column].integer = has_follower ? problem.is_first_stage(column) : draw.chance(0.5);
    Counts counts;
    const double wanted =
        optimum_without({}, trial.engine, has_follower ? "branch-and-cut" : "extensive-form", problem, counts);
    check_every_switch(draw, trial.engine, problem, algorithms_for(problem), wanted);
  }
}

TEST_CASE("a cut family makes cuts unless it is off") {
  const auto cuts_made = [](const Names& disabled) {
    Counts counts;
    for (int seed = 0; seed < 60; ++seed) {
      Draw draw(seed);
      const Problem problem = switch_game(draw, seed);
      for (const std::string& algorithm : algorithms_for(problem))
        std::ignore = optimum_without(disabled, Engine::automatic, algorithm, problem, counts);
    }
    return counts;
  };
  Counts with_all = cuts_made({});
  for (const std::string name : {"intersection-cuts", "binary-linking-cuts", "primal-function-cuts", "leaf-cuts"}) {
    CAPTURE(name);
    std::string counter = name;
    std::ranges::replace(counter, '-', '_');
    CHECK(with_all[counter] > 0);
    CHECK(cuts_made({name})[counter] == 0);
  }
}

TEST_CASE("each name turns off its own switch alone, and the manual describes it") {
  std::ostringstream manual;
  manual << std::ifstream(MLV_SOURCE_DIR "/docs/algorithms.md").rdbuf();
  for (const NamedSwitch& entry : named_switches()) {
    const Names name{std::string(entry.name)};
    CAPTURE(name.front());
    CHECK(Switches::without(name).disabled() == name);
    CHECK(manual.str().find("| `" + name.front() + "` |") != std::string::npos);
    CHECK(manual.str().find("| " + std::string(entry.description) + " |") != std::string::npos);
  }
  CHECK_THROWS_AS(std::ignore = Switches::without(Names{"no-such-cuts"}), DiagnosticError);
}

}  // namespace
}  // namespace mlv::testing
