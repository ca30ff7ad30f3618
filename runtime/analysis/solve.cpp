#include "runtime/analysis/solve.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/describe.hpp"
#include "compiler/problem/reformulations/tightening.hpp"
#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/analysis/attempt.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/study.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Penalties start at no more than so many times the least cost. The objective's value then shows what they may be.
constexpr double first_cap = 1e8;
constexpr int max_caps = 3;
/// A cap may be so many times what the objective's value asks for.
constexpr double cap_slack = 10;
/// The search for a first point looks within so many times each variable's natural size, and only for so long.
constexpr double guessed_reach = 1e5;
constexpr long guessing_nodes = 1000;
constexpr double guessing_seconds = 10;
constexpr double guessing_share = 0.2;  ///< Of the time limit.

bool is_numerical(const Result& result) {
  return result.status == Status::internal_error ||
         (result.status == Status::unsupported && result.diagnostics.back().code == "unsupported-numerics");
}

/// One solve, as a sequence of attempts. It keeps the best point that any of them has verified.
class Strategy {
 public:
  Strategy(const Problem& problem, const SolveOptions& options, Stop stop)
      : problem_(problem), options_(options), stop_(std::move(stop)) {}

  Result solve() {
    std::ignore = method_under(stop_);  // Some algorithms need no LP, and must refuse a missing engine all the same.
    std::optional<Problem> tight =
        tightened(problem_, {.uses_costs = !options_.known_point, .checkpoint = stop_.checkpoint()});
    if (tight && !choice_for(*tight) && choice_for(problem_)) tight.reset();
    const Problem& posed = tight ? *tight : problem_;
    const Choice choice = choose_algorithm(posed, options_.algorithm);
    if (options_.algorithm == rational_name) return in_rational_numbers(posed, "");
    const Conditioning conditioning = conditioning_of(posed, stop_.checkpoint());
    if (conditioning.is_sound()) {
      if (std::optional<Result> result = in_floating_point(posed, choice, conditioning, Relation::same)) return *result;
      return in_rational_numbers(
          posed, fmt::format("{} could not settle the model in floating point", choice.algorithm->name));
    }
    if (stop_.is_on(Switch::guessed_bounds)) guess(posed, conditioning);
    // The objective of a point bounds what the rows alone do not.
    const std::optional<Problem> below = best_.point ? tightened(posed, {.cutoff = cutoff()}) : std::nullopt;
    if (const std::optional<Choice> own = below ? choice_for(*below) : std::nullopt) {
      const Conditioning left = conditioning_of(*below);
      if (std::optional<Result> result =
              left.is_sound() ? in_floating_point(*below, *own, left, Relation::relaxation) : std::nullopt)
        return *result;
    }
    return in_rational_numbers(posed, weakness_of(posed, conditioning));
  }

 private:
  [[nodiscard]] static std::string weakness_of(const Problem& posed, const Conditioning& conditioning) {
    if (conditioning.conditional_row)
      return "no bound gives a constant for " + describe(posed.rows[*conditioning.conditional_row]);
    return describe(posed, conditioning.row ? *conditioning.row : *conditioning.follower_costs);
  }

  [[nodiscard]] std::optional<Choice> choice_for(const Problem& posed) const {
    try {
      return choose_algorithm(posed, options_.algorithm);
    } catch (const DiagnosticError&) {
      return std::nullopt;
    }
  }

  [[nodiscard]] double cutoff() const {
    const double value = sign_of(problem_.leader.sense) * *best_.objective;
    return value + tolerance::near(value, tolerance::verification);
  }

  Result run(const Attempt& plan) {
    Result result = attempt(problem_, plan, options_, stop_, best_);
    const double sign = sign_of(problem_.leader.sense);
    if (result.point && (!best_.point || sign * *result.objective <= sign * *best_.objective)) {
      std::tie(best_.point, best_.objective, best_.scenario_costs) =
          std::tie(result.point, result.objective, result.scenario_costs);
    } else if (best_.point && (result.status == Status::optimal || result.status == Status::limit)) {
      std::tie(result.point, result.objective, result.scenario_costs) =
          std::tie(best_.point, best_.objective, best_.scenario_costs);
      result.verified = true;
      if (result.bound)
        result.gap =
            std::max(0.0, sign * (*result.objective - *result.bound)) / std::max(1.0, std::abs(*result.objective));
    }
    best_.statistics = result.statistics;
    return result;
  }

  /// Looks for a point with bounds that are only a guess, and proves nothing.
  void guess(const Problem& posed, const Conditioning& conditioning) {
    Problem boxed = within_box(posed, conditioning.sizes, guessed_reach);
    if (std::optional<Problem> tight = tightened(boxed)) boxed = std::move(*tight);
    boxed = with_capped_penalties(std::move(boxed), conditioning.sizes, widest_cost * conditioning.least_cost);
    const std::optional<Choice> choice = choice_for(boxed);
    if (!choice || has_conditions(boxed)) return;
    std::ignore = run({in_same_columns(boxed, Relation::similar), *choice, guessing_nodes,
                       std::min(guessing_seconds, guessing_share * options_.time_limit)});
  }

  /// Of the optimum, by the relaxation with mean data, where a solve under a needless cap would cost much; else 0. It
  /// only chooses the first cap.
  [[nodiscard]] double likely_size(const Problem& posed) const {
    if (posed.scenarios.size() < 2 ||
        static_cast<double>(posed.scenarios.size()) * posed.size() < threshold::costly_cap_columns)
      return 0;
    FlatProgram mean = flat_program(mean_value_problem(posed), stop_);
    LpSolver lp(std::move(mean.program), stop_);
    try {
      return lp.solve() == LpStatus::optimal ? std::abs(lp.objective() + mean.offset) : 0;
    } catch (const DiagnosticError&) {
      return 0;
    }
  }

  /// Rounding errors grow with the greatest cost, and the gap with the objective's value. Where the one dwarfs the
  /// other, the penalties are capped: an optimum that pays none of them is the optimum. Nothing where that settles
  /// nothing.
  std::optional<Result> in_floating_point(const Problem& posed, const Choice& choice, const Conditioning& conditioning,
                                          Relation relation) {
    const bool has_tail = !is_expectation(posed.risk) && posed.scenarios.size() > 1;
    double cap = (has_tail ? widest_cost : first_cap) * conditioning.least_cost;
    if (!has_tail && cap < conditioning.greatest_cost) cap = std::max(cap, widest_cost * likely_size(posed));
    for (int turn = 0; turn < max_caps; ++turn) {
      std::optional<Problem> capped;
      if (cap < conditioning.greatest_cost) capped = with_capped_penalties(posed, conditioning.sizes, cap);
      const std::optional<Choice> own = capped ? choice_for(*capped) : choice;
      if (!own) break;
      const double greatest = capped ? conditioning_of(*capped).greatest_cost : conditioning.greatest_cost;
      Result result =
          run({capped ? in_same_columns(*capped, Relation::relaxation) : in_same_columns(posed, relation), *own});
      if (is_numerical(result) && !options_.known_point) break;
      const double value = std::max(std::abs(result.objective.value_or(0)), std::abs(result.bound.value_or(0)));
      const double least = std::min(conditioning.least_cost, std::max(1.0, value));
      // A tail measure puts the costs into rows, whose tolerances owe nothing to the objective's value.
      const double wanted = widest_cost * (has_tail ? least : std::max(least, value));
      const bool is_trusted = greatest <= cap_slack * wanted;
      if (result.status == Status::limit && !is_trusted) {
        result.bound.reset();
        result.gap.reset();
      }
      const bool has_optimum = result.status == Status::optimal;
      const bool is_open = has_optimum && (capped || relation != Relation::same) &&
                           result.gap.value_or(infinity) > std::max(options_.gap, tolerance::objective);
      const bool is_claim = has_optimum || result.status == Status::infeasible || result.status == Status::unbounded;
      if (!is_claim || (is_trusted && !is_open && !(capped && result.status == Status::unbounded))) return result;
      if (is_trusted && (!capped || wanted < cap_slack * cap)) break;
      if (!is_trusted && greatest > cap_slack * cap) break;
      cap = wanted;
    }
    return std::nullopt;
  }

  Result in_rational_numbers(const Problem& posed, const std::string& cause) {
    const bool was_asked = options_.algorithm != "auto";
    Result result =
        run({in_same_columns(posed), {choose_algorithm(posed, rational_name).algorithm, was_asked ? "" : cause}});
    if (was_asked && !cause.empty())
      warn(result, "handed-over", fmt::format("{} handed over to rational, since {}", options_.algorithm, cause));
    if (result.status != Status::internal_error || options_.known_point) return result;
    result.status = Status::unsupported;
    for (Diagnostic& fault : result.diagnostics) {
      if (fault.severity != Severity::error) continue;
      fault.code = "unsupported-numerics";
      fault.hint =
          "double precision cannot hold this model's optimum; choose units that bring its numbers closer in size";
    }
    return result;
  }

  const Problem& problem_;
  const SolveOptions& options_;
  Stop stop_;
  Result best_;
};

}  // namespace

Result solve(const Problem& problem, const SolveOptions& options, const std::optional<Stop>& outer) {
  Result result;
  catching(result, [&] { result = Strategy(problem, options, outer ? *outer : start_watch(options)).solve(); });
  return result;
}

Result solve(const GeneralModel& model, const SolveOptions& options) {
  Result result;
  catching(result, [&] { result = solve(model.two_stage_view(), options); });
  return result;
}

}  // namespace mlv
