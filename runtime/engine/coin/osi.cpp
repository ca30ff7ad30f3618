#include "runtime/engine/coin/osi.hpp"

#include <CoinWarmStartBasis.hpp>

#include "runtime/engine/coin/convert.hpp"

namespace mlv {

void load_osi(OsiClpSolverInterface& solver, const LinearProgram& program, const Basis& basis, const Stop& stop) {
  PackedRows rows;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  for (const Constraint& row : program.rows) {
    rows.add(row.terms);
    row_lower.push_back(to_coin(row.lower));
    row_upper.push_back(to_coin(row.upper));
  }
  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  solver.loadProblem(rows.matrix(program.columns()), to_coin(program.lower).data(), to_coin(program.upper).data(),
                     program.cost.data(), row_lower.data(), row_upper.data());
  const StopHandler handler(stop);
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
