#include "runtime/analysis/attempt.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/helpers.hpp"
#include "runtime/algorithms/parts/by_parts.hpp"
#include "runtime/algorithms/preparation.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/respond.hpp"
#include "runtime/analysis/start.hpp"
#include "runtime/analysis/ticker.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// After a limit, verification gets this long, so that the whole returns within a second.
constexpr double grace_seconds = 0.7;

/// Whether a point that is not optimal may have slack in a helper, and so a better objective than its algorithm thinks.
bool has_loose_helpers(const Problem& problem) {
  return std::ranges::any_of(problem.definitions, [](const Definition& helper) { return helper.rows > 0; });
}

/// Verifies incumbents, so that a stop always finds a verified point at hand. Where verification has shown itself to be
/// quick, it can wait for the end; where it is slow, it runs along the way, in a tenth of the time.
class Verifier {
 public:
  Verifier(const Problem& problem, const Reformulation& posed, const Stop& stop, const Pool& pool)
      : problem_(problem), posed_(posed), stop_(stop), pool_(pool) {}

  void consider(const Point& point) {
    const double now = stop_.elapsed();
    if (now < grace_seconds / 4 || last_seconds_ < grace_seconds / 4 || spent_seconds_ > now / 10) return;
    check(point, stop_);
    last_seconds_ = stop_.elapsed() - now;
    spent_seconds_ += last_seconds_;
  }

  /// Puts the last incumbent into the result or, where time runs out over it, the last that was verified. Returns
  /// whether it is the former.
  bool finish(const Point& point, Result& result) {
    bool is_last = true;
    try {
      check(point, stop_.with_grace(grace_seconds));
    } catch (const Stopped& stopped) {
      is_last = false;
      result.status = Status::limit;
      result.limit = stopped.limit();
    }
    if (checked_) record(result, std::move(*checked_), std::move(verification_));
    return is_last;
  }

 private:
  void check(Point point, const Stop& stop) {
    point = posed_.back(std::move(point));
    if (has_loose_helpers(problem_)) fill_helpers(problem_, point);
    tidy(problem_, point);
    if (checked_ && checked_->first_stage == point.first_stage && checked_->second_stage == point.second_stage) return;
    Verification verification = verify(problem_, point, stop, pool_);
    // A point of a looser problem gets the true reactions to its first decision.
    if (posed_.relation != Relation::same && !verification.faults.empty() &&
        first_stage_faults(problem_, point.first_stage).empty()) {
      Response response = respond_to(problem_, point.first_stage, stop, pool_);
      if (response.outcome == Reaction::Outcome::found) {
        point = std::move(response.point);
        tidy(problem_, point);
        verification = verify(problem_, point, stop, pool_);
      }
    }
    verification_ = std::move(verification);
    checked_ = std::move(point);
  }

  const Problem& problem_;
  const Reformulation& posed_;
  const Stop& stop_;
  Pool pool_;
  std::optional<Point> checked_;
  Verification verification_;
  double last_seconds_ = infinity;
  double spent_seconds_ = 0;
};

/// The objective, bound and gap in the user's sense, from values to be minimised.
Progress progress_of(const Problem& problem, double objective, double bound) {
  const double sign = sign_of(problem.leader.sense);
  Progress progress;
  if (bound > objective - tolerance::near(objective, tolerance::objective)) bound = objective;
  if (std::isfinite(objective)) progress.objective = sign * objective;
  if (std::isfinite(bound)) progress.bound = sign * bound;
  if (progress.objective && progress.bound) progress.gap = (objective - bound) / std::max(1.0, std::abs(objective));
  return progress;
}

/// Fills in the point, the bound and the gap. Where the run was on the problem itself, `noise` is how far its objective
/// may be off by rounding.
void conclude(const Problem& problem, const Run& run, Verifier& verifier, std::optional<double> noise, Result& result) {
  const std::optional<Point> point = run.point();
  const bool is_last = point && verifier.finish(*point, result);
  if (result.status == Status::internal_error) return;
  const double objective = result.objective ? sign_of(problem.leader.sense) * *result.objective : infinity;
  const double excess = objective - run.incumbent();
  if (noise && is_last &&
      (has_loose_helpers(problem) ? excess : std::abs(excess)) >
          *noise + tolerance::near(objective, tolerance::verification)) {
    result.objective.reset();
    result.point.reset();
    result.verified = false;
    throw std::logic_error(
        fmt::format("the algorithm's objective, {}, is not that of its point, {}", run.incumbent(), objective));
  }
  const bool is_closed = noise && is_last && run.bound() >= run.incumbent();
  const Progress last = progress_of(problem, objective, is_closed ? objective : run.bound());
  result.bound = last.bound;
  result.gap = last.gap;
}

/// Ends on the result's own figures. A solve without an optimum has none.
std::vector<Progress> history_of(const Problem& problem, const Run& run, const Result& result, double seconds) {
  std::vector<Progress> history;
  if (!result.objective && !result.bound) return history;
  for (const ProgressSample& one : run.history()) {
    const Progress progress = progress_of(problem, one.objective, one.bound);
    history.push_back({one.seconds, progress.objective, progress.bound});
  }
  history.push_back({seconds, result.objective, result.bound});
  return history;
}

/// Throws DiagnosticError where the point is not feasible.
KnownPoint verified(const Problem& problem, const Point& point, const Stop& stop, int threads) {
  Verification verification = verify(problem, point, stop, threads);
  if (verification.faults.empty()) return {point, sign_of(problem.leader.sense) * verification.objective};
  Diagnostic& fault = verification.faults.front();
  fault.message = "the point to check against does not hold: " + fault.message;
  fault.hint = "give a result that 'mlv verify' accepts for this model";
  throw DiagnosticError(std::move(fault));
}

std::vector<std::optional<double>> start_in(const Reformulation& posed, std::span<const std::optional<double>> start) {
  Point point;
  for (const std::optional<double>& value : start) point.first_stage.push_back(value.value_or(std::nan("")));
  std::vector<std::optional<double>> values;
  for (const double value : posed.forth(std::move(point)).first_stage)
    values.push_back(std::isnan(value) ? std::nullopt : std::optional(value));
  return values;
}

/// What is left of the debug check for an algorithm whose steps it cannot follow.
void check_known_point(const Run& run) {
  if (!run.known()) return;
  const double known = run.known()->objective;
  const double highest = known + tolerance::near(known, tolerance::verification);
  if (run.bound() > highest || !run.within_gap(highest))
    throw KnownPointLost("the known point is removed by a step outside the tree: the final bound excludes it");
}

}  // namespace

Result attempt(const Problem& problem, const Attempt& plan, const SolveOptions& options, const Stop& stop,
               const Result& before) {
  const int threads = threads_for(options.threads);
  Reformulation posed = plan.posed;
  Verifier verifier(problem, posed, stop, {threads, options.ranks});
  Run::Settings settings{
      plan.seconds < infinity ? stop.until(stop.elapsed() + plan.seconds) : stop,
      options.gap,
      std::min(plan.nodes, options.node_limit ? *options.node_limit - before.statistics.nodes : LONG_MAX),
      threads,
      [&](const Point& point) { verifier.consider(point); },
      options.memory_limit ? *options.memory_limit * megabyte : default_memory_limit()};
  settings.ranks = options.ranks;
  const Algorithm& algorithm = *plan.choice.algorithm;
  Result result;
  catching(result, [&] {
    posed = prepared_for(algorithm, std::move(posed), {stop, before.point || options.start || options.known_point});
    if (options.known_point && posed.relation == Relation::same) {
      settings.known = verified(problem, *options.known_point, stop, threads);
      settings.known->point = posed.forth(std::move(settings.known->point));
    }
    result.algorithm = algorithm.name;
    result.reason = plan.choice.reason;
  });
  if (result.algorithm.empty()) return result;

  Run run(std::move(settings));
  std::optional<Ticker> ticker;
  const Algorithm* winner = &algorithm;
  catching(result, [&] {
    if (options.on_progress) {
      ticker.emplace([&] {
        Progress progress =
            progress_of(problem, run.incumbent(), posed.relation == Relation::similar ? -infinity : run.bound());
        progress.seconds = stop.elapsed();
        progress.nodes = before.statistics.nodes + run.nodes();
        options.on_progress(progress);
      });
    }
    if (before.point) run.offer(sign_of(problem.leader.sense) * *before.objective, posed.forth(*before.point));
    if (options.start && std::ssize(*options.start) != problem.first_stage_size) {
      throw DiagnosticError(
          {.code = "wrong-shape", .message = "a start must have one entry for each first-stage variable"});
    }
    if (options.start) try_start(*posed.problem, start_in(posed, *options.start), run, result);
    const bool unbounded =
        solve_by_parts(plan.choice, options.algorithm == "auto", *posed.problem, run, winner) == Conclusion::unbounded;
    result.status = unbounded ? Status::unbounded : run.incumbent() < infinity ? Status::optimal : Status::infeasible;
    if (!unbounded) check_known_point(run);
  });
  if (result.status == Status::optimal || result.status == Status::limit) {
    const std::optional<double> noise =
        posed.relation == Relation::same ? std::optional(posed.objective_noise) : std::nullopt;
    catching(result, [&] { conclude(problem, run, verifier, noise, result); });
  }
  ticker.reset();
  if (winner != &algorithm) {
    result.algorithm = winner->name;
    result.reason = fmt::format("it came further than {}, which had the first turn", algorithm.name);
  }
  const double seconds = stop.elapsed();
  result.statistics = {seconds, before.statistics.nodes + run.nodes(), run.counts(),
                       history_of(problem, run, result, seconds)};
  for (const auto& [name, count] : before.statistics.counts) result.statistics.counts[name] += count;
  return result;
}

}  // namespace mlv
