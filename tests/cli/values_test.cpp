#include <doctest/doctest.h>

#include "runtime/cli/option_values.hpp"
#include "runtime/stored/stage_values.hpp"

namespace mlv {
namespace {

TEST_CASE("an option's value is read whole, in decimal") {
  CHECK(amount_option("--gap", "1e-3") == 0.001);
  CHECK(count_option("--seed", "010", 0, 99) == 10);
  CHECK(count_option("--node-limit", "1e6", 0, 1'000'000) == 1'000'000);
  CHECK(count_option("--seed", "18446744073709551615", 0, -1) == 18446744073709551615U);
  for (const char* text : {"1.000", "100", "-1", "+-1", "1e-1", "5 6", "18446744073709551616"}) {
    CHECK_THROWS_AS(static_cast<void>(count_option("--samples", text, 0, 99)), DiagnosticError);
  }
  CHECK_FALSE(finite_number("60s"));
}

TEST_CASE("a variable is found under the spelling of a result or of a model") {
  Problem problem;
  problem.variables = {{"x[1]"}, {R"(x["1"])"}, {R"(f[New York,"a\"b"])"}, {"c[ 1"}};
  problem.first_stage_size = problem.size();
  const GeneralModel model(problem);
  const StageValues stage(model, Stage::first);
  const auto column_of = [&](const std::string& name) {
    const std::vector<double> values = or_zeros(stage.place(std::vector<NamedValue>{{name, 1}}, ""));
    return values[1] + 2 * values[2] + 3 * values[3];
  };
  CHECK(column_of("x[ 1 ]") == 0);
  CHECK(column_of(R"(x[ "1" ])") == 1);
  CHECK(column_of(R"(f["New York", "a\"b"])") == 2);
  CHECK(column_of("c[ 1") == 3);
  for (const char* name : {"", "x[", "x[]", "x[1,]", R"(x[1,"])", R"(x["\"])", "[1]"}) {
    CHECK_THROWS_AS(column_of(name), DiagnosticError);
  }
}

TEST_CASE("a helper variable is never silently taken as 0") {
  Problem problem;
  problem.variables = {{.name = "product", .helper = true}};
  CHECK_THROWS_AS(StageValues(GeneralModel(problem), Stage::later), DiagnosticError);
}

}  // namespace
}  // namespace mlv
