#include <fmt/core.h>

#include "tests/lowering/support.hpp"

namespace mlv::testing {
namespace {

std::string minimizing(const std::string& objective) { return "leader { var x; minimize " + objective + "; }"; }

TEST_CASE("deep nesting of every kind is refused") {
  for (const char* level :
       {"(", "[", "{", "-", "not ", "2^", "abs(", "x[", "if 1 then 1 else ", "if ", "{1 for i in "}) {
    INFO(level);
    CHECK(refusal(minimizing(repeated(level, 100'000) + "1")).code == "limit");
  }
  CHECK(compiled(minimizing(repeated("(-", 100) + "x" + repeated(")", 100))).leader.terms == std::vector<Term>{{0, 1}});
}

TEST_CASE("huge sets and loops are refused") {
  for (const char* model : {"set I = 1..10^12; leader { }", "set I = 1..infinity; leader { }",
                            "leader { var x[1..10^6, 1..10^6]; }", "leader { var x[i in 1..10^6, j in i..10^6]; }",

                            "set S = {(i, j) for i in 1..10^6, j in 1..10^6}; leader { }",
                            "leader { var x; constraint c[1..10^6, 1..1000]: x <= 1; }",
                            "param n = sum(sum(1 for j in 1..10^6) for i in 1..10^6); leader { }",
                            "leader { } scenario s[1..10^6, 1..10^3] { }"}) {
    INFO(model);
    CHECK(refusal(model).code == "limit");
  }
}

TEST_CASE("each limit is the option's, and a refusal names both") {
  struct Trial {
    long SizeLimits::*limit;
    long enough;
    const char* option;
    std::string model;
  };
  const std::vector<Trial> trials{
      {&SizeLimits::nesting, 30, "--max-nesting", minimizing(repeated("(", 30) + "x" + repeated(")", 30))},
      {&SizeLimits::elements, 30, "--max-elements", "set I = 1..30; leader { }"},
      {&SizeLimits::elements, 30, "--max-elements", "set I = 1..20 union 11..30; leader { }"},
      {&SizeLimits::elements, 55, "--max-elements", "set S = {(i, j) for i in 1..10, j in i..10}; leader { }"},
      {&SizeLimits::elements, 45, "--max-elements", "leader { var x[i in 1..10, j in 1..10 if i < j]; }"},
      {&SizeLimits::elements, 30, "--max-elements", "leader { var x[1..15]; var y[1..15]; }"},
      {&SizeLimits::elements, 55, "--max-elements", "leader { var x; constraint c[i in 1..10, j in i..10]: x <= j; }"},
      {&SizeLimits::numbers, 60, "--max-numbers", "leader { var x; var y; constraint c[i in 1..30]: x + y <= i; }"},
      {&SizeLimits::steps, 30, "--max-steps", "param n = sum(i for i in 1..30); leader { }"},
      {&SizeLimits::scenarios, 30, "--max-scenarios", "leader { } scenario s[1..30] { }"},
      {&SizeLimits::scenarios, 32, "--max-scenarios", "random r[1..5] ~ bernoulli(0.5); leader { }"}};
  for (const Trial& trial : trials) {
    INFO(trial.model);
    CompileOptions options;
    options.limits.*trial.limit = trial.enough;
    CHECK(compiled(trial.model, options).rows == compiled(trial.model).rows);
    options.limits.*trial.limit = trial.enough - 1;
    const Diagnostic error = refusal(trial.model, options);
    CHECK(error.message.find(fmt::format("limit of {} ", trial.enough - 1)) != std::string::npos);
    CHECK(error.hint.find(trial.option) != std::string::npos);
  }
}

TEST_CASE("a sum of a million terms compiles") {
  CHECK(compiled(minimizing("x" + repeated(" + x", 999'999))).leader.terms == std::vector<Term>{{0, 1e6}});
  CHECK(compiled(minimizing("sum(x for i in 1..5e6)")).leader.terms == std::vector<Term>{{0, 5e6}});
}

TEST_CASE("a chain of lets may be long, run forwards, and use each link twice") {
  constexpr int length = 50'000;
  std::string model = minimizing("a0");
  for (int k = 0; k < length; ++k) model += fmt::format("let a{0} = 2 * a{1} - a{1} + 1;\n", k, k + 1);
  const Problem problem = compiled(model + fmt::format("let a{} = x;", length));
  CHECK(problem.leader.terms == std::vector<Term>{{0, 1}});
  CHECK(problem.leader.constant == length);
  CHECK(refusal(model + fmt::format("let a{} = a0;", length)).code == "circular");
}

TEST_CASE("running totals that grow with the square of their number are refused") {
  std::string model = "leader { var x[1..10000]; minimize a10000; } let a0 = 0;";
  for (int k = 1; k <= 10'000; ++k) model += fmt::format("let a{0} = a{1} + x[{0}];\n", k, k - 1);
  CHECK(refusal(model).code == "limit");
}

TEST_CASE("a network's balance rows come from an index") {
  // Scanning all arcs for each node would pass the limit on steps.
  const Problem problem = compiled(R"(
    param size = 100000;
    set Arcs = {(i, mod(i + k, size)) for i in 0..size - 1, k in 1..2};
    leader {
      var flow[Arcs];
      constraint kept[n in 0..size - 1]:
        sum(flow[i, j] for (i, j) in Arcs if i == n) == sum(flow[i, j] for (i, j) in Arcs if i >= 0 and n == j);
    })");
  REQUIRE(problem.rows.size() == 100'000);
  CHECK(problem.rows[5].terms == std::vector<Term>{{7, -1}, {8, -1}, {10, 1}, {11, 1}});
}

TEST_CASE("the list of errors ends at fifty") {
  Diagnostics diagnostics;
  CHECK_FALSE(compile({"test.mlv", repeated("param = ;\n", 100'000)}, {}, diagnostics));
  REQUIRE(diagnostics.size() == 51);
  CHECK(diagnostics.back().code == "too-many-errors");
}

}  // namespace
}  // namespace mlv::testing
