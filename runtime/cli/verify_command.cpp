#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <unistd.h>

#include "runtime/analysis/verify.hpp"
#include "runtime/cli/command.hpp"
#include "runtime/cli/stored_point.hpp"
#include "runtime/cli/terminal.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/summary.hpp"

namespace mlv {
namespace {

/// How far a stored number may lie from the true one, relative to the larger of that and 1.
constexpr double stored_tolerance = 1e-6;

double slack_of(double actual) { return stored_tolerance * std::max(1.0, std::abs(actual)); }

/// The stored numbers that differ from those of the verified point.
Diagnostics false_claims(const Problem& problem, const StoredResult& stored, const Verification& actual,
                         const std::string& file) {
  Diagnostics faults;
  const auto compare = [&](std::string_view field, std::string_view where, std::optional<double> claim, double truth) {
    if (!claim || std::abs(*claim - truth) <= slack_of(truth)) return;
    faults.push_back(mismatch(file, fmt::format("the stored {}{} is {}, but the model gives {}", field, where,
                                                number_text(*claim), number_text(truth))));
  };
  compare("objective", "", stored.objective, actual.objective);
  if (stored.bound && sign_of(problem.leader.sense) * (*stored.bound - actual.objective) > slack_of(actual.objective)) {
    faults.push_back(mismatch(file, fmt::format("the stored bound {} is no bound: the point itself reaches {}",
                                                number_text(*stored.bound), number_text(actual.objective))));
  }
  for (std::size_t index = 0; index < stored.scenarios.size(); ++index) {
    const StoredScenario& scenario = stored.scenarios[index];
    const std::string where = fmt::format(" of scenario '{}'", scenario.name);
    compare("probability", where, scenario.probability, problem.scenarios[index].probability);
    compare("objective", where, scenario.objective, actual.scenario_costs[index].objective);
    compare("follower_objective", where, scenario.follower_objective, actual.scenario_costs[index].follower_objective);
  }
  return faults;
}

}  // namespace

Reply verify_command(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string& file = arguments.result_path;
  StoredResult stored = read_stored_result(read_source(file));
  ModelRequest request = arguments.model;
  if (stored.sample && request.options.samples == 0) {
    request.options.samples = stored.sample->size;
    request.options.seed = stored.sample->seed;
  }
  const Problem problem = load_problem(request, diagnostics);
  Point point = stored_point(problem, stored, file);

  const SolveOptions options = start_work(arguments);
  Verification actual;
  try {
    actual = verify(problem, point, start_clock(options), {options.threads, options.ranks});
  } catch (const Stopped& stopped) {
    diagnostics.push_back({.severity = Severity::warning,
                           .code = "unfinished",
                           .message = "the check did not finish, so the result is neither confirmed nor refuted"});
    const Result result{.status = Status::limit, .limit = stopped.limit(), .diagnostics = diagnostics};
    return {result.status, arguments.json ? result_json(problem, result) : ""};
  }
  const Diagnostics faults = actual.faults.empty() ? false_claims(problem, stored, actual, file) : actual.faults;
  diagnostics.insert(diagnostics.end(), faults.begin(), faults.end());
  if (!faults.empty()) throw Reported();

  Result result;
  result.status = Status::ok;
  result.objective = actual.objective;
  result.point = std::move(point);
  result.scenario_costs = std::move(actual.scenario_costs);
  result.verified = true;
  result.statistics.seconds = arguments.clock.elapsed();
  result.diagnostics = diagnostics;
  return {result.status, arguments.json ? result_json(problem, result)
                                        : verification_text(problem, result, style_for(STDOUT_FILENO, arguments.all))};
}

}  // namespace mlv
