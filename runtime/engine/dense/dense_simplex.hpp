#pragma once

#include "runtime/engine/dense/inverse.hpp"
#include "runtime/engine/dense/matrix.hpp"

namespace mlv {

/// The dense kernel: a bounded dual simplex with steepest edges and a bound-flipping Harris ratio test.
///
/// A basis that is not dual feasible, or a run of degenerate pivots, is met by shifting costs; the primal simplex then
/// takes the shifts out again. So `unbounded` is only ever said at a feasible point. Nothing allocates in a pivot once
/// the work arrays have grown.
class DenseSimplex final : public Simplex {
 public:
  DenseSimplex(LpModel& model, const Loops& loops);

  void bounds_changed(int variable) override;
  void costs_changed() override;
  void coefficient_changed(int row, Term term) override;
  void basis_changed() override { state_.inverse_stale = true; }
  void row_added() override;
  void removing_rows(std::span<const int> rows) override;
  void save(std::unique_ptr<Memory>& memory) override;
  void restore(const Memory* memory) override;
  std::optional<LpStatus> solve(const LpLimits& limits, const Stop& stop) override;
  bool express(std::span<const Term> form, std::span<double> slopes) override;
  std::vector<double> infeasibility_proof() override;

 private:
  /// How one pivot, or one run of them, ended.
  enum class Step { pivoted, done, infeasible, unbounded, cutoff, out_of_iterations, doubt };

  struct State {
    /// For a non-basic variable that can move, its unit, signed as it would leave its bound; else 0.
    std::vector<double> direction;
    std::vector<double> weight;  ///< For a basic variable, the squared norm of its row of the whole basis' inverse.
    int updates = 0;             ///< Pivots since the inverse was computed.
    int unchecked = 0;           ///< Pivots since the last residual check.
    bool inverse_stale = true;
    bool duals_stale = true;
    bool values_stale = true;
    bool needs_shift = false;  ///< Some reduced cost points to a missing bound.
    bool shifted = false;      ///< The reduced costs are not those of the model's costs.
    bool has_free = false;     ///< Some non-basic variable may be free.
  };

  struct Saved final : Memory {
    State state;
    Inverse::Copy inverse;
    [[nodiscard]] long numbers() const override {
      return std::ssize(inverse.entries) + std::ssize(inverse.pattern) + 3 * std::ssize(state.weight);
    }
  };

  /// A variable that may enter in the dual ratio test, in natural units.
  struct Candidate {
    int variable;
    double slope;
    double ratio;
    double relaxed_ratio;
  };

  // dense_simplex.cpp: the solve as a whole.
  void resize();
  void refresh();
  void settle(int variable);
  void stand_at(int variable, Place place);
  void compute_duals();
  void compute_values();
  [[nodiscard]] bool is_dual_feasible();
  [[nodiscard]] bool residual_is_small();
  double compute_objective();
  [[nodiscard]] double slack_of(int variable) const;
  [[nodiscard]] Step run(Step (DenseSimplex::*pivot_once)(), const Stop& stop);
  [[nodiscard]] double random_share();

  // pivoting.cpp: linear algebra on the basis.
  /// The list holds until the next call.
  [[nodiscard]] std::span<const int> nonzeros(const double* numbers, int length) {
    return {nonzeros_.data(), static_cast<std::size_t>(loops_.nonzeros(nonzeros_.data(), length, numbers))};
  }
  void invert();
  void eliminate_basics(double* form, double unit);
  void compute_tight_slopes(const double* form);
  void subtract_tight_rows(double* form, double unit);
  void move_basics(const double* change, double factor);
  void compute_row(int variable);
  void follow(std::span<const Term> moves, double* out);
  void compute_column(int variable);
  void update_inverse(int leaving, int entering, double pivot);
  [[nodiscard]] bool pivot_is_sound(int leaving, int entering);
  void exchange(int leaving, int entering, Place place);

  // dual_simplex.cpp
  [[nodiscard]] Step dual_pivot();
  [[nodiscard]] int choose_leaving();
  void list_candidates(int leaving, double sign, double threshold);
  void sort_candidates(std::size_t count);
  [[nodiscard]] int choose_entering(double shortfall, double slack);
  [[nodiscard]] Step without_entering(int leaving, double sign);
  void flip_bounds();
  void update_weights(int leaving, int entering);
  void shift_costs(bool all);

  // primal_simplex.cpp
  [[nodiscard]] Step primal_pivot();
  [[nodiscard]] bool has_faint_block(int entering, double sign) const;
  [[nodiscard]] int choose_improving();
  [[nodiscard]] int choose_blocking(int entering, double sign, double& step);

  LpModel& model_;
  const Loops& loops_;
  const int columns_;
  Matrix matrix_;
  Inverse inverse_;
  State state_;
  std::vector<double> unit_;
  double cost_unit_ = 1;
  long rows_added_ = 0;
  long next_rescale_ = 0;
  bool matrix_stale_ = false;

  // For the solve under way.
  double cutoff_ = infinity;
  long last_iteration_ = 0;
  int stalled_ = 0;
  int refusals_ = 0;
  double leniency_ = 1;  ///< Widens the primal tolerance where a tiny violation cannot be pivoted away.
  int proof_variable_ = -1;
  double proof_sign_ = 0;
  std::uint64_t random_ = 1;

  // Work arrays: by variable, by position in the inverse, and lists.
  std::vector<double> row_, column_, scratch_, reference_;
  std::vector<double> tight_slopes_, tight_moves_, basic_moves_;
  std::vector<int> selected_, nonzeros_;
  std::vector<Term> moves_, lines_, flips_;
  std::vector<Weighted> vectors_;
  std::vector<Candidate> candidates_;
};

}  // namespace mlv
