#include <algorithm>
#include <cmath>

#include "runtime/engine/mip/separation.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {
namespace {

/// Adds rows up along a path. With each column measured from its lower bound, the sum of the first k rows is
/// sum_j a_kj x_j <= d_k. An *inflow* is a column with x_j <= M y_j, for a binary y_j, whose coefficient is at least
/// a_j > 0 from some step k(j) on. For any set S of them,
///
///     sum_S a_j x_j <= sum_S max(0, d_k(j)) y_j + sum_j max_k(0, -a_kj) x_j,
///
/// since the sum of the latest step k(j) with y_j = 1 holds every inflow of S that is positive.
class PathWalk {
 public:
  explicit PathWalk(Separation& separation)
      : at_(separation), lp_(separation.lp), sum_(lp_.columns()), outflows_(lp_.columns()), cut_(lp_.columns()) {}

  /// From a row with its factor.
  void walk(Term first) {
    sum_.clear();
    outflows_.clear();
    inflows_.clear();
    used_.clear();
    side_ = size_ = 0;
    double deepest = tolerance::cut_violation;
    for (std::optional<Term> next = first; next && used_.size() < threshold::path_rows; next = next_row()) {
      if (!step(*next)) return;
      if (const double reached = excess(); reached > deepest) {
        deepest = reached;
        add_cut();
      }
    }
  }

 private:
  struct Inflow {
    int column = 0;
    int binary = 0;
    double coefficient = 0;
    double demand = 0;
  };

  [[nodiscard]] double above_lower(int column) const { return at_.value(column) - lp_.lower()[column]; }

  [[nodiscard]] double side_of(const Term& row) const {
    const Interval sides = lp_.bounds(lp_.columns() + row.column);
    return row.coefficient * (row.coefficient > 0 ? sides.upper : sides.lower);
  }

  /// The binary at whose 0 the column is at its lower bound, or -1.
  [[nodiscard]] int gate_of(int column) const {
    const VariableBound& bound = at_.variable_bound(column, true);
    return bound.constant <= lp_.lower()[column] ? bound.binary : -1;
  }

  /// Returns false where the row's side, or a column's lower bound, is missing.
  bool step(const Term& row) {
    used_.push_back(row.column);
    sum_.add(lp_.terms(row.column), row.coefficient);
    side_ += side_of(row);
    size_ += std::abs(side_of(row));
    terms_ = sum_.terms();
    double demand = side_;
    for (const auto& [column, coefficient] : terms_) {
      demand -= coefficient * lp_.lower()[column];
      size_ += std::abs(coefficient * lp_.lower()[column]);
      if (-coefficient > outflows_[column]) outflows_.add(column, -coefficient - outflows_[column]);
    }
    if (!std::isfinite(size_)) return false;
    demand = std::max(demand, 0.0);
    std::erase_if(inflows_, [&](const Inflow& inflow) { return sum_[inflow.column] < inflow.coefficient; });
    for (const auto& [column, unused] : lp_.terms(row.column)) {
      const int binary = gate_of(column);
      if (binary < 0 || sum_[column] <= 0 || is_inflow(column)) continue;
      if (sum_[column] * above_lower(column) > demand * at_.value(binary) + tolerance::active)
        inflows_.push_back({column, binary, sum_[column], demand});
    }
    return true;
  }

  [[nodiscard]] bool is_inflow(int column) const {
    return std::ranges::find(inflows_, column, &Inflow::column) != inflows_.end();
  }

  /// Goes on upstream, along the ungated column that brings most.
  [[nodiscard]] std::optional<Term> next_row() const {
    std::optional<Term> best;
    double most = tolerance::wide_margin;
    for (const auto& [column, coefficient] : terms_) {
      if (coefficient * above_lower(column) <= most || gate_of(column) >= 0) continue;
      for (const auto& [row, entry] : at_.tight_rows_of(column)) {
        const Term candidate{row, -coefficient / entry};
        if (std::isinf(side_of(candidate)) || std::ranges::find(used_, row) != used_.end()) continue;
        best = candidate;
        most = coefficient * above_lower(column);
        break;
      }
    }
    return best;
  }

  [[nodiscard]] double excess() const {
    if (inflows_.empty()) return 0;
    double total = 0;
    for (const Inflow& inflow : inflows_)
      total += inflow.coefficient * above_lower(inflow.column) - inflow.demand * at_.value(inflow.binary);
    for (const auto& [column, coefficient] : outflows_.terms()) total -= coefficient * above_lower(column);
    return total;
  }

  void add_cut() {
    cut_.clear();
    double side = 0;
    const auto add = [&](int column, double coefficient) {
      cut_.add(column, coefficient);
      side += coefficient * lp_.lower()[column];
    };
    for (const Inflow& inflow : inflows_) {
      add(inflow.column, inflow.coefficient);
      add(inflow.binary, -inflow.demand);
    }
    for (const auto& [column, coefficient] : outflows_.terms()) add(column, -coefficient);
    at_.add_cut(cut_.terms(), side, size_);
  }

  Separation& at_;
  const LpSolver& lp_;
  SparseSum sum_;
  SparseSum outflows_;
  SparseSum cut_;
  std::vector<Term> terms_;  ///< Of `sum_`.
  std::vector<Inflow> inflows_;
  std::vector<int> used_;
  double side_ = 0;
  double size_ = 0;
};

}  // namespace

void separate_paths(Separation& separation) {
  PathWalk path(separation);
  for (const int row : separation.tight_rows()) {
    separation.stop.check();
    for (const double sign : {1.0, -1.0}) path.walk({row, sign});
  }
}

}  // namespace mlv::mip
