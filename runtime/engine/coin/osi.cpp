#include "runtime/engine/coin/osi.hpp"

#include <ClpSolve.hpp>
#include <CoinWarmStartBasis.hpp>

#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {
namespace {

/// ClpSimplex::initialSolve puts a SIGINT handler of its own in place unless told not to. Osi hands these options to
/// each such call, and to each copy of the solver, so they also hold for those that Cbc and its heuristics make.
void leave_signals_alone(OsiClpSolverInterface& solver) {
  constexpr int interrupt_handling = 2;
  constexpr int off = 1;
  ClpSolve options;
  options.setSpecialOption(interrupt_handling, off);
  solver.setSolveOptions(options);
}

}  // namespace

void load_osi(OsiClpSolverInterface& solver, const LinearProgram& program, const Basis& basis, const Stop& stop) {
  PackedRows rows;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  for (const Constraint& row : program.rows) {
    rows.add(row.terms);
    row_lower.push_back(to_coin(row.lower));
    row_upper.push_back(to_coin(row.upper));
  }
  leave_signals_alone(solver);
  std::vector<double> costs = program.cost;
  const double scale = cost_scale(costs);
  for (double& cost : costs) cost *= scale;
  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  solver.loadProblem(rows.matrix(program.columns()), to_coin(program.lower).data(), to_coin(program.upper).data(),
                     costs.data(), row_lower.data(), row_upper.data());
  const StopHandler handler(stop, work::cbc_pivot(program.columns() + rows.size()));
  solver.getModelPtr()->passInEventHandler(&handler);

  using Start = CoinWarmStartBasis;
  Start start;
  start.setSize(program.columns(), rows.size());
  const auto status = [&](int variable, Place first_bound) {
    const Place place = basis[variable];
    if (place == Place::basic) return Start::basic;
    return place == Place::free ? Start::isFree : place == first_bound ? Start::atLowerBound : Start::atUpperBound;
  };
  for (int column = 0; column < program.columns(); ++column) {
    if (program.integer[column] != 0) solver.setInteger(column);
    start.setStructStatus(column, status(column, Place::lower));
  }
  // Osi's row variable is minus the activity.
  for (int row = 0; row < rows.size(); ++row) start.setArtifStatus(row, status(program.columns() + row, Place::upper));
  solver.setWarmStart(&start);
}

}  // namespace mlv
