#include "runtime/second_stage/warm_starts.hpp"

namespace mlv {
namespace {

/// With fewer pivots from a neighbour, going back to a kept state costs more than it saves.
constexpr double least_pivots_to_keep = 5;
/// So many solves show that, and how the own starts do in a pass.
constexpr double telling_solves = 2;

}  // namespace

bool WarmStarts::restore(int scenario, LpSolver& lp, bool is_uniform) {
  was_own_ = false;
  if (kept_.empty() || (own_.solves >= telling_solves && own_.mean() > neighbours_.mean())) return false;
  const Kept& kept = kept_[scenario];
  was_own_ = (kept.state && is_uniform) || !kept.basis.empty();
  if (!kept.basis.empty()) lp.set_basis(kept.basis);
  if (!was_own_ || !kept.basis.empty()) return false;
  lp.restore(*kept.state);
  return true;
}

void WarmStarts::keep(int scenario, LpSolver& lp, long pivots, bool is_uniform) {
  if (was_own_ || scenario > 0) {
    Effort& effort = was_own_ ? own_ : neighbours_;
    effort = {effort.pivots + static_cast<double>(pivots), effort.solves + 1};
  }
  if (kept_.empty()) {
    const bool is_told = scenario + 1 == scenarios_ && neighbours_.mean() >= least_pivots_to_keep;
    if (scenarios_ < 2 || (lp.is_dense() && !is_told) || lp.variables() > sizeof(double) * numbers_) return;
    LpSolver::Snapshot sample;
    if (lp.is_dense()) lp.save(sample);
    keeps_states_ = lp.is_dense() && is_uniform && static_cast<double>(sample.numbers()) <= numbers_;
    if (lp.is_dense() && !keeps_states_) return;  // A new inverse costs the kernel more than many pivots.
    kept_.resize(scenarios_);
  }
  Kept& kept = kept_[scenario];
  if (was_own_ && pivots == 0) return;
  if (!keeps_states_) {
    kept.basis = lp.basis();
  } else if (is_uniform) {
    lp.save(kept.state ? *kept.state : kept.state.emplace());
  }
}

}  // namespace mlv
