#pragma once

#include <functional>

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// Whether this build has HiGHS. The first call loads its library, which takes a few milliseconds, so ask last.
[[nodiscard]] bool has_highs();

/// One model inside HiGHS, through its C interface. Variables are numbered as in LpSolver.
class Highs {
 public:
  enum class Status {
    optimal,
    infeasible,  ///< Or without a point below the objective bound.
    iteration_limit,
    node_limit,
    interrupted,
    undecided,  ///< Unbounded, or any failure.
  };

  /// How far a run has come.
  struct Progress {
    long iterations = 0;  ///< Of the simplex method, in this run.
    long nodes = 0;
    double bound = -infinity;
    double objective = infinity;  ///< Of the best point.
    std::vector<double> point;    ///< Empty unless it is new.
  };

  /// Returns whether the run should go on.
  using Observer = std::function<bool(const Progress&)>;

  virtual ~Highs() = default;

  virtual void set_option(const char* name, int value) = 0;
  virtual void set_option(const char* name, double value) = 0;
  virtual void set_option(const char* name, const char* value) = 0;

  // Each of these returns false where HiGHS refuses the numbers, or changes them.

  /// Its costs are 0 until they are set. An empty `integer` makes it an LP.
  [[nodiscard]] virtual bool load(const LpModel& model, std::span<const char> integer, double offset) = 0;
  [[nodiscard]] virtual bool add_row(const Constraint& row) = 0;
  [[nodiscard]] virtual bool set_bounds(std::span<const double> lower, std::span<const double> upper) = 0;
  [[nodiscard]] virtual bool set_costs(std::span<const double> costs, double scale) = 0;

  virtual void set_basis(const LpState& state) = 0;
  virtual void set_start(std::span<const double> point) = 0;

  /// Runs on the calling thread. The observer is called there after every `period` iterations, and for a MILP also with
  /// each better point or bound. What it throws ends the run, and is thrown on.
  virtual Status run(const Observer& observer, long period) = 0;
  /// The same for a run with phases in which HiGHS calls nobody back, such as its presolve. HiGHS gets a thread of its
  /// own, while the calling one observes and watches the stop. Where that throws, the thread is left to end at its next
  /// callback, and this object is of no further use.
  virtual Status run_watched(const Observer& observer, long period, const Stop& stop) = 0;

  /// After a run. For a MILP, it has the best point, if any.
  [[nodiscard]] virtual Progress outcome() const = 0;
  /// Reads an LP's values, reduced costs and basis. Returns false where there are none.
  [[nodiscard]] virtual bool read_solution(LpState& state) const = 0;
  /// Multipliers of the rows that show an LP to be infeasible, up to their sign. Empty where there are none.
  [[nodiscard]] virtual std::vector<double> dual_ray() = 0;
};

/// A silent HiGHS with one thread and no model. Only where `has_highs()`.
[[nodiscard]] std::unique_ptr<Highs> make_highs();

}  // namespace mlv
