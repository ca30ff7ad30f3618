#include "runtime/stored/claims.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/model/scenario_tree.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/output/text.hpp"
#include "runtime/stored/stored_point.hpp"

namespace mlv {
namespace {

double slack_of(double actual) { return tolerance::near(actual, tolerance::verification); }

/// The stored numbers that differ from those of the verified point.
Diagnostics false_claims(const GeneralModel& model, const StoredResult& stored, const Verification& actual,
                         const std::string& file) {
  Diagnostics faults;
  const auto compare = [&](std::string_view field, std::string_view where, std::optional<double> claim, double truth) {
    if (!claim || std::abs(*claim - truth) <= slack_of(truth)) return;
    faults.push_back(mismatch(file, fmt::format("the stored {}{} is {}, but the model gives {}", field, where,
                                                number_text(*claim), number_text(truth))));
  };
  compare("objective", "", stored.objective, actual.objective);
  if (stored.bound &&
      sign_of(model.objective(0).sense) * (*stored.bound - actual.objective) > slack_of(actual.objective)) {
    faults.push_back(mismatch(file, fmt::format("the stored bound {} is no bound: the point itself reaches {}",
                                                number_text(*stored.bound), number_text(actual.objective))));
  }
  const ScenarioTree tree(model);
  for (std::size_t index = 0; index < stored.scenarios.size(); ++index) {
    const StoredScenario& scenario = stored.scenarios[index];
    const std::string where = fmt::format(" of scenario '{}'", scenario.name);
    compare("probability", where, scenario.probability, tree.nodes()[tree.leaf(static_cast<int>(index))].probability);
    compare("objective", where, scenario.objective, actual.scenario_costs[index].objective);
    compare("follower_objective", where, scenario.follower_objective, actual.scenario_costs[index].follower_objective);
  }
  return faults;
}

}  // namespace

Result verify_claims(const GeneralModel& model, Point point, const StoredResult& claims, const std::string& file,
                     const SolveOptions& options) {
  const Stop stop = start_clock(options);
  Result result;
  catching(result, [&] {
    Verification actual = verify(model, point, stop, {options.threads, options.ranks});
    result.diagnostics = actual.faults.empty() ? false_claims(model, claims, actual, file) : actual.faults;
    if (!result.diagnostics.empty()) return;
    result.status = Status::ok;
    record(result, std::move(point), std::move(actual));
  });
  if (result.limit) {
    result.diagnostics.push_back(
        {.severity = Severity::warning,
         .code = "unfinished",
         .message = "the check did not finish, so the result is neither confirmed nor refuted"});
  }
  result.statistics.seconds = stop.elapsed();
  return result;
}

}  // namespace mlv
