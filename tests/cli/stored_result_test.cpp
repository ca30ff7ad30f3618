#include "runtime/stored/stored_result.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "runtime/output/documents.hpp"

namespace mlv {
namespace {

/// "LINE: MESSAGE", or nothing where the text is read.
std::string refusal_of(const std::string& text) {
  try {
    static_cast<void>(read_stored_result({"r.json", text}));
    return "";
  } catch (const DiagnosticError& error) {
    return fmt::format("{}: {}", error.diagnostic().line, error.what());
  }
}

TEST_CASE("a large result reads back as it was written") {
  constexpr int count = 100'000;
  Problem problem;
  Result result;
  result.objective = -22;
  result.point = Point{std::vector(count, 1.0 / 3), {{7}}};
  result.scenario_costs = {{-22, 2}};
  for (int index = count; index >= 0; --index) problem.variables.push_back({fmt::format("x[{}]", index)});
  problem.first_stage_size = count;
  problem.sample = Sample{1, 18446744073709551615U};

  const StoredResult stored = read_stored_result({"r.json", result_json(GeneralModel(problem), result)});
  CHECK(stored.objective == -22);
  CHECK_FALSE(stored.bound);
  CHECK(stored.sample == problem.sample);
  CHECK(stored.first_stage.at(count - 1).name == "x[1]");
  CHECK(stored.first_stage.at(count - 1).value == 1.0 / 3);
  CHECK(stored.scenarios.at(0).name == "base");
  CHECK(stored.scenarios.at(0).follower_objective == 2);
  CHECK(stored.scenarios.at(0).second_stage.at(0).value == 7);
}

TEST_CASE("a broken result is refused, with its line") {
  const std::string start = "{\"format\": \"mlv-result/1\",\n";
  CHECK(refusal_of(start + R"("first_stage": {"x": 1}, "later": [1]})").empty());
  CHECK(refusal_of("{}").starts_with("1: the field 'format'"));
  CHECK(refusal_of(R"({"format": "mlv-problem/1"})").starts_with("1: format: expected 'mlv-result/1'"));
  CHECK(refusal_of(start + R"("first_stage": {"x": 1, "x": 2}})").starts_with("2: "));
  CHECK(refusal_of(start + R"("first_stage": {"x": 1e999}})").starts_with("2: "));
  CHECK(refusal_of(start + R"("first_stage": {"x": null}})").starts_with("2: first_stage.x: "));
  CHECK(refusal_of(start + R"("first_stage": {}, "scenarios": [{}]})").starts_with("2: scenarios[0]: "));
}

}  // namespace
}  // namespace mlv
