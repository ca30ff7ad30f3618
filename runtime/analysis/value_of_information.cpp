#include "runtime/analysis/value_of_information.hpp"

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/risk.hpp"
#include "runtime/analysis/respond.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// The algorithm that suits many scenarios need not suit one.
Result solve_alone(const Problem& problem, SolveOptions options) {
  options.algorithm = "auto";
  return solve(problem, options);
}

void warn_of_no_value(Result& result, std::string_view figure, std::string_view why) {
  warn(result, "no-value-of-information", fmt::format("the {} {}", figure, why));
}

/// Passes on what kept a round from giving its figure. A round that has found the reason itself ends as `infeasible`.
void report(const Result& verdict, std::string_view figure, Result& result) {
  if (verdict.status == Status::infeasible) {
    result.diagnostics.insert(result.diagnostics.end(), verdict.diagnostics.begin(), verdict.diagnostics.end());
  } else if (verdict.status == Status::unsupported) {
    warn_of_no_value(result, figure, "needs a problem that mlv cannot solve: " + verdict.diagnostics.front().message);
  } else {
    adopt(result, verdict);
    if (verdict.limit) warn_of_no_value(result, figure, "was not finished");
  }
}

/// The risk, to be minimised, of a first decision that is taken anew for each scenario.
std::optional<double> wait_and_see(const Problem& problem, Result& result, const Study& study) {
  const double sign = sign_of(problem.leader.sense);
  std::vector<double> costs(problem.scenarios.size(), -infinity);
  const auto solve_one = [&](int index, const SolveOptions& options, Result& verdict) {
    const Result solved = solve_alone(realise(problem, problem.scenarios[index]), options);
    if (solved.status == Status::infeasible) throw std::logic_error("a scenario with a feasible point has none alone");
    if (solved.status == Status::optimal) {
      costs[index] = std::min(sign * *solved.objective, sign * result.scenario_costs[index].objective);
    } else if (solved.status != Status::unbounded) {
      adopt(verdict, solved);
    }
  };
  const Result verdict = study.run("scenarios solved alone", static_cast<int>(costs.size()), solve_one);
  if (verdict.status != Status::ok) {
    report(verdict, "EVPI", result);
    return std::nullopt;
  }
  const std::vector<double> weights = risk_weights(problem, costs);
  for (std::size_t index = 0; index < costs.size(); ++index) {
    if (costs[index] > -infinity || weights[index] == 0) continue;
    warn_of_no_value(result, "EVPI",
                     fmt::format("is infinite: scenario '{}' alone is unbounded", problem.scenarios[index].name));
    return std::nullopt;
  }
  return risk_value(problem, costs);
}

/// The risk, to be minimised, of the first decision that is best where each random number is at its mean.
std::optional<double> mean_value_outcome(const Problem& problem, Result& result, const Study& study) {
  std::optional<double> value;
  const auto price = [&](int /*index*/, const SolveOptions& options, Result& verdict) {
    const auto give_up = [&](std::string_view why) {
      verdict.status = Status::infeasible;
      warn_of_no_value(verdict, "VSS", why);
    };
    const Stop stop = start_clock(options);
    const Result mean = solve_alone(mean_value_problem(problem), options);
    if (mean.status == Status::infeasible) return give_up("is undefined: with mean data, the model is infeasible");
    if (mean.status == Status::unbounded) return give_up("is undefined: with mean data, the model is unbounded");
    if (mean.status != Status::optimal) return adopt(verdict, mean);
    const Response response = respond_to(problem, mean.point->first_stage, stop, options.threads);
    if (response.outcome != Reaction::Outcome::found) {
      return give_up(fmt::format("is infinite: the decision that is best for mean data is infeasible in scenario '{}'",
                                 problem.scenarios[response.scenario].name));
    }
    value = response.value;
  };
  if (const Result verdict = study.run("mean-value problem", 1, price); !value) report(verdict, "VSS", result);
  return value;
}

/// How much worse one cost is than another that is known to be no worse, but for the gap and for rounding.
double excess(double worse, double better) {
  return worse - better > tolerance::near(better, tolerance::objective) ? worse - better : 0;
}

}  // namespace

void add_value_of_information(const Problem& problem, Result& result, const Study& study) {
  Information& information = result.information.emplace();
  if (result.status != Status::optimal) {
    const bool ran = result.limit || result.status == Status::infeasible || result.status == Status::unbounded;
    if (ran) warn_of_no_value(result, "EVPI and the VSS", "need a solve that ends with an optimum");
    return;
  }
  if (problem.scenarios.size() == 1) {
    information = {0.0, 0.0, result.objective, result.objective};
    return;
  }
  const double sign = sign_of(problem.leader.sense);
  const double optimum = sign * *result.objective;
  if (const std::optional<double> value = mean_value_outcome(problem, result, study)) {
    information.mean_value_outcome = sign * *value;
    information.vss = excess(*value, optimum);
  }
  if (result.status == Status::internal_error) return;
  if (const std::optional<double> value = wait_and_see(problem, result, study)) {
    information.wait_and_see = sign * *value;
    information.evpi = excess(optimum, *value);
  }
}

}  // namespace mlv
