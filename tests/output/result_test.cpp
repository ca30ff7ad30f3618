#include <doctest/doctest.h>
#include <fmt/core.h>

#include "runtime/output/documents.hpp"
#include "runtime/output/summary.hpp"

namespace mlv {
namespace {

struct Value {
  std::string name;
  double value = 0;
};

/// A problem with a result, which need not be its solution.
struct Solved {
  Problem problem;
  Result result;

  explicit Solved(const std::vector<Value>& first_stage) {
    result.status = Status::optimal;
    result.objective = result.bound = -22;
    result.point = Point{{}, {{}}};
    result.scenario_costs = {{-22, 2}};
    result.verified = true;
    for (const Value& variable : first_stage) {
      problem.variables.push_back({variable.name});
      result.point->first_stage.push_back(variable.value);
    }
    problem.first_stage_size = problem.size();
  }

  /// One second-stage variable, y, whose value is the scenario's number.
  void add_scenarios(int count) {
    problem.variables.push_back({"y"});
    problem.scenarios.clear();
    result.point->second_stage.clear();
    result.scenario_costs.clear();
    for (int number = 1; number <= count; ++number) {
      problem.scenarios.push_back({fmt::format("s{}", number), 1.0 / count});
      result.point->second_stage.push_back({1.0 * number});
      result.scenario_costs.push_back({10.0 * number, 1.0 * number});
    }
  }

  [[nodiscard]] std::string json() const { return result_json(GeneralModel(problem), result); }
  [[nodiscard]] std::string summary(bool complete = false) const {
    return summary_text(GeneralModel(problem), result, {.complete = complete});
  }
};

bool has(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

std::vector<Value> ones(int count) {
  std::vector<Value> values;
  for (int index = 1; index <= count; ++index) values.push_back({fmt::format("x[{}]", index), 1});
  return values;
}

TEST_CASE("the JSON keeps the order of declaration, and has exact integers and no helpers") {
  Solved solved({{"z", -0.0}, {"helper", 1}, {"a\"\n", 1e15}, {"m", 0.1}});
  solved.problem.variables[1].helper = true;
  solved.result.bound = -infinity;
  CHECK(has(solved.json(), "{\n    \"z\": 0,\n    \"a\\\"\\n\": 1000000000000000,\n    \"m\": 0.1\n  }"));
  CHECK(has(solved.json(), "\"bound\": null"));
  CHECK_FALSE(has(solved.summary(), "helper"));
}

TEST_CASE("the summary has the verdict and the decisions that are not zero") {
  Solved solved({{"x", 2}, {"rest", 1e-12}, {"open[north]", 0}, {"open[south]", 1}});
  solved.add_scenarios(1);
  solved.problem.deciders = Deciders::optimistic;
  solved.problem.follower = {"gain", Sense::maximize};
  solved.result.algorithm = "branch-and-cut";
  solved.result.reason = "a reason";
  CHECK(solved.summary() ==
        "Status     optimal, verified\n"
        "Objective  -22 (minimize)\n"
        "Follower   1 (maximize gain)\n"
        "Algorithm  branch-and-cut (a reason)\n"
        "Time       0.000 s, 0 nodes\n"
        "\nLeader\n  x  2\n\n  open[south]  1\n"
        "\nFollower\n  y  1\n");
}

TEST_CASE("a limit shows the bound and the gap") {
  Solved solved({{"x", 0}});
  solved.result.status = Status::limit;
  solved.result.limit = Limit::time;
  solved.result.bound = -33;
  solved.result.gap = 0.5;
  CHECK(has(solved.summary(), "stopped at the time limit; best point so far, verified\n"));
  CHECK(has(solved.summary(), "Bound      -33 (gap 50 %)\n"));
  CHECK(has(solved.summary(), "all zero"));
  CHECK(has(solved.json(), "\"limit\": \"time\""));
}

TEST_CASE("two indexes make a grid only where that is compact") {
  CHECK(has(Solved({{"f[a,p]", 0}, {"f[a,q]", 2.5}, {"f[b,p]", 1}, {"f[b,q]", 10}}).summary(),
            "  f  p     q\n  a  .   2.5\n  b  1  10\n"));
  CHECK(has(Solved({{"f[a,p]", 1}, {"f[b,q]", 1}, {"f[c,r]", 1}}).summary(), "  f[a,p]  1\n  f[b,q]  1\n"));
  const std::string wide(120, 'w');
  CHECK(has(Solved({{"f[a,p]", 1}, {fmt::format("f[a,{}]", wide), 1}}).summary(), "  f[a,p] "));
}

TEST_CASE("long lists are cut short, and say how to see all") {
  Solved solved(ones(1500));
  solved.add_scenarios(40);
  CHECK(has(solved.summary(), "  x[20]  1\n  ... and 1,480 more non-zero values; --all shows everything\n"));
  CHECK(has(solved.summary(), "30 more scenarios; --all shows everything\n"));
  CHECK(has(solved.summary(),
            "  best (s1)                  10\n  5 % from the best          20\n  median                    200\n"
            "  5 % from the worst        380\n  worst (s40)               400\n  mean                      205\n"));
  CHECK(solved.summary().ends_with(
      "Stage 2, scenarios 1 to 5 of 40\n     s1  s2  s3  s4  s5\n  y   1   2   3   4   5\n"));
  CHECK(has(solved.summary(true), "x[1500]"));
  CHECK(has(solved.summary(true), "scenarios 36 to 40 of 40"));
  CHECK_FALSE(has(solved.summary(true), "..."));
}

TEST_CASE("intervals show the digits that matter, and say what is not known") {
  Solved solved({{"x", 1}});
  solved.problem.sample = Sample{50, 0};
  solved.result.sampling = Sampling{{10, -22.34567, 0.51234}, {2000, -21.98765, 0.04321}, 10};
  CHECK(has(solved.summary(),
            "Lower      -22.35 +/- 0.51 (the mean bound of 10 replications)\n"
            "Upper      -21.988 +/- 0.043 (this decision in 2,000 fresh draws)\n"
            "Optimum    at 95 % confidence, between -22.86 and -21.944\n"));
  solved.result.sampling->upper = {};
  CHECK(has(solved.summary(), "Upper      not known\nOptimum    at 95 % confidence, at least -22.86\n"));
}

TEST_CASE("progress is one line") {
  CHECK(progress_text({12.2, 7, 3.5, 0.5, 12000}) == "   12 s  incumbent 7  bound 3.5  gap 50 %  12,000 nodes");
  CHECK(progress_text({1, {}, -infinity, {}, 0}) == "    1 s  incumbent -  bound -  gap -  0 nodes");
}

}  // namespace
}  // namespace mlv
