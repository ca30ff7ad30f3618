#pragma once

#include "runtime/algorithms/l_shaped/cut_model.hpp"
#include "runtime/search/run.hpp"

namespace mlv {

/// How the linear relaxation of a two-stage problem came out.
enum class Relaxed {
  solved,
  infeasible,
  unbounded_if_feasible,
};

/// The L-shaped method (Van Slyke and Wets) on the linear relaxation, stabilised by levels (Lemaréchal, Nemirovskii and
/// Nesterov): each trial is the point nearest to the best one at which the model promises a fixed share of the gap.
///
/// It fills the model with cuts, and raises the run's bound. Where the relaxation is the problem itself (`is_exact`),
/// it offers its points and ends within the run's gap. `binding` receives the cuts that hold up the last bound.
[[nodiscard]] Relaxed solve_by_levels(const Problem& problem, RecourseLp& recourse, CutModel& model, bool is_exact,
                                      Run& run, std::vector<Constraint>& binding);

}  // namespace mlv
