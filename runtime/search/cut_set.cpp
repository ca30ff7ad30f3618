#include "runtime/search/cut_set.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/erase_at.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

void CutSet::add(SharedRow cut) {
  lp_.add_row(cut);
  in_lp_.push_back(std::move(cut));
  ages_.push_back(0);
}

void CutSet::add_to_pool(SharedRow cut) {
  double norm = tolerance::least_divisor;
  for (const Term& term : cut->terms) norm += term.coefficient * term.coefficient;
  pool_.push_back({std::move(cut), 1 / std::sqrt(norm), recalls_});
}

void CutSet::replace(const std::vector<SharedRow>& cuts) {
  std::size_t shared = 0;
  leaving_.clear();
  for (int k = 0; k < std::ssize(in_lp_); ++k) {
    if (shared < cuts.size() && in_lp_[k] == cuts[shared]) {
      ++shared;
    } else {
      leaving_.push_back(first_row_ + k);
    }
  }
  lp_.remove_rows(leaving_);
  erase_at(in_lp_, leaving_, -first_row_);
  ages_.assign(shared, 0);
  for (; shared < cuts.size(); ++shared) add(cuts[shared]);
}

void CutSet::retire(int oldest, const LocalConstraints* local_constraints) {
  std::vector<const Constraint*> kept;
  for (; local_constraints != nullptr; local_constraints = local_constraints->earlier.get()) {
    for (const SharedRow& row : local_constraints->rows) kept.push_back(row.get());
  }
  std::ranges::sort(kept);
  leaving_.clear();
  for (int k = 0; k < std::ssize(in_lp_); ++k) {
    ages_[k] = lp_.basis()[lp_.columns() + first_row_ + k] == Place::basic ? ages_[k] + 1 : 0;
    if (ages_[k] > oldest && !std::ranges::binary_search(kept, in_lp_[k].get())) leaving_.push_back(first_row_ + k);
  }
  lp_.remove_rows(leaving_);
  erase_at(in_lp_, leaving_, -first_row_);
  erase_at(ages_, leaving_, -first_row_);
}

bool CutSet::recall() {
  if (++recalls_ % 64 == 0) {
    std::erase_if(pool_, [&](const Pooled& pooled) { return pooled.last_used + threshold::pool_patience < recalls_; });
  }
  broken_.clear();
  for (int k = 0; k < std::ssize(pool_); ++k) {
    const Constraint& cut = *pool_[k].cut;
    const double activity = dot(cut.terms, lp_.point());
    const double excess = std::max(cut.lower - activity, activity - cut.upper);
    if (excess > -tolerance::active * (1 + std::abs(activity))) pool_[k].last_used = recalls_;
    if (excess * pool_[k].scale > tolerance::cheap_cut_violation &&
        std::ranges::find(in_lp_, pool_[k].cut) == in_lp_.end()) {
      broken_.emplace_back(-excess * pool_[k].scale, k);
    }
  }
  std::ranges::sort(broken_);
  broken_.resize(std::min(broken_.size(), threshold::recalled_cuts));
  for (const auto& [depth, k] : broken_) add(pool_[k].cut);
  return !broken_.empty();
}

}  // namespace mlv
