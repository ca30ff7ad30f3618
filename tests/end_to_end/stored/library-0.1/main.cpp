// Uses all that release 0.1 (commit c260c23) let a program use. A change that it needs is a break of the interface.
// Its argument is the path of moore_bard.problem-1.json.

#include <cmath>
#include <iostream>
#include <map>
#include <type_traits>

#include <mlv/mlv.hpp>
#include <mlv/parts/runtime/analysis/result.hpp>

#include "compiler/lowering/compile.hpp"
#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"
#include "grammar/size_limits.hpp"
#include "grammar/source.hpp"
#include "runtime/algorithms/options.hpp"
#include "runtime/analysis/statistics.hpp"
#include "runtime/engine/stop.hpp"

namespace {

using mlv::infinity;
using mlv::RowRole;
using mlv::Sense;
using mlv::Status;
using Target = mlv::Change::Target;

void expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("the expectation on line " + std::to_string(line) + " fails");
}

bool is_near(std::optional<double> value, double wanted) { return value && std::abs(*value - wanted) <= 1e-6; }

template <class Error, class Action>
Error thrown_by(const Action& action, int line = __builtin_LINE()) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("nothing is thrown on line " + std::to_string(line));
}

/// Moore and Bard (1990), example 1, whose optimum is -22 at x = 2, y = 2. Every field is given by its position.
mlv::Problem moore_bard() {
  return {"by hand",
          mlv::Deciders::optimistic,
          {{"x", 0, 10, true, false, 1}, {"y", 0, 5, true, false, 2}},
          1,
          {{"a", RowRole::second_stage, {{0, -25}, {1, 20}}, -infinity, 30, 3, false},
           {"b", RowRole::second_stage, {{0, 1}, {1, 2}}, -infinity, 10, 4, false},
           {"c", RowRole::second_stage, {{0, 2}, {1, -1}}, -infinity, 15, 5, false},
           {"d", RowRole::second_stage, {{0, 2}, {1, 10}}, 15, infinity, 6, false}},
          {"cost", Sense::minimize, {{0, -1}, {1, -10}}, 0},
          {"effort", Sense::minimize, {{1, 1}}, 0},
          {{"base", 1, {}}},
          {1, 0, {}},
          std::nullopt,
          {},
          {}};
}

/// Buys at 3 and sells at 5, to a demand of 20 or 60. Every field is given by its name.
mlv::Problem seller() {
  return {.source = "by hand",
          .deciders = mlv::Deciders::one,
          .variables = {{.name = "order", .lower = 0, .upper = 100, .integer = true, .helper = false, .line = 1},
                        {.name = "sold", .lower = 0, .upper = 20}},
          .first_stage_size = 1,
          .rows = {{.name = "stock",
                    .role = RowRole::second_stage,
                    .terms = {{.column = 1, .coefficient = 1}, {.column = 0, .coefficient = -1}},
                    .lower = -infinity,
                    .upper = 0,
                    .line = 2,
                    .helper = false}},
          .leader = {.name = "profit", .sense = Sense::maximize, .terms = {{0, -3}, {1, 5}}, .constant = 0},
          .follower = {.sense = Sense::maximize, .terms = {{1, 5}}},
          .scenarios = {{.name = "quiet", .probability = 0.3, .changes = {}},
                        {"busy", 0.7, {{.target = Target::variable_upper, .row = -1, .column = 1, .value = 60}}}},
          .risk = {.expectation = 1, .worst_case = 0, .cvar = {}},
          .sample = std::nullopt,
          .definitions = {},
          .data_files = {}};
}

void reads_a_whole_result() {
  const mlv::Model model(moore_bard());
  const mlv::Problem& problem = model.problem();
  expect(problem.size() == 2 && problem.second_stage_size() == 1 && problem.is_first_stage(0));
  expect(problem.variables == moore_bard().variables && problem.rows == moore_bard().rows);
  expect(problem.leader == moore_bard().leader && problem != seller() && model.warnings().empty());

  const mlv::Result result = model.solve();
  expect(result.status == Status::optimal && !result.limit && result.verified);
  expect(is_near(result.objective, -22) && is_near(result.bound, -22) && is_near(result.gap, 0));
  expect(!result.algorithm.empty() && !result.reason.empty());
  const mlv::Point point = result.point.value_or(mlv::Point{});
  expect(point.first_stage == std::vector{2.0} && point.second_stage == std::vector<std::vector<double>>{{2.0}});
  const mlv::ScenarioCost& cost = result.scenario_costs.at(0);
  expect(is_near(cost.objective, -22) && is_near(cost.follower_objective, 2) && cost.prices.empty());
  const mlv::Statistics& statistics = result.statistics;
  expect(statistics.seconds >= 0 && statistics.nodes >= 0 && !statistics.history.empty());
  expect(is_near(statistics.history.back().objective, -22));
  const std::map<std::string, long>& counts = statistics.counts;
  for (const auto& [name, count] : counts) expect(!name.empty() && count >= 0);
  expect(!mlv::has_errors(result.diagnostics) && !result.sampling && !result.information);

  expect(model.value(result, "x") == 2 && model.value(result, std::string("y"), 0) == 2);
  expect(model.json(result).find("\"optimal\"") != std::string::npos);
  thrown_by<std::out_of_range>([&] { return model.value(result, "z"); });
}

void solves_a_stochastic_problem() {
  // Each unit past 20 costs 3 and brings 0.7 * 5.
  const mlv::Model model(seller());
  const mlv::Result result = model.solve({.algorithm = "l-shaped"});
  expect(result.algorithm == "l-shaped" && is_near(result.objective, -3 * 60 + 5 * (0.3 * 20 + 0.7 * 60)));
  expect(is_near(model.value(result, "sold", 0), 20) && is_near(model.value(result, "sold", 1), 60));

  // This mix leaves the busy day a weight of 0.5 * 0.7 + 0.25 * 0.4, so such a unit brings only 2.25.
  mlv::Problem wary = seller();
  wary.risk = {0.5, 0.25, {mlv::Risk::Cvar{.weight = 0.25, .level = 0.5}}};
  expect(wary.risk.cvar.at(0) == mlv::Risk::Cvar{0.25, 0.5});
  expect(is_near(mlv::Model(wary).solve().objective, (5 - 3) * 20));
}

void changes_every_kind_of_number() {
  // After the changes the follower minimises 2 - y with 6 <= 2 y <= 9, and the leader pays x + 4 y + 5.
  const mlv::Model model(mlv::Problem{.deciders = mlv::Deciders::optimistic,
                                      .variables = {{"x", 0, 1, true}, {"y", 0, 2}},
                                      .first_stage_size = 1,
                                      .rows = {{"", RowRole::second_stage, {{1, 1}}, 0, 1}},
                                      .leader = {.terms = {{0, 1}}},
                                      .follower = {.terms = {{1, 1}}},
                                      .scenarios = {{"changed",
                                                     1,
                                                     {{Target::coefficient, 0, 1, 2},
                                                      {Target::row_lower, 0, -1, 6},
                                                      {Target::row_upper, 0, -1, 9},
                                                      {Target::variable_lower, -1, 1, 1},
                                                      {Target::variable_upper, -1, 1, 7},
                                                      {Target::leader_cost, -1, 1, 4},
                                                      {Target::follower_cost, -1, 1, -1},
                                                      {Target::leader_constant, -1, -1, 5},
                                                      {Target::follower_constant, -1, -1, 2}}}}});
  const mlv::Result result = model.solve();
  expect(is_near(result.objective, 4 * 4.5 + 5) && is_near(result.scenario_costs.at(0).follower_objective, 2 - 4.5));
}

void breaks_ties_either_way() {
  // The follower is content with any y up to x, and the leader needs y <= 2.
  mlv::Problem problem{
      .deciders = mlv::Deciders::optimistic,
      .variables = {{"x", 0, 3, true}, {"y", 0, 3, true}},
      .first_stage_size = 1,
      .rows = {{"", RowRole::second_stage, {{0, -1}, {1, 1}}, -infinity, 0}, {"", RowRole::coupling, {{1, 1}}, 0, 2}},
      .leader = {.terms = {{0, -2}, {1, 1}}}};
  expect(is_near(mlv::Model(problem).solve().objective, -2 * 3 + 0));
  problem.deciders = mlv::Deciders::pessimistic;
  expect(is_near(mlv::Model(problem).solve().objective, -2 * 2 + 2));
  problem.rows.push_back({"", RowRole::first_stage, {{0, 1}}, 3});
  expect(mlv::Model(problem).solve().status == Status::infeasible);
}

void defines_a_helper() {
  // 3 b + y - 2 b y is least at b = 1, y = 4.
  const mlv::Definition product{mlv::Definition::Kind::product, 2, 0, 1};
  expect(product == mlv::Definition{.kind = product.kind, .column = 2, .factor = 0, .other = 1});
  expect(product.kind != mlv::Definition::Kind::digit);
  const mlv::Model model(
      mlv::Problem{.variables = {{"b", 0, 1, true}, {"y", 0, 4}, {"b*y", 0, 4, false, true}},
                   .first_stage_size = 3,
                   .rows = {{"", RowRole::first_stage, {{0, -4}, {2, 1}}, -infinity, 0, 0, true},
                            {"", RowRole::first_stage, {{1, -1}, {2, 1}}, -infinity, 0, 0, true},
                            {"", RowRole::first_stage, {{0, -4}, {1, -1}, {2, 1}}, -4, infinity, 0, true}},
                   .leader = {.terms = {{0, 3}, {1, 1}, {2, -2}}},
                   .definitions = {product}});
  expect(is_near(model.solve().objective, 3 + 4 - 2 * 4));
}

void passes_every_option() {
  const mlv::Model model(moore_bard());
  std::atomic<bool> cancel = false;
  const auto watch = [&](const mlv::Progress& progress) { cancel = progress.seconds > 100; };
  mlv::Ranks* const no_ranks = nullptr;
  const std::vector<std::optional<double>> start{8.0};
  const mlv::Point optimum{{2}, {{2}}};
  const mlv::SolveOptions by_position{"branch-and-cut", 100,   1000,  4000,    1e-9,    1,
                                      &cancel,          watch, start, optimum, no_ranks};
  const mlv::SolveOptions by_name{.algorithm = "value-function",
                                  .time_limit = 100,
                                  .node_limit = 1000,
                                  .memory_limit = 4000,
                                  .gap = 1e-9,
                                  .threads = 1,
                                  .interrupt = &cancel,
                                  .on_progress = watch,
                                  .start = start,
                                  .known_point = optimum,
                                  .ranks = no_ranks};
  for (const mlv::SolveOptions& options : {by_position, by_name}) {
    const mlv::Result result = model.solve(options);
    expect(options.ranks == nullptr && result.algorithm == options.algorithm && is_near(result.objective, -22));
  }
  cancel = true;
  const mlv::Result cancelled = model.solve({.interrupt = &cancel});
  expect(cancelled.status == Status::limit && cancelled.limit == mlv::Limit::interrupt);
  expect(model.solve({.algorithm = "no such"}).status == Status::error);
  expect(model.solve({.algorithm = "kkt"}).status == Status::unsupported);
}

void reads_text_and_files(const std::string& path) {
  expect(is_near(mlv::Model::load(path).solve().objective, -22));
  expect(mlv::Model::load(path, {}).problem().size() == 2);

  const mlv::Source source{"model", "param most = 2; leader { var x[1..3] <= most; maximize x[1] + x[2] + x[3]; }"};
  long largest = 0;
  const auto on_size = [&](std::uint32_t /*offset*/, long size) { largest = size > largest ? size : largest; };
  const mlv::SizeLimits limits{64, 1000, 1000, 1000, 10, 1};
  const mlv::CompileOptions options{0, 0, {}, {"most=5"}, limits, true, on_size};
  expect(is_near(mlv::Model::parse(source.text, options).solve().objective, 3 * 5) && largest == 3);
  expect(limits.file_bytes() == 1 << 20 && mlv::largest_source == mlv::SizeLimits{}.file_bytes());
  const mlv::CompileOptions cramped{
      .limits = {.nesting = 64, .elements = 2, .numbers = 1000, .steps = 1000, .scenarios = 10, .file_megabytes = 1}};
  thrown_by<mlv::ModelError>([&] { return mlv::Model::parse(source.text, cramped); });

  const mlv::Model sampled = mlv::Model::parse(
      "random d ~ discrete([1, 2], [0.5, 0.5]); stage 1 { var x binary; minimize x; } "
      "stage 2 { var y >= d; minimize y; }",
      {.samples = 4, .seed = 7, .data = {}, .settings = {}, .limits = {}, .warns_of_unused = false, .on_size = {}});
  expect(sampled.problem().sample == mlv::Sample{4, 7} && mlv::Sample{.size = 4, .seed = 7} == mlv::Sample{4, 7});
}

void reports_faults() {
  const auto error = thrown_by<mlv::ModelError>([] { return mlv::Model::parse("leader { minimize lost; }"); });
  static_assert(std::is_base_of_v<std::runtime_error, mlv::ModelError>);
  const mlv::Diagnostic& fault = error.diagnostics().at(0);
  expect(fault.severity == mlv::Severity::error && fault.code == "unknown-name" && fault.file == "model");
  expect(fault.line == 1 && fault.column == 19 && fault.length == 4);
  expect(fault.source_line == "leader { minimize lost; }");
  expect(std::string(error.what()).find(fault.message) != std::string::npos);
  thrown_by<mlv::ModelError>([] { return mlv::Model(mlv::Problem{.first_stage_size = 1}); });

  const mlv::Diagnostic doubt{mlv::Severity::warning, "code", "message", "hint", "file", 1, 2, 3, "line"};
  expect(doubt.hint == "hint" && doubt.column == 2 && doubt.source_line == "line");
  expect(!mlv::has_errors({doubt}) && mlv::has_errors(mlv::Diagnostics{doubt, fault}));
  expect(mlv::ModelError({fault, doubt}).diagnostics().size() == 2);
  const auto own = thrown_by<mlv::DiagnosticError>([&] { throw mlv::DiagnosticError(doubt); });
  expect(own.diagnostic().code == "code" && std::string(own.what()) == "message");
}

void keeps_time() {
  mlv::Stop{}.check();
  std::atomic<bool> flag = false;
  const mlv::Stop stop(infinity, &flag);
  expect(!stop.reached() && stop.elapsed() >= 0 && stop.interrupt() == &flag);
  flag = true;
  expect(stop.reached() == mlv::Limit::interrupt && !stop.with_grace(1000).reached());
  expect(thrown_by<mlv::Stopped>([] { mlv::Stop(0, nullptr).check(); }).limit() == mlv::Limit::time);
  for (const mlv::Limit limit : {mlv::Limit::nodes, mlv::Limit::memory})
    expect(mlv::Stopped(limit).limit() == limit && *mlv::Stopped(limit).what() != '\0');
}

void builds_a_result() {
  static_assert(mlv::sign_of(Sense::minimize) == 1 && mlv::sign_of(Sense::maximize) == -1 && mlv::confidence == 0.95);
  static_assert(Status::ok != Status::unbounded && Status::internal_error != Status::error);
  const mlv::Result result{Status::limit,
                           mlv::Limit::nodes,
                           1,
                           2,
                           3,
                           "algorithm",
                           "reason",
                           mlv::Point{.first_stage = {4}, .second_stage = {{5}}},
                           {mlv::ScenarioCost{6, 7, {8}}},
                           true,
                           mlv::Statistics{9, 10, {{"cuts", 11}}, {mlv::Progress{12, 13, 14, 15, 16}}},
                           {},
                           mlv::Sampling{{17, 18, 19}, {.size = 20, .mean = 21, .half_width = 22}, 23},
                           mlv::Information{24, 25, 26, 27}};
  expect(result.objective == 1 && result.bound == 2 && result.gap == 3 && result.reason == "reason");
  expect(result.scenario_costs.at(0).follower_objective == 7 && result.scenario_costs.at(0).prices.at(0) == 8);
  expect(result.statistics.seconds == 9 && result.statistics.nodes == 10 && result.statistics.counts.at("cuts") == 11);
  const mlv::Progress& step = result.statistics.history.at(0);
  expect(step.seconds == 12 && step.objective == 13 && step.bound == 14 && step.gap == 15 && step.nodes == 16);
  const mlv::Sampling sampling = result.sampling.value_or(mlv::Sampling{});
  const mlv::Estimate& lower = sampling.lower;
  expect(lower.size == 17 && lower.mean == 18 && lower.half_width == 19);
  expect(sampling.upper.mean == 21 && sampling.replications == 23);
  const mlv::Information worth = result.information.value_or(mlv::Information{});
  expect(worth.evpi == 24 && worth.vss == 25 && worth.wait_and_see == 26 && worth.mean_value_outcome == 27);
}

}  // namespace

int main(int count, char** words) try {
  expect(count == 2);
  reads_a_whole_result();
  solves_a_stochastic_problem();
  changes_every_kind_of_number();
  breaks_ties_either_way();
  defines_a_helper();
  passes_every_option();
  reads_text_and_files(words[1]);
  reports_faults();
  keeps_time();
  builds_a_result();
  std::cout << "all as in 0.1\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
