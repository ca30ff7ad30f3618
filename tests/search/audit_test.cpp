#include <doctest/doctest.h>

#include "tests/search/knapsack.hpp"

namespace mlv::testing {
namespace {

/// What the debug check says of a plugin; empty for nothing.
std::string complaint(const Relaxation& knapsack, const Hooks& hooks, double incumbent = infinity) {
  Run run({});
  run.offer(incumbent, {});
  try {
    static_cast<void>(pack(knapsack, run, hooks));
  } catch (const KnownPointLost& lost) {
    return lost.what();
  }
  return "";
}

TEST_CASE("the debug check names each kind of fault, and its caller") {
  Relaxation knapsack = random_knapsack(1, 16);
  knapsack.known = best_packing(knapsack);
  const double optimum = knapsack.known->objective;
  const double other = 1 - knapsack.known->values.front();
  const Interval wrong{other, other};
  const Constraint cut{{{0, 1}}, other, other};
  SUBCASE("with every column known") {}
  SUBCASE("with the last columns left open") { knapsack.known->values.resize(14); }

  const auto check = [&](const std::string& wanted, const Hooks& hooks) {
    const std::string said = complaint(knapsack, hooks);
    CAPTURE(said);
    CHECK(said.find(wanted) != std::string::npos);
    CHECK(complaint(knapsack, hooks, optimum).empty());
  };
  const auto before = [](const std::function<void(Node&)>& step) {
    return Hooks{[step](Node& node) {
      step(node);
      return true;
    }};
  };
  CHECK(complaint(knapsack, {}).empty());
  check("a tightened bound (audit_test.cpp:", before([&](Node& node) { node.tighten(0, wrong); }));
  check("a cut (audit_test.cpp:", before([&](Node& node) { node.add_cut(cut, Scope::subtree); }));
  check("a global cut (audit_test.cpp:", before([&](Node& node) { node.add_cut(cut, Scope::everywhere); }));
  check("a node's bound (audit_test.cpp:", before([&](Node& node) { node.raise_bound(0); }));
  check("an edit of the LP", before([&](Node& node) { node.lp().set_bounds(0, wrong); }));
  check("pruning in the plugin's prepare", {.prepare = [](Node& node) { return node.depth() < 1; }});
  check("pruning in the plugin's examine", {.examine = [](Node&) { return Verdict::closed; }});
  check("a branching (audit_test.cpp:", {.examine = [&](Node& node) {
          return node.depth() > 0 ? Verdict::closed : node.branch({{{{0, wrong}}}});
        }});
  knapsack.program.lower[0] = knapsack.program.upper[0] = other;
  check("the root relaxation", {});
}

TEST_CASE("the debug check names the tree's own steps, where a false objective step misleads them") {
  std::string said;
  for (int seed = 0; seed < 60; ++seed) {
    Relaxation knapsack = random_knapsack(seed, 16);
    knapsack.known = best_packing(knapsack);
    knapsack.objective_step = 2 + seed;
    said += complaint(knapsack, {}, knapsack.known->objective + 1);
  }
  CHECK(said.find("reduced-cost fixing") != std::string::npos);
  CHECK(said.find("pruning by the LP's bound") != std::string::npos);
}

}  // namespace
}  // namespace mlv::testing
