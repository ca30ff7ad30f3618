#include <functional>

#include <doctest/doctest.h>

#include "compiler/model/solution.hpp"
#include "compiler/model/validate.hpp"
#include "mlv/diagnostic.hpp"
#include "tests/support/general_models.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

using Parts = GeneralModel::Parts;

TEST_CASE("a two-stage problem is its own view, and each row and column has its block") {
  for (const int seed : testing::seeds(50)) {
    testing::Draw draw(seed);
    const Problem problem = testing::random_game(draw, {.scenarios = 1 + seed % 3});
    const GeneralModel model(problem);
    CHECK_FALSE(validate(model).has_value());
    CHECK(model.two_stage_view() == problem);
    CHECK(model.block_of(1) == 0);
    CHECK(model.block_of(2) == 1);
    CHECK(std::ssize(model.blocks()[1].rows) == std::ranges::count(problem.rows, RowRole::second_stage, &Row::role));
    CHECK(count_paths(model) == 1 + seed % 3);
  }
}

TEST_CASE("two stages from parts give the problem that says the same") {
  Parts parts = testing::three_players({{.terms = {{0, 1}}}, {.terms = {{2, 1}}}}, true);
  parts.players = {{"leader"}, {"follower", 1, Ties::pessimistic}};
  parts.blocks = {{"leader", 0, 1, 1, 0, 0, 2, {}}, {"follower", 1, 2, 2, 1, 2, 1, {0}}};
  const Problem wanted{.deciders = Deciders::pessimistic,
                       .variables = parts.variables,
                       .first_stage_size = 2,
                       .rows = parts.rows,
                       .leader = parts.objectives[0],
                       .follower = parts.objectives[1]};
  CHECK(GeneralModel(parts).two_stage_view() == wanted);
}

TEST_CASE("a graph unrolls into its tree, and a point is read by node and block") {
  const GeneralModel model(testing::inventory());
  REQUIRE_FALSE(validate(model).has_value());
  CHECK(class_of(model) == "multistage");
  CHECK_THROWS_AS(static_cast<void>(model.two_stage_view()), DiagnosticError);
  const Point point = testing::frugal_plan();
  const Solution solution(model, point);
  const ScenarioTree& tree = solution.tree();
  REQUIRE(solution.fits());
  CHECK(tree.nodes().size() == 7);
  CHECK(tree.name(tree.leaf(2)) == "high/low");
  CHECK(tree.nodes()[tree.leaf(2)].probability == 0.125);
  CHECK(tree.name(tree.node_on(1, 2)) == "low");
  CHECK(solution.at(tree.node_on(1, 2), model.blocks()[1])[1] == 2);
  CHECK(solution.at(tree.leaf(3), model.blocks()[2])[0] == 3);
}

TEST_CASE("risk is nested") {
  const std::vector<double> costs{3, 7, 7, 15};
  Parts parts = testing::inventory();
  const GeneralModel neutral(parts);
  CHECK(ScenarioTree(neutral).risk_value(costs) == (6 + 13) / 2.0);
  // Each node of stage 2 takes the mean of its expectation and its worst case, and the root does so again.
  parts.risk = {0.5, 0.5};
  const GeneralModel averse(parts);
  CHECK(ScenarioTree(averse).risk_value(costs) == 0.5 * (6.5 + 14) / 2 + 0.5 * 14);
}

TEST_CASE("a deep graph is valid and counted without its tree, which is refused") {
  constexpr int stages = 100;
  Parts parts{.players = {{"planner"}}, .blocks = {{"stage 1"}}, .first_outcomes = {{1, 0.5}, {2, 0.5}}};
  for (int stage = 2; stage <= stages; ++stage) {
    parts.blocks.push_back({.stage = stage, .objective = 1});
    OutcomeNode node{stage};
    if (stage < stages) node.successors = {{2 * stage - 1, 0.5}, {2 * stage, 0.5}};
    parts.outcomes.insert(parts.outcomes.end(), {{"dry", {}, node}, {"wet", {}, node}});
  }
  const GeneralModel model(parts);
  REQUIRE_FALSE(validate(model).has_value());
  CHECK(count_paths(model) == std::ldexp(1, stages - 1));
  CHECK_THROWS_AS(ScenarioTree{model}, DiagnosticError);
}

TEST_CASE("each broken rule is found at its place") {
  using Target = Change::Target;
  const std::vector<std::pair<std::string, std::function<void(Parts&)>>> faults{
      {"blocks[0]", [](Parts& p) { p.blocks.clear(); }},
      {"blocks[2]", [](Parts& p) { p.blocks[2].stage = 4; }},
      {"blocks[2]", [](Parts& p) { p.blocks[2].first_column = 2; }},
      {"blocks[1].player", [](Parts& p) { p.blocks[1].player = 1; }},
      {"blocks[2].objective", [](Parts& p) { p.objectives.pop_back(); }},
      {"rows[1]", [](Parts& p) { p.blocks[2].rows.clear(); }},
      {"rows[0]", [](Parts& p) { p.blocks[2].rows.push_back(0); }},
      {"rows[0].role",
       [](Parts& p) {
         p.rows[0].terms.push_back({3, 1});
       }},
      {"rows[0].role", [](Parts& p) { p.rows[0].role = RowRole::coupling; }},
      {"rows[1].terms", [](Parts& p) { std::swap(p.rows[1].terms[0], p.rows[1].terms[1]); }},
      {"rows[1].lower", [](Parts& p) { p.rows[1].lower = infinity; }},
      {"variables[1].name", [](Parts& p) { p.variables[1].name = "buy1"; }},
      {"objectives", [](Parts& p) { p.objectives[2].terms[0].coefficient = 5; }},
      {"scenarios", [](Parts& p) { p.outcomes[1].node.successors[0].probability = 0.3; }},
      {"scenarios", [](Parts& p) { p.outcomes[1].node.successors[0].node = 1; }},
      {"scenarios", [](Parts& p) { p.outcomes[1].node.successors.clear(); }},
      {"scenarios[4]", [](Parts& p) { p.outcomes.push_back(p.outcomes.back()); }},
      {"scenarios[3].name", [](Parts& p) { p.outcomes[3].name = "low"; }},
      {"scenarios[2].changes[0].row", [](Parts& p) { p.outcomes[2].changes[0].row = 0; }},
      {"scenarios[2].changes[0].variable",
       [](Parts& p) {
         p.outcomes[2].changes[0] = {Target::variable_upper, -1, 1, 2};
       }},
      {"scenarios[0].changes[0].variable",
       [](Parts& p) {
         p.outcomes[0].changes[0] = {Target::coefficient, 0, 3, 2};
       }},
      {"scenarios[2].changes[1]", [](Parts& p) { p.outcomes[2].changes.push_back(p.outcomes[2].changes[0]); }},
      {"scenarios[2]",
       [](Parts& p) {
         p.outcomes[2].changes[0] = {Target::follower_cost, 2, 3, 7};
       }},
      {"risk.cvar[0].level",
       [](Parts& p) {
         p.risk = {0, 0, {{1, 1}}};
       }},
      {"rows[1].condition", [](Parts& p) { p.rows[1].condition = Condition{0}; }}};
  for (const auto& [place, fault] : faults) {
    Parts parts = testing::inventory();
    fault(parts);
    CHECK(text_of(validate(GeneralModel(parts)).value_or(Violation()).place) == place);
  }
}

}  // namespace
}  // namespace mlv
