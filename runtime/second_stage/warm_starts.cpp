#include "runtime/second_stage/warm_starts.hpp"

#include <utility>

#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// With fewer pivots from a neighbour, going back to a kept state costs more than it saves.
constexpr double least_pivots_to_keep = 5;
/// So many solves show that, and how the own starts do in a pass.
constexpr double telling_solves = 2;

/// A pivot of a presolved LP costs about this share of one of the whole.
constexpr double presolved_pivot = 0.5;

}  // namespace

double WarmStarts::others_pivots() const { return neighbours_.solves > 0 ? neighbours_.mean() : fresh_.mean(); }

bool WarmStarts::prefers_own() const {
  return !kept_.empty() && (own_.solves < telling_solves || own_.mean() <= others_pivots());
}

bool WarmStarts::starts_afresh(int scenario, const LpSolver& lp) {
  if (lp.is_dense() || lp.variables() < threshold::presolved_variables) return false;
  const double fresh = presolved_pivot * fresh_.mean();
  const bool has_own = !kept_.empty() && !kept_[scenario].basis.empty();
  was_fresh_ = neighbours_.solves > 0 && fresh < neighbours_.mean() &&
               (!has_own || (own_.solves >= telling_solves && fresh < own_.mean()));
  return was_fresh_;
}

bool WarmStarts::restore(int scenario, LpSolver& lp, bool is_uniform) {
  was_own_ = false;
  if (was_fresh_ || !prefers_own()) return false;
  const Kept& kept = kept_[scenario];
  was_own_ = (kept.state && is_uniform) || !kept.basis.empty();
  if (!kept.basis.empty()) lp.set_basis(kept.basis);
  if (!was_own_ || !kept.basis.empty()) return false;
  lp.restore(*kept.state);
  return true;
}

void WarmStarts::keep(int scenario, LpSolver& lp, long pivots, bool is_uniform) {
  if (const bool was_fresh = std::exchange(was_fresh_, false); was_fresh || was_own_ || scenario > 0) {
    Effort& effort = was_fresh ? fresh_ : was_own_ ? own_ : neighbours_;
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
