#include <cmath>

#include "compiler/formats/load.hpp"
#include "compiler/problem/realise.hpp"
#include "tests/formats/gzip.hpp"
#include "tests/formats/news.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

using Target = Change::Target;
using Changes = std::vector<Change>;
using Codes = std::vector<std::string>;

constexpr int order = 0;
constexpr int sold = 1;
constexpr int left = 2;
constexpr int budget = 0;
constexpr int stock = 1;
constexpr int demand = 2;
constexpr int shelf = 3;

struct Loaded {
  Problem problem;
  Diagnostics diagnostics;

  [[nodiscard]] Diagnostic error() const {
    return has_errors(diagnostics) ? diagnostics.back() : Diagnostic{.code = "accepted"};
  }
};

Loaded load(const ModelRequest& request) {
  Loaded loaded;
  loaded.problem = without_places(testing::view_of(load_model(request, loaded.diagnostics)).value_or(Problem()));
  return loaded;
}

struct Files {
  std::string_view core = news_core;
  std::string_view time = news_time;
  std::string_view stoch = news_mixed_stoch;
  CompileOptions options;
};

Loaded load_files(const Files& files) {
  Folder folder;
  folder.write("news.cor", files.core);
  folder.write("news.tim", files.time);
  return load({folder.write("news.sto", files.stoch), files.options});
}

Loaded load_sections(const std::string& sections, CompileOptions options = {}) {
  return load_files({.stoch = "STOCH\n" + sections + "\nENDATA", .options = std::move(options)});
}

Changes changes_of(const std::string& entries) {
  const Loaded loaded = load_sections("SCENARIOS\n SC only ROOT 1\n " + entries);
  CHECK(codes_of(loaded.diagnostics) == Codes{});
  return loaded.problem.scenarios.at(0).changes;
}

TEST_CASE("SMPS: the periods split the core, and stage 2 repeats its costs") {
  const Problem expected{.variables = {{"order", 0}, {"sold", 0, 90}, {"left", 0}},
                         .first_stage_size = 1,
                         .rows = {{"budget", RowRole::first_stage, {{order, 1}}, -infinity, 100},
                                  {"stock", RowRole::second_stage, {{order, -1}, {sold, 1}, {left, 1}}, 0, 0},
                                  {"demand", RowRole::second_stage, {{sold, 1}}, -infinity, 40},
                                  {"shelf", RowRole::second_stage, {{left, 1}}, 2, 12}},
                         .leader = {"cost", Sense::minimize, {{order, 3}, {sold, -5}}, 7},
                         .follower = {.terms = {{sold, -5}}}};
  for (const std::string& time : {std::string(news_time), std::string(news_explicit_time),
                                  edited(news_time, "budget", "cost"), edited(news_time, "IMPLICIT", "\tLP")}) {
    CHECK(load_files({.time = time, .stoch = "STOCH\nENDATA", .options = {.samples = 5}}).problem == expected);
  }
  const Problem maximised = load_files({.core = edited(news_core, "ROWS", "OBJSENSE MAX\nROWS")}).problem;
  CHECK(maximised.leader.sense == Sense::maximize);
  CHECK(maximised.follower.sense == Sense::maximize);
}

TEST_CASE("SMPS: each place changes the numbers that depend on it") {
  CHECK(changes_of("rhs demand 9") == Changes{{Target::row_upper, demand, -1, 9}});
  CHECK(changes_of("RHS demand 1e30") == Changes{{Target::row_upper, demand, -1, infinity}});
  CHECK(changes_of("right demand 40").empty());
  CHECK(changes_of("RIGHT stock 4") == Changes{{Target::row_lower, stock, -1, 4}, {Target::row_upper, stock, -1, 4}});
  CHECK(changes_of("RHS shelf 5") == Changes{{Target::row_lower, shelf, -1, 5}, {Target::row_upper, shelf, -1, 15}});
  CHECK(changes_of("width shelf -3") == Changes{{Target::row_upper, shelf, -1, 5}});
  CHECK(changes_of("width shelf 7\n RHS shelf 5") == Changes{{Target::row_lower, shelf, -1, 5}});
  CHECK(changes_of("RANGES stock -2 demand 6") ==
        Changes{{Target::row_lower, stock, -1, -2}, {Target::row_lower, demand, -1, 34}});
  CHECK(changes_of("RHS cost 2") == Changes{{Target::leader_constant, -1, -1, -2}});
  CHECK(changes_of("order cost 2 demand 8") ==
        Changes{{Target::leader_cost, -1, order, 2}, {Target::coefficient, demand, order, 8}});
  CHECK(changes_of("left cost 1") == Changes{{Target::leader_cost, -1, left, 1}, {Target::follower_cost, -1, left, 1}});
  CHECK(changes_of("LO sold -1e30") == Changes{{Target::variable_lower, -1, sold, -infinity}});
  CHECK(changes_of("FX bnd left 3") ==
        Changes{{Target::variable_lower, -1, left, 3}, {Target::variable_upper, -1, left, 3}});
}

TEST_CASE("SMPS: sections combine, and outcomes inherit") {
  const Loaded loaded = load_files({});
  CHECK(loaded.diagnostics.empty());
  REQUIRE(loaded.problem.scenarios.size() == 8);
  CHECK(loaded.problem.scenarios[0].probability == 0.25 * 0.5 * 0.5);
  CHECK(loaded.problem.scenarios[7].probability == 0.75 * 0.5 * 0.5);
  CHECK(loaded.problem.scenarios[7].name == "wild.8");
  const Problem last = realise(loaded.problem, loaded.problem.scenarios[7]);
  CHECK(last.rows[demand].upper == 60);
  CHECK(coefficient_of(last.follower.terms, sold) == -20);
  CHECK(coefficient_of(last.rows[stock].terms, sold) == 3);
  CHECK(last.variables[sold].upper == 45);
  CHECK(last.rows[shelf].lower == 3);
  CHECK(last.rows[shelf].upper == 18);

  const Problem stacked = load_sections("INDEP\n RHS demand 10 1\nINDEP DISCRETE ADD\n RHS demand 5 1").problem;
  CHECK(stacked.scenarios == std::vector<Scenario>{{"s1", 1, {{Target::row_upper, demand, -1, 15}}}});
}

TEST_CASE("SMPS: probabilities near 1 are rescaled") {
  const Loaded loaded = load_sections("INDEP DISCRETE\n UP sold 1 0.33\n UP sold 2 second 0.66");
  CHECK(codes_of(loaded.diagnostics) == Codes{"rescaled-probabilities"});
  CHECK(loaded.problem.scenarios.at(0).probability == doctest::Approx(1.0 / 3));
}

TEST_CASE("SMPS: samples follow their distribution and their seed") {
  struct Law {
    std::string sections;
    double mean = 0;
    double variance = 0;
  };
  constexpr int size = 20'000;
  for (const Law& law :
       {Law{"INDEP NORMAL\n RHS demand 30 second 25", 30, 25}, Law{"INDEP UNIFORM ADD\n RHS demand 2 14", 48, 12},
        Law{"SCENARIOS\n SC a ROOT 0.2\n RHS demand 30\n SC b ROOT 0.8", 38, 16}}) {
    const Problem problem = load_sections(law.sections, {size, 3}).problem;
    CHECK(problem.sample == Sample{size, 3});
    double mean = 0;
    double variance = 0;
    for (const Scenario& scenario : problem.scenarios) {
      const double value = scenario.changes.empty() ? 40 : scenario.changes[0].value;
      mean += scenario.probability * value;
      variance += scenario.probability * (value - law.mean) * (value - law.mean);
    }
    CHECK(std::abs(mean - law.mean) < 4 * std::sqrt(law.variance / size));
    CHECK(variance == doctest::Approx(law.variance).epsilon(0.05));
    CHECK(load_sections(law.sections, {size, 3}).problem == problem);
    CHECK(load_sections(law.sections, {size, 4}).problem.scenarios != problem.scenarios);
  }
  const Changes fixed = load_sections("INDEP UNIFORM\n FX bnd left 1 2", {1}).problem.scenarios[0].changes;
  CHECK(fixed.at(0).value == fixed.at(1).value);
}

TEST_CASE("SMPS: too many scenarios need samples") {
  std::string sections = "INDEP";
  for (const std::string place : {"RHS demand", "RHS stock", "RHS shelf"}) {
    for (int value = 0; value < 50; ++value) sections += "\n " + place + " " + std::to_string(value) + " 0.02";
  }
  CHECK(load_sections(sections).error().code == "needs-samples");
  CHECK(load_sections(sections, {10}).problem.scenarios.size() == 10);
  CHECK(load_sections(sections, {2'000'000'000}).error().code == "limit");
  CHECK(load_sections("INDEP NORMAL\n RHS demand 1 1").error().code == "needs-samples");
}

TEST_CASE("SMPS: each limit names the option that raises it") {
  const std::string product = "INDEP\n RHS demand 1 0.5\n RHS demand 2 0.5\n RHS stock 1 0.5\n RHS stock 2 0.5";
  CHECK(load_sections(product, {.limits = {.scenarios = 4}}).problem.scenarios.size() == 4);
  CHECK(says(load_sections(product, {.limits = {.scenarios = 3}}).error(), "--max-scenarios"));
  CHECK(says(load_sections(product, {.limits = {.numbers = 7}}).error(), "--max-numbers"));
  // With what they inherit, these hold 2, 3, 2 and 3 numbers.
  const std::string tree =
      "SCENARIOS\n SC a ROOT 0.25\n RHS demand 1 stock 1\n SC b a 0.25\n RHS shelf 1 stock 2\n SC c a 0.25\n SC d b "
      "0.25";
  CHECK(load_sections(tree, {.limits = {.numbers = 10, .scenarios = 4}}).problem.scenarios.size() == 4);
  CHECK(says(load_sections(tree, {.limits = {.numbers = 9}}).error(), "outcomes go past the limit of 9 numbers"));
  CHECK(load_sections(tree, {.limits = {.scenarios = 3}}).error().source_line == " SC d b 0.25");
  CHECK(load_sections(tree, {.samples = 2, .limits = {.scenarios = 3}}).problem.scenarios.size() == 2);
}

TEST_CASE("SMPS: first-stage data may have one value") {
  const Problem problem =
      load_sections("BLOCKS\n BL b 0.5\n RHS budget 70\n UP bnd order 9\n order budget 2\n BL b 0.5\n RHS demand 1")
          .problem;
  CHECK(problem.rows.at(budget) == Row{"budget", RowRole::first_stage, {{order, 2}}, -infinity, 70});
  CHECK(problem.variables[order].upper == 9);
  CHECK(problem.scenarios.at(1).changes == Changes{{Target::row_upper, demand, -1, 1}});
  for (const char* sections : {"INDEP\n RHS budget 1 0.5\n RHS budget 2 0.5", "INDEP NORMAL\n UP order 5 1",
                               "SCENARIOS\n SC a ROOT 0.5\n order budget 2\n SC b ROOT 0.5"}) {
    CHECK(load_sections(sections, {1}).error().code == "random-first-stage");
  }
}

TEST_CASE("SMPS: a first-period row with a second-period column holds in every scenario") {
  const std::string core = edited(news_core, "sold demand 1", "sold demand 1 budget 1");
  for (const Loaded& loaded : {load_files({.core = core}), load_sections("INDEP\n sold budget 1 1")}) {
    CHECK(codes_of(loaded.diagnostics) == Codes{"row-in-second-stage"});
    CHECK(loaded.problem.rows.at(budget).role == RowRole::second_stage);
  }
  const std::string time = edited(news_time, "ENDATA", "LO 1\nLO 2\nENDATA");
  CHECK(load_files({.core = core, .time = time}).problem.rows.at(budget).role == RowRole::coupling);
}

TEST_CASE("SMPS: LO and OS give a follower, whose costs are not random") {
  for (const char* end : {"LO 0\nLO 2\nOS -1\nENDATA", "ENDATA\nLO 0\nLO 2\nOS -1"}) {
    const Problem problem = load_files({.time = edited(news_time, "ENDATA", end)}).problem;
    CHECK(problem.deciders == Deciders::optimistic);
    CHECK(problem.follower == Objective{"", Sense::maximize, {{left, 2}}});
    const Problem first = realise(problem, problem.scenarios[0]);
    CHECK(first.follower == problem.follower);
    CHECK(coefficient_of(first.leader.terms, sold) == -10);
  }
}

TEST_CASE("SMPS: explicit periods reorder the columns and their changes") {
  const std::string time =
      edited(edited(news_explicit_time, "left second", "left first"), "ENDATA", "LO 4\nLO 6\nENDATA");
  const Problem problem = load_files({.time = edited(time, "order first", "order second"),
                                      .stoch = "STOCH\nINDEP\n order stock 8 1\nENDATA"})
                              .problem;
  CHECK(problem.variables.at(0).name == "left");
  CHECK(problem.follower.terms == std::vector<Term>{{1, 4}, {2, 6}});
  CHECK(problem.scenarios[0].changes == Changes{{Target::coefficient, stock, 1, 8}});
}

TEST_CASE("SMPS: names may hold spaces in the fixed layout, or be spelled like codes") {
  const Loaded fixed = load_files({.core = "NAME\nROWS\n N  cost\n L  a row\nCOLUMNS\n    x 1       a row     1\n"
                                           "    y 1       a row     1\nENDATA",
                                   .time = "TIME\nPERIODS\n    x 1       cost                     one\n"
                                           "    y 1       a row                    two\nENDATA",
                                   .stoch = "STOCH\nINDEP         DISCRETE      ADD\n"
                                            "    y 1       a row     2              two       1\nENDATA"});
  CHECK(fixed.problem.scenarios[0].changes == Changes{{Target::coefficient, 0, 1, 3}});
  const Loaded coded = load_files({.core = "NAME\nROWS\n N c\n L r\nCOLUMNS\n SC r 1\n LO r 1\n RHS r 1\nENDATA",
                                   .time = "TIME\nPERIODS\n SC c one\n LO r two\nENDATA",
                                   .stoch = "STOCH\nSCENARIOS\n SC a ROOT 1\n SC r 2\n LO r 3\n RHS r 4\nENDATA"});
  CHECK(coded.problem.scenarios[0].changes ==
        Changes{{Target::coefficient, 0, 0, 2}, {Target::coefficient, 0, 1, 3}, {Target::coefficient, 0, 2, 4}});
}

TEST_CASE("SMPS: any of the three files finds the others") {
  const Problem expected = load_files({}).problem;
  Folder folder;
  const std::vector<std::string> paths{folder.write("a.mps", news_core), folder.write("a.TIME", news_time),
                                       folder.write("a.stoch.gz", gzipped(news_mixed_stoch))};
  for (const std::string& path : paths) CHECK(load({path}).problem == expected);
  CHECK(load({folder.write("any", news_core), {}, paths[1], paths[2]}).problem == expected);
  CHECK(load({paths[1], {}, "", folder.write("other.txt", news_mixed_stoch)}).problem == expected);
  CHECK(says(load({folder.write("lone.cor", news_core)}).error(), "--time-file"));
  CHECK(load({folder.write("plain.lp", game_lp), {}, paths[1]}).error().code == "usage");
  CHECK(load({paths[2], {}, "", paths[2]}).error().code == "usage");
  folder.write("a.cor", news_core);
  CHECK(load({paths[0]}).problem.second_stage_size() == 0);
}

TEST_CASE("SMPS: a broken TIME file") {
  const auto read = [](const std::string& time) { return load_files({.time = time}).error(); };
  check_faults(news_time,
               {{"PERIODS IMPLICIT", "PERIOD", "unknown-section", 2, "PERIODS"},
                {"sold", "sodl", "unknown-name", 4, "'sold'"},
                {"stock", "stok", "unknown-name", 4, "'stock'"},
                {" second", "", "bad-card", 4, "first row"},
                {"second", "first", "duplicate-name", 4, "own name"},
                {"order", "left", "period-order", 4, "EXPLICIT"},
                {" sold stock second\n", "", "missing-entry", 4, "two periods"},
                {"ENDATA", " left shelf third\nENDATA", "unsupported-periods", 5, "two periods"},
                {"ENDATA", "LO 1\nENDATA", "wrong-count", 5, "is 2"},
                {"ENDATA", "OS 2\nENDATA", "bad-sense", 5, "-1"},
                {"ENDATA", "", "cut-short", 4, "ENDATA"}},
               read);
  check_faults(news_explicit_time,
               {{" shelf second\n", "", "missing-entry", 5, "'shelf'"},
                {"left second", "left secnd", "unknown-name", 14, "'second'"},
                {"left second", "sold first", "duplicate-entry", 14, "other period"}},
               read);
}

TEST_CASE("SMPS: a broken STOCH file") {
  check_faults(news_mixed_stoch,
               {{"INDEP DISCRETE", "INDEP GAMMA", "unsupported-distribution", 2, "GAMMA"},
                {"INDEP DISCRETE", "INDEP DISCRET", "bad-card", 2, "'DISCRETE'"},
                {"BLOCKS", "BLOKCS", "unknown-section", 5, "'BLOCKS'"},
                {"BLOCKS DISCRETE MULTIPLY", "CHANCE", "unsupported-section", 5, "CHANCE"},
                {"INDEP DISCRETE", "INDEP UNIFORM", "bad-distribution", 3, "upper end"},
                {"RHS demand 20", "RSH demand 20", "unknown-name", 3, "RSH"},
                {"demand 20", "demnad 20", "unknown-name", 3, "'demand'"},
                {"20 second", "20 stock", "bad-card", 3, "one row"},
                {"20", "-1e30", "infinite-bound", 3, "infinite"},
                {"0.25", "0,25", "bad-number", 3, "decimal point"},
                {"0.25", "25", "probability", 3, "between 0 and 1"},
                {"0.25", "0.2", "probability", 3, "0.95"},
                {" BL market second 0.5\n", "", "bad-card", 6, "BL market"},
                {"stock 3", "cost 3", "duplicate-entry", 7, "already"},
                {"bnd sold", "bnd left", "infinite-bound", 8, "REPLACE"},
                {"UP bnd", "BV bnd", "bad-card", 8, "UP, LO or FX"},
                {"ADD\n SC calm 'ROOT' 0.5 second\n  right shelf", "\n SC calm ROOT 0.5\n right demand",
                 "duplicate-entry", 13, "ADD"},
                {"wild calm", "wild clam", "unknown-name", 14, "'calm'"},
                {"wild calm", "calm calm", "duplicate-name", 14, "own name"},
                {"SC wild", "BL wild", "bad-card", 14, "BLOCKS"},
                {"ENDATA", "", "cut-short", 15, "ENDATA"}},
               [](const std::string& stoch) { return load_files({.stoch = stoch}).error(); });
  CHECK(load_sections("INDEP\n RHS demand 1e30 1\n width demand 1 1").error().code == "infinite-bound");
}

TEST_CASE("SMPS: comments, and a random range on the objective") {
  CHECK(changes_of("RHS demand 20 $ stock 5\n $ a remark") == Changes{{Target::row_upper, demand, -1, 20}});
  const Loaded ranged = load_sections("SCENARIOS\n SC only ROOT 1\n width cost 5");
  CHECK(codes_of(ranged.diagnostics) == Codes{"objective-range"});
  CHECK(ranged.problem.scenarios.at(0).changes.empty());
}

TEST_CASE("SMPS: chance constraints are unsupported, however many periods there are") {
  const std::string one_period = edited(news_time, " sold stock second\n", "");
  for (const char* section : {"CHANCE", "CHANCE INDIV", "  chance JOINT", "ICC"}) {
    const std::string stoch =
        std::string("STOCH\nINDEP NORMAL\n RHS demand 20 first 4\n") + section + "\n L CC1 demand 0.95\nENDATA";
    Folder folder;
    folder.write("news.cor", news_core);
    for (const Loaded& loaded : {load_files({.stoch = stoch}), load_files({.time = one_period, .stoch = stoch}),
                                 load({folder.write("news.sto", stoch)})}) {
      CHECK(loaded.error().code == "unsupported-section");
      CHECK(loaded.error().line == 4);
      CHECK(says(loaded.error(), "chance constraints"));
    }
  }
  CHECK(load_files({.time = one_period}).error().code == "missing-entry");
}

TEST_CASE("SMPS: a first-period row with a second-period condition holds in every scenario") {
  const std::string core = edited(news_core, "ENDATA", " BV bnd left\nINDICATORS\n IF budget left 1\nENDATA");
  const Loaded alone = load_files({.core = core});
  CHECK(alone.problem.rows.at(budget).role == RowRole::second_stage);
  CHECK(alone.problem.rows.at(budget).condition == Condition{left, true});
  CHECK(codes_of(alone.diagnostics) == Codes{"row-in-second-stage"});
  const std::string with_follower = edited(news_time, "ENDATA", " LO 1\n LO 1\nENDATA");
  CHECK(load_files({.core = core, .time = with_follower}).problem.rows.at(budget).role == RowRole::coupling);
  const Diagnostic widened = load_files({.core = core, .stoch = "STOCH\nINDEP\n UP bnd left 2 1\nENDATA"}).error();
  CHECK(widened.code == "bad-indicator");
  CHECK(widened.line == 3);
}

}  // namespace
}  // namespace mlv::test
