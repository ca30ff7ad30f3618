#include "compiler/problem/decimal.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/presolve/hash.hpp"
#include "compiler/problem/presolve/reductions.hpp"

namespace mlv::presolve {
namespace {

using RowState = Workspace::RowState;

/// A greater implied bound is of no use to a search, and would pose as a big M.
constexpr double greatest_implied_bound = 1e5;
/// A coefficient is tightened where it loses a part of itself, but not to where it would be a disparity.
constexpr double least_coefficient_share = 1e-3;
constexpr double greatest_coefficient_share = 0.99;

/// One side of a row, as  sign * terms <= limit.
class SideReducer {
 public:
  SideReducer(Workspace& workspace, RowState& row, double sign)
      : workspace_(workspace), row_(row), sign_(sign), limit_(row.limit(sign)), activity_(workspace, row, sign) {}

  void reduce() {
    const Activity::Sum& greatest = activity_.greatest;
    if (greatest.infinite == 0 && greatest.finite <= limit_.low + greatest.noise(limit_.low)) {
      row_.set_limit(sign_, infinity);
      ++workspace_.reductions.redundant_sides;
      return;
    }
    bool has_moved = false;
    for (const RangeTerm& term : workspace_.terms_of(row_)) has_moved |= tighten_bound(term);
    if (!has_moved && row_.is_plain() && row_.limit(-sign_).low == infinity) tighten_coefficients();
  }

 private:
  /// Returns whether the column's box has changed. A row that would leave it empty is left to the algorithm.
  bool tighten_bound(const RangeTerm& term) {
    Workspace::Column& column = workspace_.columns[term.column];
    const double coefficient = sign_ * term.coefficient.low;
    if (!column.is_open() || coefficient == 0 || term.coefficient.low != term.coefficient.high) return false;
    if (limit_.high == infinity || (row_.role == RowRole::coupling && workspace_.is_followers(term.column)))
      return false;
    // In these terms the side bounds  way * column  from above.
    const double way = coefficient > 0 ? 1 : -1;
    Range box = column.box.times(way);
    const std::optional<long double> rest = activity_.least.without(std::abs(coefficient) * box.low);
    if (!rest) return false;
    const long double exact = (limit_.high - *rest) / std::abs(coefficient);
    const double noise = activity_.least.noise(limit_.high) / std::abs(coefficient);
    if (exact < box.low - noise || exact >= box.high) return false;
    const bool is_singleton = activity_.unfixed == 1 && !row_.is_random;
    double bound = box.low;
    if (column.is_integer) {
      bound = greatest_integer(static_cast<double>(exact) + noise);
      if (bound >= box.high || (!is_singleton && std::abs(bound) > greatest_implied_bound)) return false;
    } else if (exact > box.low + noise) {
      if (!is_singleton) return false;
      bound = std::clamp(shortest_decimal_near(exact, own_noise(term) / std::abs(coefficient)), box.low, box.high);
    } else if (exact > box.low && !is_singleton && noise > least_coefficient_share * (box.high - box.low)) {
      return false;
    }
    box.high = bound;
    column.box = box.times(way);
    const bool is_spent = is_singleton && (!column.is_integer || bound <= exact + noise);
    if (is_spent) row_.set_limit(sign_, infinity);
    ++(is_spent ? workspace_.reductions.singleton_sides : workspace_.reductions.bounds);
    return true;
  }

  /// The rounding error of the limit less the other terms.
  [[nodiscard]] double own_noise(const RangeTerm& term) const {
    const double own = least_product(term.coefficient.times(sign_), workspace_.columns[term.column].box);
    Activity::Sum others = activity_.least;
    if (!std::isinf(own)) others.size = std::max(0.0, others.size - std::abs(own));
    return others.noise(limit_.high) / 2;
  }

  /// Where one step of an integer makes the side hold whatever the rest is, its coefficient need only do just that.
  void tighten_coefficients() {
    if (activity_.greatest.infinite > 0) return;
    const double noise = activity_.greatest.noise(limit_.low);
    const double excess = shortest_decimal_near(activity_.greatest.finite - limit_.low, noise);
    for (RangeTerm& term : workspace_.terms_of(row_)) {
      const Workspace::Column& column = workspace_.columns[term.column];
      const double coefficient = sign_ * term.coefficient.low;
      const double size = std::abs(coefficient);
      if (!column.is_integer || !column.is_open() || excess < least_coefficient_share * size ||
          excess > greatest_coefficient_share * size)
        continue;
      const double tight = std::copysign(excess, coefficient);
      const double strained = coefficient > 0 ? column.box.high : column.box.low;
      const long double given_up = (static_cast<long double>(coefficient) - tight) * strained;
      row_.set_limit(sign_, shortest_decimal_near(row_.limit(sign_).low - given_up, noise));
      term.coefficient = {sign_ * tight, sign_ * tight};
      row_.is_edited = true;
      ++workspace_.reductions.coefficients;
    }
  }

  Workspace& workspace_;
  RowState& row_;
  double sign_;
  Range limit_;
  Activity activity_;
};

/// A plain row without its fixed columns, divided by its first coefficient.
struct ScaledRow {
  void take(Workspace& workspace, const RowState& row) {
    terms.clear();
    taken = 0;
    for (const auto& [column, coefficient] : workspace.terms_of(row)) {
      const Workspace::Column& own = workspace.columns[column];
      if (own.is_fixed()) taken += static_cast<long double>(coefficient.low) * own.box.low;
      if (own.is_fixed() || coefficient.low == 0) continue;
      if (terms.empty()) scale = coefficient.low;
      terms.push_back({column, coefficient.low / scale});
    }
  }

  std::vector<Term> terms;
  double scale = 1;
  long double taken = 0;  ///< By the fixed columns.
};

/// Returns false, and changes nothing, where the two rows leave no room between them.
bool absorb(RowState& kept, const ScaledRow& kept_form, const RowState& other, const ScaledRow& other_form) {
  const double factor = kept_form.scale / other_form.scale;
  const auto moved = [&](double side) {
    const long double scaled = decimal_difference(side, other_form.taken) * static_cast<long double>(factor);
    if (std::isinf(side)) return static_cast<double>(scaled);
    const auto size = static_cast<double>(std::abs(scaled) + std::abs(kept_form.taken));
    return shortest_decimal_near(scaled + kept_form.taken, Activity::Sum{.size = size}.noise(0));
  };
  const double lower = std::max(kept.lower.low, moved(factor > 0 ? other.lower.low : other.upper.low));
  const double upper = std::min(kept.upper.low, moved(factor > 0 ? other.upper.low : other.lower.low));
  if (lower > upper) return false;
  kept.lower = {lower, lower};
  kept.upper = {upper, upper};
  kept.is_edited = true;
  return true;
}

}  // namespace

void reduce_rows(Workspace& workspace) {
  for (long step = 0; RowState & row : workspace.rows) {
    workspace.checkpoint.at_step(step++);
    if (row.is_frozen) continue;
    for (const double sign : {1.0, -1.0}) {
      if (row.limit(sign).low < infinity && row.limit(sign).low > -infinity) SideReducer(workspace, row, sign).reduce();
    }
  }
}

void merge_duplicate_rows(Workspace& workspace) {
  FirstByHash first(workspace.rows.size());
  ScaledRow form;
  ScaledRow kept_form;
  for (int index = 0; index < std::ssize(workspace.rows); ++index) {
    workspace.checkpoint.at_step(index);
    RowState& row = workspace.rows[index];
    if (!row.is_plain()) continue;
    form.take(workspace, row);
    if (form.terms.empty()) continue;
    auto hash = static_cast<std::uint64_t>(row.role);
    for (const auto& [column, coefficient] : form.terms) hash = hashed(hash, column, coefficient);
    RowState& kept = workspace.rows[first.find_or_add(hash, index)];
    if (&kept == &row || kept.role != row.role) continue;
    kept_form.take(workspace, kept);
    if (kept_form.terms != form.terms || !absorb(kept, kept_form, row, form)) continue;
    for (const double sign : {1.0, -1.0}) row.set_limit(sign, infinity);
    ++workspace.reductions.duplicate_rows;
  }
}

}  // namespace mlv::presolve
