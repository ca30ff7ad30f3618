#pragma once

#include "runtime/algorithms/common/recourse_cuts/cut_model.hpp"
#include "runtime/search/run.hpp"

namespace mlv {

/// How the linear relaxation of a two-stage problem came out.
struct Relaxed {
  enum class Outcome { solved, infeasible, unbounded_if_feasible };
  Outcome outcome = Outcome::solved;
  std::vector<double> best;         ///< The best first decision.
  std::vector<Constraint> binding;  ///< The cuts that hold up the last bound.
};

/// Sees the best first decision of the relaxation so far, and may add cuts to the model and points to the run.
using AfterPass = std::function<void(std::span<const double> best)>;

/// The L-shaped method (Van Slyke and Wets) on the linear relaxation, stabilised by levels (Lemaréchal, Nemirovskii and
/// Nesterov): each trial is the point nearest to the best one at which the model promises a fixed share of the gap.
///
/// It fills the model with cuts, and raises the run's bound. Where the relaxation is the problem itself (`is_exact`),
/// it offers its points and ends within the run's gap.
/// Otherwise it ends near the optimum.
[[nodiscard]] Relaxed solve_by_levels(const Problem& problem, RecourseLp& recourse, CutModel& model,
                                      std::vector<double> start, bool is_exact, Run& run,
                                      const AfterPass& after_pass = {});

}  // namespace mlv
