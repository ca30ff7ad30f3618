#include "runtime/engine/mip/cut_rounds.hpp"

#include "runtime/engine/mip/separation.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/work.hpp"

namespace mlv::mip {

std::vector<Constraint> separate_round(const LinearProgram& program, LpSolver& lp, const Stop& stop) {
  Separation separation(lp, program.integer, static_cast<int>(program.rows.size()), stop);
  if (stop.is_on(Switch::implied_bound_cuts)) separate_implied_bounds(separation, program);
  if (stop.is_on(Switch::path_cuts)) separate_paths(separation);
  if (stop.is_on(Switch::aggregated_mir_cuts)) separate_aggregated_mir(separation);
  if (stop.is_on(Switch::gomory_cuts)) separate_gomory(separation);
  stop.charge(work::cut_round(lp.variables()));
  return separation.best_cuts(threshold::cuts_a_round + program.rows.size() / threshold::rows_for_a_cut);
}

void remove_slack_rows(LpSolver& lp, int first) {
  std::vector<int> slack;
  for (int row = first; row < lp.rows(); ++row) {
    if (lp.basis()[lp.columns() + row] == Place::basic) slack.push_back(row);
  }
  lp.remove_rows(slack);
}

}  // namespace mlv::mip
