#include "runtime/algorithms/dual_decomposition/tightening.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr int max_passes = 4;

/// The least value of `sign` times a row's terms, with the terms that have none counted apart.
class LeastActivity {
 public:
  LeastActivity(const LinearProgram& program, const Constraint& row, double sign) : program_(program), sign_(sign) {
    for (const Term& term : row.terms) {
      const double least = of(term);
      finite_ += std::isfinite(least) ? least : 0;
      open_ += std::isfinite(least) ? 0 : 1;
    }
  }

  [[nodiscard]] double without(const Term& term) const {
    const double least = of(term);
    if (!std::isfinite(least)) return open_ > 1 ? -infinity : finite_;
    return open_ > 0 ? -infinity : finite_ - least;
  }

 private:
  [[nodiscard]] double of(const Term& term) const {
    const double coefficient = sign_ * term.coefficient;
    return coefficient * (coefficient > 0 ? program_.lower : program_.upper)[term.column];
  }

  const LinearProgram& program_;
  double sign_;
  double finite_ = 0;
  int open_ = 0;
};

/// Drops the values of `direction` times a column that are more than any row could need. Returns whether there were
/// any.
///
/// A row's need assumes the worst of all other columns, so the columns may be cut back all at once.
bool drop_excess(LinearProgram& program, int chosen, double direction) {
  std::vector<double> need(program.columns(), -infinity);
  for (const Constraint& row : program.rows) {
    for (const double sign : {1.0, -1.0}) {
      const double wanted = sign > 0 ? row.lower : -row.upper;
      if (wanted == -infinity) continue;
      const LeastActivity least(program, row, sign);
      for (const Term& term : row.terms) {
        const double rate = sign * direction * term.coefficient;
        if (rate > 0) need[term.column] = std::max(need[term.column], (wanted - least.without(term)) / rate);
      }
    }
  }
  bool changed = false;
  for (int column = 0; column < chosen; ++column) {
    double& far = (direction > 0 ? program.upper : program.lower)[column];
    const double near = (direction > 0 ? program.lower : program.upper)[column];
    const double enough =
        std::max(direction * near, program.integer[column] != 0 ? std::ceil(need[column]) : need[column]);
    if (direction * program.cost[column] < 0 || !std::isfinite(enough) || enough >= direction * far) continue;
    far = direction * enough;
    changed = true;
  }
  return changed;
}

/// Where one value of a binary column leaves a one-sided row slack at every point, takes that slack out.
void shrink_coefficients(const LinearProgram& program, int chosen, Constraint& row) {
  if ((row.lower > -infinity) == (row.upper < infinity)) return;
  const double sign = row.lower > -infinity ? 1 : -1;
  double& limit = sign > 0 ? row.lower : row.upper;
  const Interval range = range_of(row.terms, program.lower, program.upper);
  const double shortfall = sign * (limit - (sign > 0 ? range.lower : range.upper));
  if (shortfall == infinity || shortfall <= tolerance::wide_margin * std::max(1.0, std::abs(limit))) return;
  for (auto& [column, coefficient] : row.terms) {
    const bool is_binary = program.integer[column] != 0 && program.lower[column] == 0 && program.upper[column] == 1;
    if (column >= chosen || !is_binary || std::abs(coefficient) <= shortfall) continue;
    const double shrunk = std::copysign(shortfall, coefficient);
    if (sign * coefficient < 0) limit += shrunk - coefficient;
    coefficient = shrunk;
  }
}

}  // namespace

void tighten_big_m(LinearProgram& program, int chosen) {
  for (int pass = 0; pass < max_passes; ++pass) {
    const bool lowered = drop_excess(program, chosen, 1);
    if (!drop_excess(program, chosen, -1) && !lowered) break;
  }
  for (Constraint& row : program.rows) shrink_coefficients(program, chosen, row);
}

}  // namespace mlv
