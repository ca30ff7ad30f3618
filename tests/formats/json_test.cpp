#include <bit>
#include <cmath>
#include <random>

#include <fmt/core.h>

#include "compiler/formats/load.hpp"
#include "compiler/formats/problem_json.hpp"
#include "tests/formats/support.hpp"
#include "tests/support/view.hpp"

namespace mlv::test {
namespace {

using Target = Change::Target;

/// A file as version 1 was first written. It must open for as long as mlv exists, so never edit it.
constexpr const char* stored_path = MLV_SOURCE_DIR "/tests/formats/files/problem-1.json";

Problem stored_problem() {
  return {.source = "plan.mlv",
          .deciders = Deciders::pessimistic,
          .variables = {{"open[a,\"é\"]", 0, 1, true, false, 3},
                        {"y", -infinity, 0.1},
                        {"product", -2, infinity, false, true}},
          .first_stage_size = 1,
          .rows = {{"own", RowRole::first_stage, {{0, 2}}, -infinity, 3, 4},
                   {"", RowRole::second_stage, {{1, 1}, {2, -1.5}}, 1, 1},
                   {"joint", RowRole::coupling, {}, -4, infinity}},
          .leader = {"gain", Sense::maximize, {{1, 7}}, 100},
          .follower = {"", Sense::minimize, {{1, 5}}},
          .scenarios = {{"calm", 0.25},
                        {"storm",
                         0.75,
                         {{Target::coefficient, 2, 1, 1},
                          {Target::row_lower, 1, -1, -infinity},
                          {Target::row_upper, 1, -1, 2},
                          {Target::variable_lower, -1, 1, -3},
                          {Target::variable_upper, -1, 1, infinity},
                          {Target::leader_cost, -1, 1, 4},
                          {Target::follower_cost, -1, 2, 5},
                          {Target::leader_constant, -1, -1, 6},
                          {Target::follower_constant, -1, -1, 7}}}},
          .risk = {0.5, 0.125, {{0.375, 0.9}}},
          .sample = Sample{2, UINT64_MAX}};
}

Problem read(const std::string& text) { return read_problem_json({"p.json", text}).two_stage_view(); }

Diagnostic refusal_of(const std::string& text) {
  return error_of([&] { return read(text); });
}

constexpr const char* logic_path = MLV_SOURCE_DIR "/tests/end_to_end/stored/moore_bard.problem-2.json";

constexpr std::string_view recourse = R"({"format": "mlv-problem/1", "deciders": "one",
  "variables": [{"name": "x", "stage": 1}, {"name": "y", "stage": 2.0}],
  "rows": [{"role": "second_stage", "terms": {"y": 1, "x": 2}, "upper": 3}],
  "leader": {"sense": "minimize", "terms": {"x": 1, "y": 4}},
  "follower": {"terms": {"x": 0, "y": 4}, "sense": "minimize"}})";

TEST_CASE("the stored file of version 1 opens, and is what the writer gives") {
  Diagnostics diagnostics;
  CHECK(testing::view_of(load_model({stored_path}, diagnostics)) == stored_problem());
  CHECK(write_problem_json(stored_problem()) == read_source(stored_path).text);
}

TEST_CASE("every double and every name survives the round trip") {
  std::mt19937_64 random(1);
  Problem problem = single_level_game();
  problem.variables[0].name = std::string("\\ \" {} \n \t \0 </script> \U0001F33E", 27);
  problem.leader.constant = 5e-324;
  for (int count = 0; count < 1000; ++count) {
    const double value = count % 2 == 0 ? std::bit_cast<double>(random()) : std::ldexp(random(), -(count % 70));
    if (std::isfinite(value)) problem.rows.push_back({"", RowRole::first_stage, {{0, value}}, -value, value});
  }
  CHECK(read(write_problem_json(problem)) == problem);
  problem.leader.constant = infinity;
  CHECK_THROWS_AS(static_cast<void>(write_problem_json(problem)), std::invalid_argument);
}

TEST_CASE("each example model compiles to a document that reads back the same") {
  int models = 0;
  for (const auto& file : std::filesystem::directory_iterator(MLV_SOURCE_DIR "/models")) {
    if (file.path().extension() != ".mlv") continue;
    INFO(file.path().string());
    Diagnostics diagnostics;
    std::optional<Problem> problem = testing::view_of(load_model({file.path().string()}, diagnostics));
    REQUIRE(problem.has_value());
    problem->data_files.clear();  // A compiled problem holds their numbers, and no longer depends on them.
    CHECK(read(write_problem_json(*problem)) == *problem);
    ++models;
  }
  CHECK(models > 0);
}

TEST_CASE("a document may leave defaults out and give terms in any order") {
  CHECK(read(std::string(recourse)) == Problem{.variables = {{"x"}, {"y"}},
                                               .first_stage_size = 1,
                                               .rows = {{"", RowRole::second_stage, {{0, 2}, {1, 1}}, -infinity, 3}},
                                               .leader = {.terms = {{0, 1}, {1, 4}}},
                                               .follower = {.terms = {{1, 4}}}});
}

TEST_CASE("version 2 is written only where version 1 cannot hold the problem") {
  const std::string text = read_source(logic_path).text;
  CHECK(write_problem_json(read(text)) == text);
  Problem problem = read(std::string(recourse));
  problem.variables[0] = {"x", 0, 1, true};
  CHECK(write_problem_json(problem).find("mlv-problem/1") != std::string::npos);
  problem.rows[0].condition = Condition{0, false};
  CHECK(write_problem_json(problem).find("mlv-problem/2") != std::string::npos);
  CHECK(read(write_problem_json(problem)) == problem);
}

TEST_CASE("definitions and conditions are held to their rules") {
  const auto change = [](std::string_view text) { return fmt::format(R"("changes": [{{"target": {}}}])", text); };
  const std::string own_coefficient = change(R"("coefficient", "row": 12, "variable": "max 3", "value": 2)");
  const std::string lost_limit = change(R"("row_upper", "row": 14, "value": null)");
  check_faults(read_source(logic_path).text,
               {{"problem/2", "problem/1", "unknown-field", 7, "make the format 'mlv-problem/2'"},
                {R"("row": 4, "rows": 2)", R"("row": 15, "rows": 2)", "bad-helper", 7, "positions"},
                {R"("row": 4, "rows": 2)", R"("row": 4, "rows": 2147483647)", "bad-helper", 7, "positions"},
                {R"("row": 4, "rows": 2)", R"("row": 4, "rows": 3)", "bad-helper", 7, "no condition"},
                {R"("row": 4, "rows": 2)", R"("row": 8, "rows": 1)", "bad-helper", 7, "coefficient 1"},
                {R"("maximum": {"row": 4)", R"("minimum": {"row": 4)", "bad-helper", 7, "finite limit"},
                {R"("of": "abs 1", "row": 4)", R"("of": "abs 1", "row": 6)", "bad-helper", 8, "one of its rows"},
                {R"("of": "abs 1", "row": 4)", R"("of": "x", "row": 4)", "bad-helper", 8, "maximum or minimum"},
                {R"("segment": {"row": 8})", R"("segment": {"row": 9})", "bad-helper", 9, "equation"},
                {R"("of": "segment 2 of piecewise 2")", R"("of": "case 1 of piecewise 2")", "bad-helper", 12, "after"},
                {R"("changes": [])", own_coefficient, "bad-helper", 14, "every scenario"},
                {R"("changes": [])", lost_limit, "bad-helper", 15, "every scenario"},
                {R"("variable": "case 1 of abs 1")", R"("variable": "x")", "bad-condition", 24, "between 0 and 1"},
                {R"("variable": "case 1 of abs 1")", R"("variable": "b")", "unknown-name", 24, "'b'"},
                {R"("value": 1})", R"("value": 2})", "out-of-range", 24, "condition.value"}},
               refusal_of);
}

TEST_CASE("a document that breaks a rule gets its line and its path") {
  check_faults(read_source(stored_path).text,
               {{"problem/1", "problem/3", "unknown-version", 2, "newer"},
                {"problem/1", "result/1", "unknown-format", 2, "a result"},
                {R"("format")", R"("kind")", "unknown-format", 1, "compile"},
                {R"("source")", R"("sorce")", "unknown-field", 3, "did you mean 'source'"},
                {R"("source")", R"("deciders")", "duplicate-entry", 4, "twice"},
                {R"("pessimistic")", R"("pesimistic")", "unknown-name", 4, "did you mean"},
                {R"("pessimistic")", R"("one")", "wrong-stage", 13, "rows[2].role"},
                {R"("name": "product")", R"("name": "y")", "duplicate-name", 8, "variables[2].name"},
                {R"("name": "y", )", "", "missing-value", 7, "'name'"},
                {R"("product", "stage": 2)", R"("product", "stage": 1)", "wrong-stage", 8, "first"},
                {R"("stage": 1)", R"("stage": 1.5)", "out-of-range", 6, "1 to 2"},
                {R"("upper": 0.1)", R"("upper": "0.1")", "wrong-type", 7, "variables[1].upper"},
                {R"("upper": 0.1)", R"("upper": 1e999)", "syntax", 7, "overflow"},
                {R"("upper": 0.1)", R"("upper": NaN)", "syntax", 7, "JSON"},
                {R"("line": 3},)", R"("line": 3})", "syntax", 7, "comma"},
                {R"({"y": 1, )", R"({"z": 1, )", "unknown-name", 12, "rows[1].terms.z"},
                {R"({"y": 1, )", R"({"y": null, )", "wrong-type", 12, "number"},
                {R"("second_stage")", R"("first_stage")", "wrong-stage", 12, "'product'"},
                {R"("storm")", R"("calm")", "duplicate-name", 19, "scenarios[1].name"},
                {"0.25", "0.2", "bad-sum", 17, "0.95"},
                {"0.25", "-0.25", "out-of-range", 18, "negative"},
                {R"("row": 2)", R"("row": 3)", "out-of-range", 20, "scenarios[1].changes[0].row"},
                {R"("row": 2)", R"("row": -1)", "out-of-range", 20, "whole"},
                {R"("row": 2)", R"("row": 0)", "wrong-stage", 20, "first-stage row"},
                {R"("y", "value": -3)", R"("open[a,\"é\"]", "value": -3)", "wrong-stage", 23, "bound"},
                {"row_upper", "row_lower", "duplicate-entry", 22, "already"},
                {R"("value": 6)", R"("row": 1, "value": 6)", "unknown-field", 27, "row"},
                {R"("value": 6)", R"("value": null)", "wrong-type", 27, "null"},
                {"0.375", "0.5", "bad-sum", 31, "weights"},
                {"0.9", "1", "out-of-range", 32, "level"},
                {"551615", "551616", "out-of-range", 34, "sample.seed"}},
               refusal_of);
}

TEST_CASE("with one decider the objectives agree, in every scenario") {
  const auto with_changes = [](const std::string& changes) {
    return edited(recourse, R"("rows")",
                  R"("scenarios": [{"name": "s", "probability": 1, "changes": [)" + changes + R"(]}], "rows")");
  };
  const std::string leader = R"({"target": "leader_cost", "variable": "y", "value": 9})";
  CHECK(refusal_of(with_changes(leader)).code == "objectives-differ");
  CHECK(refusal_of(with_changes(leader + "," + edited(leader, "leader", "follower"))).code == "accepted");
  check_faults(recourse,
               {{R"(0, "y": 4)", R"(0, "y": 5)", "objectives-differ", 5, "4 and 5"},
                {R"("minimize"})", R"("maximize"})", "objectives-differ", 5, "sense"}},
               refusal_of);
}

TEST_CASE("JSON of any shape is refused, never followed") {
  CHECK(refusal_of(std::string(200000, '[')).code == "too-deep");
  CHECK(refusal_of("").code == "empty-file");
  CHECK(refusal_of("7").code == "wrong-type");
  CHECK(refusal_of("{\"format\": ").code == "cut-short");
  CHECK(refusal_of("{} {}").code == "syntax");
  const Diagnostic error = refusal_of("{\n \"é\": \u201Cx\u201D}");
  CHECK(error.line == 2);
  CHECK(error.column == 7);
}

}  // namespace
}  // namespace mlv::test
