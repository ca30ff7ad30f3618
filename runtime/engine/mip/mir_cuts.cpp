#include <algorithm>
#include <cmath>

#include "runtime/engine/mip/separation.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {
namespace {

/// Makes rounding cuts from equations  sum_j a_j v_j = 0  over the LP's variables.
///
/// With each variable measured from a bound, the equation relaxes to  sum_j a_j z_j - s <= b,  for whole z >= 0 and
/// s >= 0. Divided by any d > 0, with f the fractional part of b / d, that gives
/// sum_j (floor(a_j / d) + max(0, frac(a_j / d) - f) / (1 - f)) z_j - s / (d (1 - f)) <= floor(b / d).
class Rounder {
 public:
  explicit Rounder(Separation& separation) : at_(separation), sum_(separation.lp.columns()) {}

  /// From  sign * equation <= 0. Returns whether that gave a cut.
  bool cut_from(std::span<const Term> equation, double sign) {
    if (!relax(equation, sign)) return false;
    const double divisor = best_divisor();
    return divisor > 0 && add_cut(divisor);
  }

  /// How far a continuous variable is from the nearest bound that could be put in for it.
  [[nodiscard]] double distance_to_bounds(int variable) const {
    return std::min(nearest(variable, false).distance, nearest(variable, true).distance);
  }

 private:
  /// A variable as its distance from a bound:  v = bound + way * distance.
  struct Shifted {
    int variable = 0;
    VariableBound bound;
    double way = 1;
    double distance = 0;
    double coefficient = 0;  ///< Of the distance.
  };

  [[nodiscard]] Shifted from_bound(int variable, const VariableBound& bound, bool is_upper) const {
    const double way = is_upper ? -1 : 1;
    return {variable, bound, way, std::max(0.0, way * (at_.value(variable) - at_.value(bound)))};
  }

  [[nodiscard]] Shifted nearest(int variable, bool is_upper) const {
    const Interval bounds = at_.lp.bounds(variable);
    const Shifted simple = from_bound(variable, {.constant = is_upper ? bounds.upper : bounds.lower}, is_upper);
    if (variable >= at_.lp.columns() || at_.variable_bound(variable, is_upper).binary < 0) return simple;
    const Shifted varying = from_bound(variable, at_.variable_bound(variable, is_upper), is_upper);
    return varying.distance <= simple.distance + tolerance::active ? varying : simple;
  }

  /// From the nearer bound; at a tie, from the one that makes the coefficient positive. Returns false for a free one.
  bool shift(const Term& term, Shifted& shifted) {
    const Shifted low = nearest(term.column, false);
    const Shifted high = nearest(term.column, true);
    const bool is_tie = std::abs(low.distance - high.distance) <= tolerance::active;
    shifted = (is_tie ? term.coefficient > 0 : low.distance < high.distance) ? low : high;
    shifted.coefficient = shifted.way * term.coefficient;
    side_ -= term.coefficient * shifted.bound.constant;
    size_ += std::abs(term.coefficient * shifted.bound.constant);
    return std::isfinite(shifted.distance);
  }

  bool relax(std::span<const Term> equation, double sign) {
    whole_.clear();
    continuous_.clear();
    sum_.clear();
    side_ = size_ = slack_ = slack_squares_ = 0;
    Shifted shifted;
    for (const auto& [variable, coefficient] : equation) {
      if (at_.is_integer(variable)) {
        sum_.add(variable, sign * coefficient);
        continue;
      }
      if (!shift({variable, sign * coefficient}, shifted)) return false;
      if (shifted.bound.binary >= 0) sum_.add(shifted.bound.binary, sign * coefficient * shifted.bound.slope);
      if (shifted.coefficient > 0) continue;
      continuous_.push_back(shifted);
      slack_ -= shifted.coefficient * shifted.distance;
      slack_squares_ += shifted.coefficient * shifted.coefficient;
    }
    for (const Term& term : sum_.terms()) {
      if (!shift(term, shifted)) return false;
      whole_.push_back(shifted);
    }
    return true;
  }

  static double rounded(double coefficient, double fraction) {
    const double below = std::floor(coefficient);
    return below + std::max(0.0, coefficient - below - fraction) / (1 - fraction);
  }

  /// The distance of the point from the cut, in the shifted variables.
  [[nodiscard]] double depth(double divisor) const {
    const double fraction = side_ / divisor - std::floor(side_ / divisor);
    if (std::min(fraction, 1 - fraction) < threshold::least_mir_fraction || size_ > tolerance::max_dynamism * divisor)
      return 0;
    const double weight = 1 / (divisor * (1 - fraction));
    double excess = -std::floor(side_ / divisor) - weight * slack_;
    double squares = weight * weight * slack_squares_;
    for (const Shifted& term : whole_) {
      const double coefficient = rounded(term.coefficient / divisor, fraction);
      excess += coefficient * term.distance;
      squares += coefficient * coefficient;
    }
    return squares > 0 ? excess / std::sqrt(squares) : 0;
  }

  /// Measures an integer column from its other bound.
  void complement(Shifted& term) {
    const Interval bounds = at_.lp.bounds(term.variable);
    const double range = bounds.upper - bounds.lower;
    side_ -= term.coefficient * range;
    size_ += std::abs(term.coefficient * range);
    term = {term.variable,
            {.constant = term.way > 0 ? bounds.upper : bounds.lower},
            -term.way,
            range - term.distance,
            -term.coefficient};
  }

  /// Also complements columns where that deepens the cut. 0 where no divisor gives one.
  double best_divisor() {
    std::vector<double> divisors;
    std::vector<Shifted*> inside;
    for (Shifted& term : whole_) {
      if (term.distance <= tolerance::integrality || inside.size() == threshold::mir_divisors) continue;
      inside.push_back(&term);
      if (std::ranges::find(divisors, std::abs(term.coefficient)) == divisors.end())
        divisors.push_back(std::abs(term.coefficient));
    }
    double best = 0;
    double deepest = tolerance::cheap_cut_violation;
    const auto deepens = [&](double divisor) {
      const double reached = depth(divisor);
      if (reached <= deepest) return false;
      deepest = reached;
      best = divisor;
      return true;
    };
    for (const double divisor : divisors) deepens(divisor);
    if (best == 0) return 0;
    for (const double divisor : {best / 2, best / 4, best / 8}) deepens(divisor);
    for (Shifted* term : inside) {
      if (!at_.is_binary(term->variable)) continue;
      complement(*term);
      if (!deepens(best)) complement(*term);
    }
    return best;
  }

  /// Writes the cut in the LP's columns.
  bool add_cut(double divisor) {
    double side = std::floor(side_ / divisor);
    const double fraction = side_ / divisor - side;
    double size = size_ / divisor;
    sum_.clear();
    const auto add = [&](const Shifted& term, double coefficient) {
      const double factor = coefficient * term.way;
      const int row = term.variable - at_.lp.columns();
      row < 0 ? sum_.add(term.variable, factor) : sum_.add(at_.lp.terms(row), factor);
      if (term.bound.binary >= 0) sum_.add(term.bound.binary, -factor * term.bound.slope);
      side += factor * term.bound.constant;
      size += std::abs(factor * term.bound.constant);
    };
    for (const Shifted& term : whole_) add(term, rounded(term.coefficient / divisor, fraction));
    for (const Shifted& term : continuous_) add(term, term.coefficient / (divisor * (1 - fraction)));
    std::vector<Term> terms = sum_.terms();
    return std::ssize(terms) <= threshold::gomory_terms && at_.add_cut(std::move(terms), side, size);
  }

  Separation& at_;
  SparseSum sum_;
  std::vector<Shifted> whole_;
  std::vector<Shifted> continuous_;  ///< Those that make up s.
  double side_ = 0;
  double size_ = 0;  ///< Of the numbers that `side_` was computed from.
  double slack_ = 0;
  double slack_squares_ = 0;
};

/// Adds a multiple of  terms - activity = 0,  which holds at every point.
void add_row_equation(SparseSum& equation, const LpSolver& lp, int row, double factor) {
  equation.add(lp.terms(row), factor);
  equation.add(lp.columns() + row, -factor);
}

/// The shortest unused row, with its factor, that removes the continuous column furthest from its bounds.
std::optional<Term> next_row(const Separation& separation, const Rounder& rounder, std::span<const Term> equation,
                             std::span<const int> used) {
  std::optional<Term> best;
  double furthest = tolerance::wide_margin;
  for (const auto& [column, coefficient] : equation) {
    if (column >= separation.lp.columns() || separation.is_integer(column)) continue;
    const double distance = rounder.distance_to_bounds(column);
    if (distance <= furthest) continue;
    std::size_t shortest = SIZE_MAX;
    for (const auto& [row, entry] : separation.tight_rows_of(column)) {
      if (separation.lp.terms(row).size() >= shortest || std::ranges::find(used, row) != used.end()) continue;
      shortest = separation.lp.terms(row).size();
      furthest = distance;
      best = {row, -coefficient / entry};
    }
  }
  return best;
}

}  // namespace

void separate_aggregated_mir(Separation& separation) {
  Rounder rounder(separation);
  SparseSum equation(separation.lp.variables());
  for (const int first : separation.tight_rows()) {
    separation.stop.check();
    equation.clear();
    std::vector<int> used;
    for (std::optional<Term> next = Term{first, 1}; next && used.size() < threshold::aggregated_rows;) {
      used.push_back(next->column);
      add_row_equation(equation, separation.lp, next->column, next->coefficient);
      const std::vector<Term> terms = equation.terms();
      const bool cuts_above = rounder.cut_from(terms, 1);
      if (rounder.cut_from(terms, -1) || cuts_above) break;
      next = next_row(separation, rounder, terms, used);
    }
  }
}

void separate_gomory(Separation& separation) {
  LpSolver& lp = separation.lp;
  std::vector<std::pair<double, int>> ranked;
  for (int column = 0; column < lp.columns(); ++column) {
    const double fraction = std::abs(separation.value(column) - std::rint(separation.value(column)));
    if (separation.is_integer(column) && fraction > threshold::least_mir_fraction)
      ranked.emplace_back(-fraction, column);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), threshold::gomory_rows));
  Rounder rounder(separation);
  SparseSum equation(lp.variables());
  std::vector<double> slopes(lp.variables());
  for (const auto& [rank, column] : ranked) {
    separation.stop.check();
    const Term form{column, 1};
    if (!lp.express({&form, 1}, slopes)) continue;
    equation.clear();
    for (int row = 0; row < lp.rows(); ++row) {
      const double factor = slopes[lp.columns() + row];
      if (std::abs(factor) > tolerance::lp_noise) add_row_equation(equation, lp, row, factor);
    }
    const std::vector<Term> terms = equation.terms();
    for (const double sign : {1.0, -1.0}) rounder.cut_from(terms, sign);
  }
}

}  // namespace mlv::mip
