#include "runtime/engine/clean_cut.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

void clean_cut(Constraint& cut, double scale, const std::function<Interval(int column)>& bounds_of) {
  for (const Term& term : cut.terms) scale = std::max(scale, std::abs(term.coefficient));
  std::erase_if(cut.terms, [&](const Term& term) {
    if (std::abs(term.coefficient) > tolerance::drop * scale) return false;
    const auto [lower, upper] = bounds_of(term.column);
    const auto shift = [&](double side, double bound) {
      return std::isfinite(side) && std::isfinite(bound) ? term.coefficient * bound : 0;
    };
    const double most = shift(cut.lower, term.coefficient > 0 ? upper : lower);
    const double least = shift(cut.upper, term.coefficient > 0 ? lower : upper);
    if (std::max(std::abs(most), std::abs(least)) > tolerance::lp_noise * scale) return false;
    cut.lower -= most;
    cut.upper -= least;
    return true;
  });
}

}  // namespace mlv
