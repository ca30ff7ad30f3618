#include "runtime/algorithms/dual_decomposition/listing.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/algorithms/dual_decomposition/block.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

// Beyond these, a pass over the list costs about as much as a small MILP.

class Lister {
 public:
  explicit Lister(const BlockProgram& block)
      : block_(block), rows_of_(block.size()), lower_(block.program.lower), upper_(block.program.upper) {
    for (const Constraint& row : block.program.rows) {
      for (const Term& term : row.terms) {
        if (term.column < block.size()) rows_of_[term.column].push_back(&row);
      }
    }
  }

  /// Lists every way to set the columns from this one on. Returns false where they are too many.
  bool list_from(int column) {
    if (column == block_.size()) {
      record();
      return found.size() <= threshold::listed_decisions;
    }
    const Interval bounds{lower_[column], upper_[column]};
    for (long step = 0; bounds.lower + static_cast<double>(step) <= bounds.upper; ++step) {
      if (++steps_ > threshold::listing_steps) return false;
      lower_[column] = upper_[column] = bounds.lower + static_cast<double>(step);
      const bool is_open = std::ranges::all_of(rows_of_[column], [&](const Constraint* row) { return may_hold(*row); });
      if (is_open && !list_from(column + 1)) return false;
    }
    lower_[column] = bounds.lower;
    upper_[column] = bounds.upper;
    return true;
  }

  std::vector<ListedDecision> found;

 private:
  [[nodiscard]] bool may_hold(const Constraint& row) const {
    const Interval range = range_of(row.terms, lower_, upper_);
    return range.lower <= row.upper + leeway(row.upper) && range.upper >= row.lower - leeway(row.lower);
  }

  void record() {
    ListedDecision decision{.values = {lower_.begin(), lower_.begin() + block_.size()}};
    for (int copy = block_.size(); copy < block_.program.columns(); ++copy)
      decision.allowed.push_back({lower_[copy], upper_[copy]});
    for (const Constraint& row : block_.program.rows) {
      if (row.terms.empty() && !may_hold(row)) return;
      block_.narrow(row, decision.values, decision.allowed);
    }
    for (Interval& allowed : decision.allowed) {
      if (allowed.lower > allowed.upper + leeway(allowed.upper)) return;
      allowed.lower = std::min(allowed.lower, allowed.upper);
    }
    decision.cost =
        std::inner_product(decision.values.begin(), decision.values.end(), block_.program.cost.begin(), 0.0);
    found.push_back(std::move(decision));
  }

  const BlockProgram& block_;
  std::vector<std::vector<const Constraint*>> rows_of_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  long steps_ = 0;
};

bool covers(const ListedDecision& outer, const ListedDecision& inner) {
  return std::ranges::equal(outer.allowed, inner.allowed,
                            [](Interval a, Interval b) { return a.lower <= b.lower && a.upper >= b.upper; });
}

}  // namespace

std::optional<std::vector<ListedDecision>> list_decisions(const BlockProgram& block) {
  if (block.size() > threshold::listed_columns) return std::nullopt;
  for (int column = 0; column < block.size(); ++column) {
    if (block.program.integer[column] == 0 || block.program.lower[column] == -infinity) return std::nullopt;
    if (block.program.upper[column] == infinity) return std::nullopt;
  }
  Lister lister(block);
  if (!lister.list_from(0)) return std::nullopt;
  std::ranges::stable_sort(lister.found, {}, &ListedDecision::cost);
  std::vector<ListedDecision> kept;
  for (ListedDecision& decision : lister.found) {
    if (std::ranges::none_of(kept, [&](const ListedDecision& cheaper) { return covers(cheaper, decision); }))
      kept.push_back(std::move(decision));
  }
  return kept;
}

}  // namespace mlv
