#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "runtime/output/documents.hpp"
#include "runtime/output/summary.hpp"
#include "tests/support/general_models.hpp"

namespace mlv {
namespace {

TEST_CASE("a result over three stages is shown by node and block") {
  const GeneralModel model(testing::inventory());
  const Result result{.status = Status::ok, .point = testing::frugal_plan(), .scenario_costs = {{3}, {7}, {7}, {15}}};
  const auto document = nlohmann::json::parse(result_json(model, result));
  CHECK(document["model"]["scenarios"] == 4);
  CHECK(document["first_stage"] == nlohmann::json{{"buy1", 3}});
  CHECK(document["scenarios"][1]["name"] == "low/high");
  CHECK(document["scenarios"][1]["probability"] == 0.375);
  CHECK(document["scenarios"][1]["second_stage"] == nlohmann::json{{"buy2", 0}, {"keep2", 2}, {"buy3", 1}});
  const std::string text = summary_text(model, result, {});
  const std::size_t second = text.find("\nStage 2\n");
  const std::size_t third = text.find("\nStage 3\n");
  REQUIRE(second < third);
  REQUIRE(third != std::string::npos);
  CHECK(text.find("keep2", second) < third);
  CHECK(text.find("high/high", second) > third);
  CHECK(text.find("buy3", third) != std::string::npos);
}

}  // namespace
}  // namespace mlv
