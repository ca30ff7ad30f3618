#include "runtime/engine/dense/units.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/dense/kernel_tolerances.hpp"

namespace mlv {
namespace {

/// The least and the greatest of some magnitudes, zeros aside.
struct Spread {
  double least = infinity;
  double greatest = 0;

  void add(double number) {
    const double size = std::abs(number);
    least = size > 0 && size < least ? size : least;
    greatest = size > greatest ? size : greatest;
  }
  /// A stray tiny entry must not drag the middle down without end.
  [[nodiscard]] double middle() const {
    return greatest == 0 ? 1
                         : std::sqrt(std::max(least, kernel_tolerance::stray_entry * greatest)) * std::sqrt(greatest);
  }
};

Spread spread_of(std::span<const Term> terms, std::span<const double> units) {
  Spread spread;
  for (const Term& term : terms) spread.add(term.coefficient * units[term.column]);
  return spread;
}

}  // namespace

std::vector<double> natural_units(const LpModel& model) {
  std::vector<double> units(model.columns(), 1.0);
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<Spread> columns(model.columns());
    double widest = 1;
    for (const SharedRow& row : model.rows) {
      const Spread spread = spread_of(row->terms, units);
      widest = std::max(widest, spread.greatest / spread.least);
      const double scale = 1 / spread.middle();
      for (const Term& term : row->terms) columns[term.column].add(term.coefficient * scale);
    }
    if (widest <= 128) break;
    for (int column = 0; column < model.columns(); ++column) units[column] = 1 / columns[column].middle();
  }
  for (const SharedRow& row : model.rows) units.push_back(row_unit(row->terms, units));
  return units;
}

double row_unit(std::span<const Term> terms, std::span<const double> units) {
  double greatest = 0;
  for (const Term& term : terms) greatest = std::max(greatest, std::abs(term.coefficient * units[term.column]));
  return greatest > 0 ? greatest : 1;
}

bool is_out_of_scale(std::span<const Term> terms, std::span<const double> units) {
  const Spread spread = spread_of(terms, units);
  return spread.greatest > kernel_tolerance::max_spread * spread.least;
}

double cost_unit(std::span<const double> costs, std::span<const double> units) {
  Spread spread;
  for (std::size_t column = 0; column < costs.size(); ++column) spread.add(costs[column] * units[column]);
  return spread.middle();
}

}  // namespace mlv
