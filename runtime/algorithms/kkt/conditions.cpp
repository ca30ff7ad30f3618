#include "runtime/algorithms/kkt/conditions.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr int max_reach_lps = 500;  ///< Later forms are bounded by their columns' bounds alone.

/// Finds how low forms can be over a program's relaxation.
class Reach {
 public:
  Reach(const LinearProgram& program, const Stop& stop) : lp_(program, stop) {}

  double least(const std::vector<Term>& terms) {
    const double by_bounds = range_of(terms, lp_.lower(), lp_.upper()).lower;
    if (terms.empty() || ++solves_ > max_reach_lps) return by_bounds;
    std::vector<double> costs(lp_.columns());
    for (const Term& term : terms) costs[term.column] = term.coefficient;
    lp_.set_costs(costs);
    if (lp_.solve() != LpStatus::optimal) return by_bounds;
    return std::max(by_bounds, lp_.objective() - tolerance::near(lp_.objective(), tolerance::safety_margin));
  }

 private:
  LpSolver lp_;
  int solves_ = 0;
};

/// A coefficient of the duality row. Where the two nearly cancel it is lowered, which is valid, to a size that an LP
/// can work with.
double safe_difference(double least, double bound) {
  if (std::isinf(least)) return least;
  const double size = std::abs(least) + std::abs(bound);
  const double difference = tolerance::net(least - bound, size);
  const double least_size = size / tolerance::max_derived_dynamism;
  return difference != 0 && std::abs(difference) < least_size ? -least_size : difference;
}

class Builder {
 public:
  Builder(const NestedProgram& nested, const Stop& stop)
      : primal_(nested.program),
        program_(primal_),
        reach_(primal_, stop),
        has_duality_cut_(stop.is_on(Switch::strong_duality_cut)) {}

  void add(const InnerLp& inner) {
    stationarity_.clear();
    duality_ = {.upper = 0};
    for (int own = 0; own < inner.columns(); ++own) {
      stationarity_.push_back({{}, inner.cost[own], inner.cost[own]});
      duality_.terms.push_back({inner.first_column + own, inner.cost[own]});
    }
    for (int column = inner.first_column; inner.owns(column); ++column)
      add_multipliers(inner, column, {{{column, 1}}, primal_.lower[column], primal_.upper[column]});
    for (const int row : inner.rows) add_multipliers(inner, primal_.columns() + row, primal_.rows[row]);
    for (Constraint& row : stationarity_) program_.add_row(std::move(row));
    normalise(duality_.terms);
    if (has_duality_cut_ && std::ranges::all_of(duality_.terms, [](const Term& term) {
          return std::abs(term.coefficient) < tolerance::max_lp_number;
        }))
      program_.add_row(std::move(duality_));
  }

  Conditions finish(double offset) {
    for (ComplementaryPair& pair : pairs_) {
      if (pair.variable >= primal_.columns()) pair.variable += program_.columns() - primal_.columns();
    }
    return {Relaxation(std::move(program_), offset), std::move(pairs_)};
  }

 private:
  void add_multipliers(const InnerLp& inner, int variable, const Constraint& row) {
    if (std::ranges::none_of(row.terms, [&](const Term& term) { return inner.owns(term.column); })) return;
    for (const double sign : {1.0, -1.0}) {
      const double bound = sign > 0 ? row.lower : row.upper;
      if (std::isinf(bound)) continue;
      const int multiplier = program_.add_column({0, infinity}, 0);
      std::vector<Term> outer;
      for (const auto& [column, coefficient] : row.terms) {
        if (inner.owns(column)) {
          stationarity_[column - inner.first_column].terms.push_back({multiplier, sign * coefficient});
        } else {
          outer.push_back({column, sign * coefficient});
        }
      }
      if (has_duality_cut_) duality_.terms.push_back({multiplier, safe_difference(reach_.least(outer), sign * bound)});
      if (row.lower < row.upper) pairs_.push_back({variable, sign, bound, multiplier});
    }
  }

  const LinearProgram& primal_;
  LinearProgram program_;
  Reach reach_;
  bool has_duality_cut_;
  std::vector<ComplementaryPair> pairs_;
  std::vector<Constraint> stationarity_;
  Constraint duality_;
};

}  // namespace

Conditions conditions_of(const NestedProgram& nested, const Stop& stop) {
  Builder builder(nested, stop);
  for (const InnerLp& inner : nested.inner) builder.add(inner);
  return builder.finish(nested.offset);
}

}  // namespace mlv
