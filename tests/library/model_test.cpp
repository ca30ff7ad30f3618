#include <cmath>
#include <future>

#include <doctest/doctest.h>
#include <mlv/mlv.hpp>

namespace mlv {
namespace {

/// Too hard to finish: a market split problem (Cornuéjols and Dawande).
constexpr const char* endless = R"(
param a[i in 1..6, j in 1..50] = mod(i * i * 7919 * j + j * j * j * 31 + i, 101);
leader {
  var x[1..50] binary; var over[1..6] >= 0; var under[1..6] >= 0;
  constraint [i in 1..6]: sum(a[i, j] * x[j] for j in 1..50) + under[i] - over[i] == floor(sum(a[i, j] for j in 1..50) / 2);
  minimize sum(over[i] + under[i] for i in 1..6);
})";

Problem seller() {
  return {.variables = {{"order", 0, 100, true}, {"sold", 0, 20}},
          .first_stage_size = 1,
          .rows = {{.role = RowRole::second_stage, .terms = {{1, 1}, {0, -1}}, .upper = 0}},
          .leader = {.terms = {{0, 3}, {1, -5}}},
          .follower = {.terms = {{1, -5}}},
          .scenarios = {{"quiet", 0.3}, {"busy", 0.7, {{Change::Target::variable_upper, -1, 1, 60}}}}};
}

TEST_CASE("composed and decomposed accents are one name") {
  const Model model = Model::parse("leader { var cafe\u0301 <= 3; maximize caf\u00E9; }");
  const Result result = model.solve();
  CHECK(model.value(result, "cafe\u0301") == 3);
  CHECK(model.value(result, "caf\u00E9") == 3);
}

TEST_CASE("a problem built from plain data is solved, and read by name") {
  const Model model(seller());
  const Result result = model.solve();
  // Each unit past 20 costs 3 and brings 0.7 * 5.
  CHECK(result.objective.value() == doctest::Approx(3 * 60 - 5 * (0.3 * 20 + 0.7 * 60)));
  CHECK(model.value(result, "order") == 60);
  CHECK(model.value(result, "sold", 0) == 20);
  CHECK(model.value(result, "sold", 1) == 60);
  CHECK(model.json(result).find("\"status\": \"optimal\"") != std::string::npos);
  CHECK_THROWS_AS(static_cast<void>(model.value(result, "lost")), std::out_of_range);
  CHECK_THROWS_AS(static_cast<void>(model.value(result, "sold", 2)), std::out_of_range);
  CHECK(model.solve({.gap = -1}).status == Status::error);
  CHECK(model.solve({.disabled = {"intersection-cuts"}}).objective == result.objective);
  CHECK(model.solve({.disabled = {"no-such-cuts"}}).status == Status::error);
}

TEST_CASE("a decision is evaluated by name") {
  const Model model(seller());
  const Result result = model.evaluate({{"order", 30}});
  CHECK(result.status == Status::ok);
  CHECK(result.objective.value() == doctest::Approx(3 * 30 - 5 * (0.3 * 20 + 0.7 * 30)));
  CHECK(model.value(result, "sold", 1) == 30);
  CHECK(model.evaluate({}).diagnostics.at(0).code == "unfixed-variables");
  CHECK(model.evaluate({{"order", 101}}).status == Status::infeasible);
  CHECK(model.evaluate({{"order", infinity}}).status == Status::error);
  CHECK(model.evaluate({}, {.disabled = {"nothing"}}).status == Status::error);
  CHECK(model.evaluate({{"oder", 1}}).diagnostics.at(0).hint == "did you mean 'order'?");
}

TEST_CASE("a result is verified, with what it claims") {
  const Model model(seller());
  Result claimed{.point = Point{{30}, {{20}, {30}}}};
  CHECK(model.verify(claimed).objective.value() == doctest::Approx(-45));
  claimed.objective = -46;
  CHECK(model.verify(claimed).diagnostics.at(0).code == "result-mismatch");
  CHECK(model.verify({.point = Point{{30}, {{20}, {29}}}}).diagnostics.at(0).code == "not-optimal");
  CHECK(model.verify({.point = Point{{30}, {{20}}}}).diagnostics.at(0).code == "wrong-shape");
  CHECK(model.verify({}).status == Status::error);
  CHECK(model.verify(model.solve()).verified);
}

TEST_CASE("replications bracket the true optimum") {
  // With demand uniform on [0, 100], the best order is 40, and its mean profit 5 * 32 - 3 * 40.
  const Model model = Model::parse(R"(
    random demand ~ uniform(0, 100);
    stage 1 { var order >= 0; maximize -3 * order; }
    stage 2 { var sold >= 0 <= demand; constraint sold <= order; maximize 5 * sold; })",
                                   {.samples = 200, .seed = 1});
  const auto [lower, upper, replications] = model.replicate({10}).sampling.value();
  CHECK(replications == 10);
  CHECK(lower.mean.value() - lower.half_width.value() <= 40);
  CHECK(upper.mean.value() + upper.half_width.value() >= 40);
  CHECK(upper.mean.value() - lower.mean.value() < 10);
  CHECK(model.replicate({1}).status == Status::error);
  CHECK(Model(model.problem()).replicate({10}).status == Status::error);
}

TEST_CASE("a problem that breaks a rule is refused") {
  const std::vector<std::function<void(Problem&)>> faults{
      [](Problem& p) { p.rows[0].terms[0].column = 2; },
      [](Problem& p) { p.first_stage_size = -1; },
      [](Problem& p) { p.leader.constant = infinity; },
      [](Problem& p) { p.scenarios.clear(); },
      [](Problem& p) { p.deciders = static_cast<Deciders>(7); },
      [](Problem& p) { p.variables[0].upper = std::nan(""); },
      [](Problem& p) { p.definitions.push_back({.column = 9}); },
      [](Problem& p) { p.variables[1].name = "order"; },
      [](Problem& p) { p.follower.terms.clear(); },
      [](Problem& p) { p.scenarios[1].changes[0].column = 9; },
      [](Problem& p) { p.rows[0].role = RowRole::first_stage; },
      [](Problem& p) { p.rows[0].condition = Condition{7}; },
      [](Problem& p) { p.rows[0].condition = Condition{0}; },
      [](Problem& p) {
        p.variables[1].helper = true;
        p.definitions.push_back({Definition::Kind::maximum, 1, 1, 1, -1, 9});
      },
      [](Problem& p) {
        p.scenarios[0].changes.push_back({Change::Target::row_upper, 5});
      }};
  for (const auto& fault : faults) {
    Problem problem = seller();
    fault(problem);
    CHECK_THROWS_AS(Model{problem}, ModelError);
  }
  CHECK_THROWS_AS(static_cast<void>(Model::parse("leader { minimize lost; }")), ModelError);
  CHECK_THROWS_AS(static_cast<void>(Model::load("no such file.mlv")), ModelError);
}

TEST_CASE("a problem keeps its conditions and definitions") {
  const Problem problem = Model::parse("leader { var x >= -3 <= 2; maximize abs(x); }").problem();
  const Model model(problem);
  CHECK(model.problem().rows == problem.rows);
  CHECK(model.problem().definitions == problem.definitions);
  CHECK(model.value(model.solve(), "x") == -3);
}

TEST_CASE("a progress callback can cancel the solve") {
  std::atomic<bool> cancel = false;
  const Result result =
      Model::parse(endless).solve({.interrupt = &cancel, .on_progress = [&](const Progress&) { cancel = true; }});
  CHECK(result.limit == Limit::interrupt);
}

TEST_CASE("solves run at once, and cancelling one leaves the others alone") {
  std::atomic<bool> cancel = false;
  auto long_one = std::async(std::launch::async, [&] { return Model::parse(endless).solve({.interrupt = &cancel}); });
  const Model farmer = Model::load(MLV_SOURCE_DIR "/models/farmer.mlv");
  std::vector<std::future<Result>> others;
  for (const char* algorithm : {"l-shaped", "extensive-form", "dual-decomposition", "benders"})
    others.push_back(
        std::async(std::launch::async, [&farmer, algorithm] { return farmer.solve({.algorithm = algorithm}); }));
  CHECK(Model::load(MLV_SOURCE_DIR "/models/moore_bard.mlv").solve().objective == -22);
  cancel = true;
  for (auto& other : others) CHECK(std::abs(other.get().objective.value()) == doctest::Approx(108390));
  CHECK(long_one.get().limit == Limit::interrupt);
}

}  // namespace
}  // namespace mlv
