#include "runtime/engine/coin/generators.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Whether a row lets at most one of its binary columns be 1, within the bounds in force.
bool is_clique_row(const OsiSolverInterface& solver, int row) {
  if (solver.getRowUpper()[row] != 1) return false;
  const CoinShallowPackedVector terms = solver.getMatrixByRow()->getVector(row);
  for (int k = 0; k < terms.getNumElements(); ++k) {
    const int column = terms.getIndices()[k];
    const double least_coefficient = solver.isBinary(column) ? 1 : 0;
    if (terms.getElements()[k] < least_coefficient || solver.getColLower()[column] < 0) return false;
  }
  return true;
}

/// Clique cuts from rows of our choice. CglClique's own choice ignores the bounds of a row's other columns, and so
/// takes a + b + u <= 1 for a clique where u may be negative.
class CliqueCuts final : public CglClique {
 public:
  CliqueCuts() {
    setStarCliqueReport(false);
    setRowCliqueReport(false);
  }

  void generateCuts(const OsiSolverInterface& solver, OsiCuts& cuts, const CglTreeInfo info) override {
    std::vector<int> rows;
    for (int row = 0; row < solver.getNumRows(); ++row) {
      if (is_clique_row(solver, row)) rows.push_back(row);
    }
    if (rows.empty()) return;
    sp_numrows = static_cast<int>(rows.size());
    sp_orig_row_ind = new int[rows.size()];  // CglClique deletes it before it returns.
    std::ranges::copy(rows, sp_orig_row_ind);
    CglClique::generateCuts(solver, cuts, info);
  }
  [[nodiscard]] CglCutGenerator* clone() const override { return new CliqueCuts(*this); }
};

/// While one lives, a solver shows each row's bounds loosened by more than the rounding errors of sums over that row.
/// It writes to the solver's own arrays, since Osi's setters would discard the factorisation and the solution.
class LoosenedRows {
 public:
  explicit LoosenedRows(const OsiSolverInterface& solver)
      : lower_(const_cast<double*>(solver.getRowLower()), solver.getNumRows()),
        upper_(const_cast<double*>(solver.getRowUpper()), solver.getNumRows()),
        true_lower_(lower_.begin(), lower_.end()),
        true_upper_(upper_.begin(), upper_.end()) {
    const CoinPackedMatrix& matrix = *solver.getMatrixByRow();
    const double* const point = solver.getColSolution();
    for (int row = 0; row < std::ssize(lower_); ++row) {
      double size = 0;
      for (CoinBigIndex k = matrix.getVectorFirst(row); k < matrix.getVectorLast(row); ++k)
        size += std::abs(matrix.getElements()[k]) * std::max(1.0, std::abs(point[matrix.getIndices()[k]]));
      lower_[row] -= tolerance::cancellation * size;
      upper_[row] += tolerance::cancellation * size;
    }
  }
  LoosenedRows(const LoosenedRows&) = delete;
  LoosenedRows& operator=(const LoosenedRows&) = delete;
  ~LoosenedRows() {
    std::ranges::copy(true_lower_, lower_.begin());
    std::ranges::copy(true_upper_, upper_.begin());
  }

 private:
  std::span<double> lower_;
  std::span<double> upper_;
  std::vector<double> true_lower_;
  std::vector<double> true_upper_;
};

/// Lifted cover cuts, each from its row alone.
class CoverCuts final : public CglKnapsackCover {
 public:
  /// CglKnapsackCover would collect cliques here. It extends covers along them with no regard to the signs of
  /// coefficients or to fixed columns, and so cuts off points.
  void refreshSolver(OsiSolverInterface* /*solver*/) override {}

  /// Its lifting compares sums of weights with the capacity without a tolerance. With weights such as 0.1, items that
  /// fit exactly would count as too heavy.
  void generateCuts(const OsiSolverInterface& solver, OsiCuts& cuts, const CglTreeInfo info) override {
    const LoosenedRows loosened(solver);
    CglKnapsackCover::generateCuts(solver, cuts, info);
  }
  [[nodiscard]] CglCutGenerator* clone() const override { return new CoverCuts(*this); }
};

}  // namespace

std::vector<CutGenerator> cut_generators(Switches switches) {
  auto gomory = std::make_unique<CglGomory>();
  gomory->setLimit(threshold::gomory_terms);
  std::vector<CutGenerator> generators;
  if (switches.is_on(Switch::gomory_cuts)) generators.push_back({"Gomory", std::move(gomory)});
  if (switches.is_on(Switch::cover_cuts)) generators.push_back({"knapsack cover", std::make_unique<CoverCuts>()});
  if (switches.is_on(Switch::mir_cuts))
    generators.push_back({"mixed integer rounding", std::make_unique<CglMixedIntegerRounding2>()});
  if (switches.is_on(Switch::clique_cuts)) generators.push_back({"clique", std::make_unique<CliqueCuts>()});
  return generators;
}

}  // namespace mlv
