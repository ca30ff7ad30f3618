#include "runtime/engine/integrality_cuts.hpp"

#include <algorithm>
#include <cmath>

#include <OsiCuts.hpp>

#include "compiler/problem/realise.hpp"
#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/coin/generators.hpp"
#include "runtime/engine/coin/osi.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// A row of the solver, loosened to allow for rounding errors. Nothing where its coefficients are too far apart.
std::optional<Constraint> trusted_row(const OsiSolverInterface& solver, int index) {
  const CoinShallowPackedVector row = solver.getMatrixByRow()->getVector(index);
  Constraint cut;
  double least = infinity;
  double greatest = 0;
  for (int k = 0; k < row.getNumElements(); ++k) {
    cut.terms.push_back({row.getIndices()[k], row.getElements()[k]});
    least = std::min(least, std::abs(row.getElements()[k]));
    greatest = std::max(greatest, std::abs(row.getElements()[k]));
  }
  if (greatest > tolerance::max_derived_dynamism * least) return std::nullopt;
  normalise(cut.terms);
  const auto loosened = [&](double bound, double way) {
    return way * bound > coin_infinity ? way * infinity
                                       : bound + way * tolerance::safety_margin * (greatest + std::abs(bound));
  };
  cut.lower = loosened(solver.getRowLower()[index], -1);
  cut.upper = loosened(solver.getRowUpper()[index], 1);
  return cut;
}

}  // namespace

std::vector<Constraint> integrality_cuts(const LinearProgram& program, const Stop& stop) {
  LinearProgram bounded = program;
  std::erase_if(bounded.rows, [](const Constraint& row) { return row.lower == -infinity && row.upper == infinity; });
  Basis slack(bounded.columns(), Place::lower);
  slack.resize(slack.size() + bounded.rows.size(), Place::basic);
  OsiClpSolverInterface solver;
  load_osi(solver, bounded, slack, stop);
  solver.initialSolve();
  const std::vector<CutGenerator> generators = cut_generators(stop.switches());
  for (int round = 0; round < threshold::integrality_cut_rounds && solver.isProvenOptimal(); ++round) {
    stop.check();
    OsiCuts cuts;
    CglTreeInfo info;
    info.pass = round;
    for (const CutGenerator& generator : generators) generator.cgl->generateCuts(solver, cuts, info);
    if (cuts.sizeRowCuts() == 0) break;
    for (int k = 0; k < cuts.sizeRowCuts(); ++k) solver.applyRowCuts(1, cuts.rowCutPtr(k));
    solver.resolve();
  }
  std::vector<Constraint> binding;
  for (int row = static_cast<int>(bounded.rows.size()); solver.isProvenOptimal() && row < solver.getNumRows(); ++row) {
    if (solver.getRowPrice()[row] == 0) continue;
    if (std::optional<Constraint> cut = trusted_row(solver, row)) binding.push_back(std::move(*cut));
  }
  return binding;
}

}  // namespace mlv
