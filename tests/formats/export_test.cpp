#include <array>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "compiler/formats/flat/write_flat.hpp"
#include "compiler/formats/language/write_mlv.hpp"
#include "compiler/formats/load.hpp"
#include "compiler/formats/problem_json.hpp"
#include "compiler/formats/random_places.hpp"
#include "compiler/problem/names.hpp"
#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "tests/formats/news.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/draw.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

using Target = Change::Target;
using Names = std::vector<std::string>;
using testing::Draw;

Problem compiled(const std::string& text) {
  Diagnostics diagnostics;
  const std::optional<Problem> problem = testing::view_of(compile({"m.mlv", text}, {}, diagnostics));
  INFO(text, diagnostics.empty() ? "" : diagnostics.back().message);
  REQUIRE(problem);
  return without_places(*problem);
}

Problem loaded(const std::string& path) {
  Diagnostics diagnostics;
  const std::optional<Problem> problem = testing::view_of(load_model({path}, diagnostics));
  CHECK(codes_of(diagnostics) == Names{});
  REQUIRE(problem);
  return without_places(*problem);
}

Problem through_mibs(const Problem& problem, Folder& folder) {
  Diagnostics warnings;
  const MibsTexts texts = write_mibs(problem, "m.mps", warnings);
  INFO(texts.mps, texts.aux);
  folder.write("m.mps", texts.mps);
  return loaded(folder.write("m.aux", texts.aux));
}

Problem through_smps(const Problem& problem, Folder& folder) {
  Diagnostics warnings;
  const SmpsTexts texts = write_smps(problem, warnings);
  INFO(texts.core, texts.time, texts.stoch);
  folder.write("s.tim", texts.time);
  folder.write("s.sto", texts.stoch);
  return loaded(folder.write("s.cor", texts.core));
}

template <typename Named>
Names names_of(const std::vector<Named>& items) {
  Names names;
  names.reserve(items.size());
  for (const Named& item : items) names.push_back(item.name);
  return names;
}

std::string awkward_word(Draw& draw) {
  return draw.one_of({"x",        "x",      "x",     "x_2",    "x_upper", "i",        "Set1", "sum", "in",
                      "infinity", "cost",   "a b",   "\u00A0", "é",       "\u22121",  "1",    "007", "inf",
                      "a\nb",     "\"",     "\\",    "#",      "*",       "@MPS",     "=1+1", ":",   "]",
                      ",",        "SC",     "sc",    "UP",     "lo",      "OS",       "ROOT", "RHS", "BOUND",
                      "ENDATA",   "STAGE2", "INDEP", "time",   "empty",   "constant", "row2", "base"});
}

std::string awkward_name(Draw& draw, std::set<std::string>& taken) {
  while (true) {
    std::string name = draw.chance(0.5) ? "x" : awkward_word(draw);
    for (int indexes = draw.one_of({0, 0, 1, 1, 2}); indexes > 0; --indexes) {
      if (draw.chance(0.6)) {
        append_index(name, draw.between(-1, 2));
      } else {
        append_index(name, awkward_word(draw));
      }
    }
    if (taken.insert(name).second) return name;
  }
}

/// Quarters, so that sums are exact in any order.
double some_number(Draw& draw) { return draw.between(-8, 8) / 4.0; }
double some_lower(Draw& draw) { return draw.one_of({-infinity, -infinity, -3.5, -2.0, 0.0, 1.0}); }
double some_upper(Draw& draw) { return draw.one_of({infinity, infinity, 3.5, 2.0, 1.0, -0.5}); }

std::vector<Term> some_terms(Draw& draw, int size) {
  std::vector<Term> terms;
  for (int column = 0; column < size; ++column)
    set_coefficient(terms, column, draw.chance(0.6) ? some_number(draw) : 0);
  return terms;
}

std::vector<Change> some_changes(Draw& draw, const Problem& problem) {
  std::vector<Change> changes;
  const auto maybe = [&](double chance, Change change) {
    if (draw.chance(chance)) changes.push_back(change);
  };
  for (int row = 1; row < std::ssize(problem.rows); ++row) {
    const Row& core = problem.rows[row];
    if (core.role == RowRole::first_stage || (core.role == RowRole::coupling && draw.chance(0.8))) continue;
    for (int column = 0; column < problem.size(); ++column)
      maybe(0.15, {Target::coefficient, row, column, some_number(draw)});
    if (const double side = some_number(draw); core.lower == core.upper && draw.chance(0.7)) {
      changes.insert(changes.end(), {{Target::row_lower, row, -1, side}, {Target::row_upper, row, -1, side}});
      continue;
    }
    maybe(0.2, {Target::row_lower, row, -1, some_lower(draw)});
    maybe(0.2, {Target::row_upper, row, -1, some_upper(draw)});
  }
  for (int column = 0; column < problem.size(); ++column) {
    const double cost = some_number(draw);
    const bool is_shared = problem.deciders == Deciders::one && !problem.is_first_stage(column);
    if (draw.chance(0.2)) {
      changes.push_back({Target::leader_cost, -1, column, cost});
      maybe(is_shared ? 1 : 0.2, {Target::follower_cost, -1, column, is_shared ? cost : some_number(draw)});
    }
    if (problem.is_first_stage(column)) continue;
    maybe(0.2, {Target::variable_lower, -1, column, some_lower(draw)});
    maybe(0.2, {Target::variable_upper, -1, column, some_upper(draw)});
  }
  maybe(0.2, {Target::leader_constant, -1, -1, some_number(draw)});
  maybe(0.2, {Target::follower_constant, -1, -1, some_number(draw)});
  return changes;
}

/// Its row `anchor` has the coefficient k + 1 on column k, which shows each column whatever its later name and place.
Problem random_problem(Draw& draw) {
  Problem problem{.deciders = draw.one_of({Deciders::one, Deciders::one, Deciders::optimistic, Deciders::optimistic,
                                           Deciders::pessimistic}),
                  .first_stage_size = draw.between(0, 3),
                  .rows = {{"anchor", RowRole::second_stage, {}, -infinity, 1000}}};
  const bool is_alone = problem.deciders == Deciders::one;
  std::set<std::string> taken;
  for (int column = 0, size = problem.first_stage_size + draw.between(0, 3); column < size; ++column) {
    problem.variables.push_back({awkward_name(draw, taken), some_lower(draw), some_upper(draw), draw.chance(0.3)});
    problem.rows[0].terms.push_back({column, column + 1.0});
  }
  for (int rows = draw.between(0, 3); rows > 0; --rows) {
    const RowRole role = draw.one_of(
        {RowRole::first_stage, RowRole::second_stage, is_alone ? RowRole::second_stage : RowRole::coupling});
    taken.clear();
    problem.rows.push_back({draw.chance(0.2) ? "" : awkward_name(draw, taken), role,
                            some_terms(draw, role == RowRole::first_stage ? problem.first_stage_size : problem.size()),
                            some_lower(draw), some_upper(draw)});
    if (draw.chance(0.2)) problem.rows.back().lower = problem.rows.back().upper = some_number(draw);
  }
  for (Objective* objective : {&problem.leader, &problem.follower}) {
    *objective = {draw.chance(0.5) ? "" : awkward_word(draw), draw.one_of({Sense::minimize, Sense::maximize}),
                  some_terms(draw, problem.size()), draw.chance(0.5) ? some_number(draw) : 0};
  }
  if (is_alone) problem.follower.sense = problem.leader.sense;
  for (int column = problem.first_stage_size; is_alone && column < problem.size(); ++column) {
    set_coefficient(problem.follower.terms, column, coefficient_of(problem.leader.terms, column));
  }
  problem.scenarios.clear();
  taken.clear();
  for (const double probability : draw.one_of<std::vector<double>>({{1}, {0.5, 0.5}, {0.25, 0, 0.125, 0.625}})) {
    problem.scenarios.push_back({awkward_name(draw, taken), probability, some_changes(draw, problem)});
  }
  if (draw.chance(0.15)) problem.risk = {0.25, 0.5, {{0.25, 0.9}}};
  return problem;
}

/// What a scenario makes of a point.
struct Verdict {
  bool suits_leader = true;
  bool suits_second_stage = true;
  double cost = 0;
  double follower_cost = 0;  ///< Of its own columns, to be minimised.
  bool operator==(const Verdict&) const = default;
};

Verdict verdict_of(const Problem& problem, int scenario, const std::vector<double>& anchored) {
  const Problem realised = realise(problem, problem.scenarios.at(scenario));
  const auto anchor = std::ranges::find(problem.rows, "anchor", &Row::name);
  Verdict verdict;
  std::vector<double> point(problem.size());
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = realised.variables[column];
    const double place = anchor == problem.rows.end() ? 0 : coefficient_of(anchor->terms, column);
    const double value = point[column] = place == 0 ? variable.upper : anchored.at(static_cast<int>(place) - 1);
    const bool is_first = problem.is_first_stage(column);
    (is_first ? verdict.suits_leader : verdict.suits_second_stage) &=
        value >= variable.lower && value <= variable.upper && (!variable.integer || value == std::floor(value));
    if (!is_first && place != 0)
      verdict.follower_cost +=
          sign_of(problem.follower.sense) * coefficient_of(realised.follower.terms, column) * value;
  }
  for (const Row& row : realised.rows) {
    (row.role == RowRole::second_stage ? verdict.suits_second_stage : verdict.suits_leader) &=
        dot(row.terms, point) >= row.lower && dot(row.terms, point) <= row.upper;
  }
  verdict.cost = dot(realised.leader.terms, point) + realised.leader.constant;
  return verdict;
}

/// Returns how many of the points tried were feasible.
int check_alike(const Problem& problem, const Problem& again, Draw& draw) {
  REQUIRE(again.deciders == problem.deciders);
  REQUIRE(again.leader.sense == problem.leader.sense);
  REQUIRE(again.scenarios.size() == problem.scenarios.size());
  if (problem.scenarios.size() > 1) REQUIRE(again.risk == problem.risk);
  int feasible = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const int scenario = trial % static_cast<int>(problem.scenarios.size());
    REQUIRE(again.scenarios[scenario].probability == problem.scenarios[scenario].probability);
    std::vector<double> point(problem.size());
    for (double& value : point) value = draw.one_of({-4.0, -2.0, -1.0, -0.5, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 3.5});
    const Verdict verdict = verdict_of(problem, scenario, point);
    REQUIRE(verdict_of(again, scenario, point) == verdict);
    feasible += verdict.suits_leader && verdict.suits_second_stage;
  }
  return feasible;
}

bool smps_holds(const Problem& problem) {
  if (problem.scenarios.size() == 1 || problem.deciders == Deciders::pessimistic)
    return problem.deciders != Deciders::pessimistic;
  const auto is_lost = [&](const Change& place) {
    return (place.row >= 0 && problem.rows[place.row].role == RowRole::coupling) ||
           (place.target == Target::follower_cost && !problem.is_first_stage(place.column));
  };
  return problem.risk == Risk() &&
         (problem.deciders == Deciders::one || std::ranges::none_of(random_places(problem), is_lost));
}

TEST_CASE("whatever its names and shape, a problem has the same points and values in each format that holds it") {
  Draw draw(1);
  Folder folder;
  Diagnostics warnings;
  std::array<int, 3> feasible{};
  for (int round = 0; round < 1500; ++round) {
    const Problem problem = random_problem(draw);
    const std::string text = write_mlv(problem);
    INFO(write_problem_json(problem), text);
    feasible[0] += check_alike(problem, compiled(text), draw);
    if (problem.deciders == Deciders::optimistic && problem.scenarios.size() == 1) {
      feasible[1] += check_alike(problem, through_mibs(problem, folder), draw);
    } else {
      CHECK(error_of([&] { return write_mibs(problem, "m.mps", warnings); }).code.starts_with("unsupported"));
    }
    if (smps_holds(problem)) {
      feasible[2] += check_alike(problem, through_smps(problem, folder), draw);
    } else {
      CHECK(error_of([&] { return write_smps(problem, warnings); }).code.starts_with("unsupported"));
    }
  }
  for (const int count : feasible) CHECK(count > 300);
}

TEST_CASE("a plain game reads back as it is, in either sense") {
  Folder folder;
  Problem game = bilevel_game();
  game.rows[0].terms[0].coefficient = 0.1 + 0.2;
  for (const Sense sense : {Sense::minimize, Sense::maximize}) {
    game.leader.sense = game.follower.sense = sense;
    CHECK(compiled(write_mlv(game)) == game);
    CHECK(through_mibs(game, folder) == game);
  }
}

TEST_CASE("files for MibS hold only what all its versions read") {
  Problem game = bilevel_game();
  game.follower.sense = Sense::maximize;
  Diagnostics warnings;
  const std::string aux = write_mibs(game, "m.mps", warnings).aux;
  CHECK(aux.starts_with("@NUMVARS\n1\n@NUMCONSTRS\n4\n@VARSBEGIN\ny -1\n@VARSEND\n"));
  CHECK(aux.find("@OBJSENSE") == std::string::npos);
  CHECK(codes_of(warnings) == Names{"negated-follower"});
  const SmpsTexts texts = write_smps(game, warnings);
  CHECK(texts.time.starts_with("TIME model\nPERIODS IMPLICIT\n"));
  CHECK(texts.stoch.starts_with("STOCH model\nSCENARIOS DISCRETE\n SC "));
  for (const std::string& text : {texts.core, texts.time, texts.stoch})
    CHECK(text.substr(text.find('*') - 7) == "ENDATA\n* Written by mlv compile --to smps.\n");
}

TEST_CASE("a written model keeps the names that results show") {
  const Problem problem = compiled(R"(
    set Odd = {"New York", "a,b", "7", 7, -1, "", "q\"\\", "=1+1", "Zürich"};
    set Arcs = {("s", "a"), ("a", "t"), ("s", "t")};
    random most[Arcs] = 4;
    stage 1 { var open[Odd] binary; var plan[k in 1..2, Odd] >= k; var Set1; var i; maximize gain: i; }
    stage 2 { var flow[(a, b) in Arcs] >= 0 <= most[a, b]; constraint room: flow["s", "a"] <= i; maximize Set1; }
    scenario day[d in 1..3, w in {"wet", "dry"}] probability 0.125 { most["s", "t"] = d; }
    scenario strike probability 0.25 { most = 0; })");
  CHECK(compiled(write_mlv(problem)) == problem);
}

TEST_CASE("a name that the language cannot spell gives way to one that it can") {
  const Problem problem{.variables = {{"a b"}, {"a_b"}, {"in"}, {"1"}, {"x[1]"}, {"x[1,2]"}, {"y-z[1]"}, {"x[007]"}},
                        .first_stage_size = 8};
  CHECK(names_of(compiled(write_mlv(problem)).variables) ==
        Names{"a_b_2", "a_b", "_in", "_1", "x[1]", "x_2[1,2]", "y_z[1]", "x_007"});
}

TEST_CASE("what MibS and SMPS files cannot hold is refused by name") {
  const auto refusal = [](bool as_mibs, const std::string& blocks) {
    const Problem problem = compiled("random r ~ discrete([1, 2]);" + blocks);
    Diagnostics warnings;
    return error_of(
        [&] { return as_mibs ? write_mibs(problem, "", warnings).aux : write_smps(problem, warnings).time; });
  };
  const std::string leader = "leader { var x binary; } ";
  CHECK(says(refusal(true, leader + "follower { var y <= r; }"), "several scenarios"));
  CHECK(says(refusal(true, leader + "follower { var y <= r; }"), "--to smps, mlv or json"));
  CHECK(says(refusal(true, leader), "without a follower"));
  CHECK(says(refusal(false, leader + "follower pessimistic { var y <= r; }"), "pessimistic"));
  CHECK(says(refusal(false, leader + "follower { var y <= r; } risk cvar(0.5);"), "cvar"));
  CHECK(says(refusal(false, leader + "follower { var y <= r; } risk worst_case;"), "worst_case"));
  CHECK(says(refusal(false, leader + "follower { var y; minimize r * y; }"),
             "random cost of the follower, such as that of 'y'"));
  CHECK(says(refusal(false, "leader { constraint cap: y <= r; } follower { var y; }"),
             "coupling constraint, such as 'cap'"));
  CHECK(refusal(false, leader + "follower { var y <= 1e29^r; }").code == "unsupported-number");
}

TEST_CASE("files that were pasted and saved on Windows give the same problem") {
  const auto pasted = [](std::string_view clean) {
    const std::array<std::string_view, 5> blanks{"\t", "\u00A0", " \u2006", "\u202F", "\u2060 "};
    std::string text = "\uFEFF";
    for (const char byte : clean) {
      text += byte == ' '    ? blanks[text.size() % blanks.size()]
              : byte == '-'  ? "\u2212"
              : byte == '\'' ? "\u2019"
              : byte == '\n' ? "\r\n"
                             : std::string_view(&byte, 1);
    }
    return text;
  };
  Folder clean;
  Folder messy;
  const std::vector<std::pair<std::string, std::string_view>> files{
      {"game.mps", game_mps},  {"game.aux", game_by_index}, {"named.aux", game_by_name},   {"text.lp", game_lp},
      {"news.cor", news_core}, {"news.tim", news_time},     {"news.sto", news_mixed_stoch}};
  for (const auto& [name, text] : files) {
    clean.write(name, text);
    messy.write(name, pasted(text));
  }
  for (const auto& file : files) CHECK(loaded(messy.path(file.first)) == loaded(clean.path(file.first)));
  CHECK(loaded(messy.write("quoted.aux", edited(game_by_name, "game.mps", "\u201Egame.mps\u201C"))) == bilevel_game());
  CHECK(loaded(messy.write("signs.lp", edited(edited(game_lp, "<=", "\u2A7D"), ">=", "\u2265"))) ==
        single_level_game());
  CHECK(loaded(messy.write("free.mps", edited(game_mps, "y 5", "y \u221E"))).variables.at(1).upper == infinity);
}

TEST_CASE("the comment that restores a maximised objective survives an editor") {
  Problem game = single_level_game();
  game.leader.sense = game.follower.sense = Sense::maximize;
  Diagnostics warnings;
  Folder folder;
  const std::string text = edited(write_mps(game, warnings), " maximises: this", "\u00A0maximises:\tthis");
  CHECK(loaded(folder.write("a.mps", "\uFEFF\r\n* Mine\r\n  " + edited(text, ".\n", ". \r\n"))) == game);
}

}  // namespace
}  // namespace mlv::test
