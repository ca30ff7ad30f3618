#include "runtime/analysis/evaluate.hpp"

#include "runtime/analysis/feasibility.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/respond.hpp"
#include "runtime/exact/follower.hpp"

namespace mlv {
namespace {

using Outcome = Reaction::Outcome;

Diagnostic explain(const Problem& problem, int scenario, Outcome outcome) {
  const std::string place = in_scenario(problem, scenario);
  const auto say = [&](const char* code, const std::string& what) {
    return Diagnostic{.code = code, .message = what + place};
  };
  switch (outcome) {
    case Outcome::no_feasible_decision:
      return say("no-reaction", "this first decision leaves no feasible second decision");
    case Outcome::follower_unbounded:
      return say("follower-unbounded", "the follower is unbounded at this first decision");
    case Outcome::breaks_coupling:
      return say("broken-coupling", problem.deciders == Deciders::pessimistic
                                        ? "an optimal reaction breaks a coupling constraint"
                                        : "every optimal reaction breaks a coupling constraint");
    default: return say("cost-unbounded", "the cost has no bound at this first decision");
  }
}

void react_to(const Problem& problem, std::span<const double> first_stage, const Stop& stop, const Pool& pool,
              bool is_exact, Result& result) {
  result.status = Status::infeasible;
  result.diagnostics = first_stage_faults(problem, first_stage, {conditioning_of(problem).sizes});
  if (!result.diagnostics.empty()) return;
  Response response = is_exact ? exact::RationalSubproblem(problem, stop, pool.threads).evaluate(first_stage)
                               : respond_to(problem, first_stage, stop, pool);
  if (response.outcome != Outcome::found) {
    result.diagnostics = {explain(problem, response.scenario, response.outcome)};
    if (response.outcome == Outcome::leader_unbounded && problem.deciders != Deciders::pessimistic)
      result.status = Status::unbounded;
    return;
  }
  tidy(problem, response.point);
  Verification verification = verify(problem, response.point, stop, pool);
  if (!verification.faults.empty() && !is_exact) return react_to(problem, first_stage, stop, pool, true, result);
  result.status = Status::ok;
  record(result, std::move(response.point), std::move(verification));
}

}  // namespace

Result evaluate(const Problem& problem, std::span<const double> first_stage, const SolveOptions& options) {
  const Stop stop = start_clock(options);
  Result result;
  catching(result, [&] {
    if (std::ssize(first_stage) != problem.first_stage_size) {
      throw DiagnosticError(
          {.code = "wrong-shape", .message = "the first decision must have one value for each first-stage variable"});
    }
    react_to(problem, first_stage, stop, {options.threads, options.ranks}, false, result);
  });
  result.statistics.seconds = stop.elapsed();
  return result;
}

}  // namespace mlv
