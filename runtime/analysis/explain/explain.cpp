#include "runtime/analysis/explain/explain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "runtime/analysis/explain/causes.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/study.hpp"

namespace mlv {

std::optional<bool> ends_as(const Problem& problem, Status status, const Stop& stop) {
  const Result result = solve(problem, {.time_limit = stop.seconds_left(),
                                        .node_limit = 20'000,
                                        .threads = 1,
                                        .interrupt = stop.interrupt(),
                                        .engine = stop.engine(),
                                        .disabled = stop.switches().disabled()});
  stop.check();
  const bool is_decided = result.diagnostics.empty() && !result.limit;
  return is_decided ? std::optional(result.status == status) : std::nullopt;
}

Diagnostic finding(const Problem& problem, int line, std::string code, std::string message) {
  return {.code = std::move(code), .message = std::move(message), .file = line > 0 ? problem.source : "", .line = line};
}

void explain(const Problem& problem, Result& result, const SolveOptions& options) {
  if (result.status != Status::infeasible && result.status != Status::unbounded) return;
  const Stop stop(std::min(explanation_seconds, options.time_limit - result.statistics.seconds), options.interrupt,
                  options.engine, Switches::without(options.disabled));
  Diagnostics found;
  Result attempt;
  catching(attempt, [&] {
    found = result.status == Status::infeasible ? why_infeasible(problem, stop) : why_unbounded(problem, stop);
  });
  if (found.empty())
    warn(result, "unexplained",
         attempt.limit ? "the cause was not found in the time that there was" : "the cause was not found");
  std::ranges::move(found, std::back_inserter(result.diagnostics));
}

}  // namespace mlv
