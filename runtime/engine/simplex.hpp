#pragma once

#include <climits>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

enum class LpStatus {
  optimal,
  infeasible,
  unbounded,        ///< Feasible, with no least value.
  cutoff,           ///< The optimum, if there is one, exceeds the cutoff.
  iteration_limit,  ///< The objective is only an estimate.
};

struct LpLimits {
  double cutoff = infinity;
  int iterations = INT_MAX;
};

/// Where a variable stands in a basis.
enum class Place : std::uint8_t { basic, lower, upper, free };

using Basis = std::vector<Place>;
using SharedRow = std::shared_ptr<const Constraint>;

/// What changes from one node of a tree to the next, for each variable: the columns, then the rows' activities.
struct LpState {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> value;
  std::vector<double> reduced_cost;
  Basis place;
  double objective = 0;
};

/// An LP with its last solution. LpSolver edits it, and a Simplex solves it in place.
struct LpModel : LpState {
  std::vector<double> cost;
  std::vector<SharedRow> rows;  ///< For their terms; `lower` and `upper` hold the bounds in force.
  long iterations = 0;

  [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
  [[nodiscard]] int variables() const { return static_cast<int>(lower.size()); }
  /// Whether a solve from the slack basis is worth a presolve.
  [[nodiscard]] bool is_large() const;
  [[nodiscard]] bool has_slack_basis() const;
  void set_slack_basis();
};

/// What the dense kernel, Clp and HiGHS each offer LpSolver. The `..._changed` calls follow the edit of the model.
class Simplex {
 public:
  /// What a method keeps beside the LpState so as to come back to it quickly.
  struct Memory {
    virtual ~Memory() = default;
    [[nodiscard]] virtual long numbers() const = 0;
  };

  virtual ~Simplex() = default;
  virtual void bounds_changed(int variable) = 0;
  virtual void costs_changed() = 0;
  virtual void coefficient_changed(int row, Term term) = 0;
  virtual void basis_changed() = 0;
  virtual void row_added() = 0;
  /// Comes before the edit of the model. The rows are in rising order.
  virtual void removing_rows(std::span<const int> rows) = 0;
  virtual void save(std::unique_ptr<Memory>& memory) = 0;
  virtual void restore(const Memory* memory) = 0;
  /// Empty where the method doubts its answer.
  virtual std::optional<LpStatus> solve(const LpLimits& limits, const Stop& stop) = 0;
  /// See the functions of the same names in LpSolver.
  virtual bool express(std::span<const Term> form, std::span<double> slopes) = 0;
  virtual std::vector<double> infeasibility_proof() = 0;
};

}  // namespace mlv
