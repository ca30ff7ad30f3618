#include <array>
#include <cmath>

#include "compiler/formats/flat/safe_names.hpp"
#include "compiler/formats/flat/write_flat.hpp"
#include "compiler/formats/lp/read_lp.hpp"
#include "compiler/formats/mps/read_mps.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/draw.hpp"

namespace mlv::test {
namespace {

using Names = std::vector<std::string>;
using testing::Draw;

/// The problem as it reads back from MPS and from LP, neither of which may give a warning.
std::array<Problem, 2> read_back(const Problem& problem) {
  Diagnostics of_writing;
  Diagnostics of_reading;
  std::array<Problem, 2> problems{without_places(read_mps({"a.mps", write_mps(problem, of_writing)}, of_reading)),
                                  without_places(read_lp({"a.lp", write_lp(problem)}, of_reading))};
  CHECK(of_writing.size() == (problem.leader.sense == Sense::maximize ? 1 : 0));
  CHECK(codes_of(of_reading) == Names{});
  return problems;
}

Names made_safe(Names names, FlatFormat format) {
  std::vector<std::string*> places;
  for (std::string& name : names) places.push_back(&name);
  make_names_safe(places, format);
  return names;
}

std::string awkward_name(Draw& draw) {
  std::string name;
  for (int parts = draw.between(1, 2); parts > 0; --parts) {
    name += draw.one_of({"x", "x",  " ",   "_",      "\n",   "\u00A0", "é",        "[a,-1]",   "*",        "$",
                         "1", "e",  "inf", "End",    "free", "st",     "RHS",      "ENDATA",   "'MARKER'", "BOUND",
                         ":", "<=", "\\",  "\u2212", ",",    "#1",     "constant", "objective"});
  }
  return name;
}

Problem random_problem(Draw& draw) {
  const auto number = [&draw] { return draw.one_of({-2.0, -1.0, 0.1, 1.0 / 3, 1.0, 2.5, 1e-7, 1e17}); };
  const auto terms = [&](int size) {
    std::vector<Term> chosen;
    for (int column = 0; column < size; ++column) {
      if (draw.chance(0.5)) chosen.push_back({column, number()});
    }
    return chosen;
  };
  Problem problem{.first_stage_size = draw.between(0, 3)};
  for (int column = 0; column < problem.first_stage_size; ++column) {
    problem.variables.push_back({awkward_name(draw), draw.one_of({-infinity, -1.5, 0.0, 1.0}),
                                 draw.one_of({-1.0, 1.0, 1.5, infinity}), draw.chance(0.5)});
  }
  for (int rows = draw.between(0, 2); rows > 0; --rows) {
    problem.rows.push_back({draw.chance(0.2) ? "" : awkward_name(draw), RowRole::first_stage, terms(problem.size()),
                            draw.one_of({-infinity, -1e17, -1.0, 0.1, 1.0}),
                            draw.one_of({0.0, 1.0 / 3, 1.0, infinity})});
  }
  problem.leader = {awkward_name(draw), draw.one_of({Sense::minimize, Sense::maximize}), terms(problem.size()),
                    draw.chance(0.5) ? number() : 0};
  return problem;
}

/// Empty where the point is infeasible.
std::optional<double> value_at(const Problem& problem, const std::vector<double>& point) {
  const auto sum = [&point](const std::vector<Term>& terms) {
    double total = 0;
    for (const Term& term : terms) total += term.coefficient * point.at(term.column);
    return total;
  };
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    const double value = point.at(column);
    if (value < variable.lower || value > variable.upper || (variable.integer && value != std::floor(value)))
      return std::nullopt;
  }
  for (const Row& row : problem.rows) {
    if (sum(row.terms) < row.lower || sum(row.terms) > row.upper) return std::nullopt;
  }
  return sum(problem.leader.terms) + problem.leader.constant;
}

TEST_CASE("a plain model reads back from MPS and LP as it is") {
  Problem game = single_level_game();
  game.rows[0].terms[0].coefficient = 0.1 + 0.2;
  game.variables[1].upper = infinity;
  for (const Sense sense : {Sense::minimize, Sense::maximize}) {
    game.leader.sense = game.follower.sense = sense;
    for (const Problem& again : read_back(game)) CHECK(again == game);
  }
}

TEST_CASE("whatever its names and shape, a written model has the same points and values") {
  Draw draw(1);
  int feasible = 0;
  for (int round = 0; round < 2000; ++round) {
    const Problem problem = random_problem(draw);
    INFO(write_lp(problem));
    for (const Problem& again : read_back(problem)) {
      CHECK(again.leader.sense == problem.leader.sense);
      for (int trial = 0; trial < 20; ++trial) {
        std::vector<double> point(problem.size());
        for (double& value : point) value = draw.between(-4, 4) / 2.0;
        for (int added = problem.size(); added < again.size(); ++added) {
          REQUIRE(again.variables[added].lower == again.variables[added].upper);
          point.push_back(again.variables[added].lower);
        }
        REQUIRE(value_at(again, point) == value_at(problem, point));
        feasible += value_at(problem, point) ? 1 : 0;
      }
    }
  }
  CHECK(feasible > 1000);
}

TEST_CASE("scenarios are written as the extensive form") {
  Problem problem = bilevel_game();
  problem.deciders = Deciders::one;
  problem.scenarios = {{"wet", 0.25}, {"dry", 0.75, {{Change::Target::variable_upper, -1, 1, 3}}}};
  for (const Problem& flat : read_back(problem)) {
    CHECK(flat.variables == std::vector<Variable>{{"x", 0, 10, true}, {"y@wet", 0, 5, true}, {"y@dry", 0, 3, true}});
    CHECK(flat.leader.terms == std::vector<Term>{{0, -1}, {1, -2.5}, {2, -7.5}});
    CHECK(flat.rows.size() == 8);
  }
}

TEST_CASE("safe names stay recognisable, and those that were safe stay as they were") {
  const Names names{"a b", "a_b", "flow[s,-1]@wet", "Zürich", "2nd", "inflow", "RHS", "a_b"};
  CHECK(made_safe(names, FlatFormat::mps) ==
        Names{"a_b#1", "a_b", "flow[s,-1]@wet", "Zürich", "_2nd", "inflow", "_RHS", "a_b#2"});
  CHECK(made_safe(names, FlatFormat::lp) ==
        Names{"a_b#1", "a_b", "flow(s,~1)@wet", "Zu00FCrich", "_2nd", "_inflow", "RHS", "a_b#2"});
  CHECK(made_safe({"a" + std::string(300, 'x') + "z"}, FlatFormat::lp) ==
        Names{"a" + std::string(38, 'x') + ".." + std::string(38, 'x') + "z"});
}

TEST_CASE("what MPS and LP cannot hold is refused by name") {
  Diagnostics warnings;
  CHECK(error_of([&] { return write_mps(bilevel_game(), warnings); }).code == "unsupported-follower");
  CHECK(error_of([] { return write_lp(bilevel_game()); }).code == "unsupported-follower");
  Problem huge = single_level_game();
  huge.variables[0].upper = 1e31;
  CHECK(error_of([&] { return write_lp(huge); }).code == "unsupported-number");
}

}  // namespace
}  // namespace mlv::test
