#include "runtime/analysis/functions/piecewise.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

using Knot = Piecewise::Knot;

bool coincide_over(LineFunction a, LineFunction b, Interval range) {
  return coincide(a.at(range.lower), b.at(range.lower)) && coincide(a.at(range.upper), b.at(range.upper));
}

/// Where two lines meet well within a range; or else its upper end.
double crossing(LineFunction a, LineFunction b, Interval range) {
  if (!a.exists() || !b.exists() || a.slope == b.slope || coincide_over(a, b, range)) return range.upper;
  const double t = (b.intercept - a.intercept) / (a.slope - b.slope);
  return t > range.lower && t < range.upper && !coincide(t, range.lower) && !coincide(t, range.upper) ? t : range.upper;
}

std::vector<double> breaks_of(std::span<const Piecewise> functions) {
  std::vector<double> breaks;
  for (const Piecewise& function : functions) {
    for (const Knot& knot : function.knots) breaks.push_back(knot.at);
  }
  std::ranges::sort(breaks);
  breaks.erase(std::unique(breaks.begin(), breaks.end(), coincide), breaks.end());
  return breaks;
}

/// At each place, the one of two functions that a comparison of their values picks.
Piecewise picked(const Piecewise& a, const Piecewise& b, bool (*takes_first)(double, double)) {
  const std::vector<double> breaks = breaks_of(std::vector{a, b});
  Piecewise result(a.range());
  result.knots.clear();
  for (std::size_t k = 0; k < breaks.size(); ++k) {
    const Knot first = a.at(breaks[k]);
    const Knot second = b.at(breaks[k]);
    const auto line_at = [&](double t) {
      return takes_first(first.next.at(t), second.next.at(t)) ? first.next : second.next;
    };
    const double end = breaks[std::min(k + 1, breaks.size() - 1)];
    const double middle = crossing(first.next, second.next, {breaks[k], end});
    result.knots.push_back({breaks[k], takes_first(first.value, second.value) ? first.value : second.value,
                            line_at(std::midpoint(breaks[k], middle))});
    if (middle < end) result.knots.push_back({middle, first.next.at(middle), line_at(std::midpoint(middle, end))});
  }
  return simplified(std::move(result));
}

/// Adds the knots from the lower end up to, but without, the upper. `left` and `right` touch the function at those
/// ends.
void trace(Interval range, LineFunction left, LineFunction right, const std::function<LineFunction(double)>& tangent,
           std::vector<Knot>& knots) {
  const double t = crossing(left, right, range);
  if (t == range.upper) {
    const double middle = std::midpoint(range.lower, range.upper);
    knots.push_back({range.lower, left.at(range.lower), left.at(middle) >= right.at(middle) ? left : right});
    return;
  }
  const LineFunction between = tangent(t);
  const bool is_new = between.exists() && between.at(t) > left.at(t) && !coincide(between.at(t), left.at(t));
  trace({range.lower, t}, left, is_new ? between : left, tangent, knots);
  trace({t, range.upper}, is_new ? between : right, right, tangent, knots);
}

}  // namespace

bool coincide(double a, double b) {
  if (std::isinf(a) || std::isinf(b)) return a == b;
  return std::abs(a - b) <= tolerance::objective * std::max(1.0, std::min(std::abs(a), std::abs(b)));
}

Piecewise::Piecewise(Interval range, LineFunction line) {
  if (!coincide(range.lower, range.upper)) knots.push_back({range.lower, line.at(range.lower), line});
  knots.push_back({range.upper, line.at(range.upper)});
}

Knot Piecewise::at(double t) const {
  const auto after =
      std::ranges::partition_point(knots, [&](const Knot& knot) { return knot.at < t || coincide(knot.at, t); });
  if (after == knots.begin()) return {t};
  const Knot& knot = *std::prev(after);
  const LineFunction next = after == knots.end() ? LineFunction{} : knot.next;
  return {t, coincide(knot.at, t) ? knot.value : next.at(t), next};
}

Piecewise simplified(Piecewise function) {
  std::vector<Knot>& knots = function.knots;
  std::size_t kept = 1;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const Knot& before = knots[kept - 1];
    const bool is_idle = k + 1 < knots.size() && coincide(before.next.at(knots[k].at), knots[k].value) &&
                         coincide_over(before.next, knots[k].next, {before.at, knots[k + 1].at});
    if (!is_idle) knots[kept++] = knots[k];
  }
  knots.resize(kept);
  knots.back().next = {};
  return function;
}

Piecewise over(const Piecewise& function, Interval range) {
  Piecewise result(range);
  result.knots = {function.at(range.lower)};
  for (const Knot& knot : function.knots) {
    if (knot.at > range.lower && knot.at < range.upper && !coincide(knot.at, range.lower) &&
        !coincide(knot.at, range.upper))
      result.knots.push_back(function.at(knot.at));
  }
  if (!coincide(range.lower, range.upper)) result.knots.push_back(function.at(range.upper));
  return simplified(std::move(result));
}

Piecewise least_of(const Piecewise& a, const Piecewise& b) {
  return picked(a, b, [](double first, double second) { return first < second || coincide(first, second); });
}

Piecewise greatest_of(const Piecewise& a, const Piecewise& b) {
  return picked(a, b, [](double first, double second) { return first > second || coincide(first, second); });
}

Piecewise where_not_positive(const Piecewise& function, const Piecewise& test) {
  // Cut at 0, the test has a knot wherever it changes its sign. Then it becomes minus infinity or infinity.
  Piecewise mask = greatest_of(Piecewise(test.range(), {0, 0}), test);
  const auto verdict = [](double value) { return coincide(value, 0) ? -infinity : infinity; };
  for (std::size_t k = 0; k < mask.knots.size(); ++k) {
    Knot& knot = mask.knots[k];
    const double middle = std::midpoint(knot.at, mask.knots[std::min(k + 1, mask.knots.size() - 1)].at);
    knot = {knot.at, verdict(knot.value), {0, verdict(knot.next.at(middle))}};
  }
  return greatest_of(function, mask);
}

Piecewise transformed(Piecewise function, double factor, LineFunction line) {
  for (Knot& knot : function.knots) {
    if (knot.value < infinity) knot.value = factor * knot.value + line.at(knot.at);
    if (knot.next.exists())
      knot.next = {factor * knot.next.slope + line.slope, factor * knot.next.intercept + line.intercept};
  }
  return function;
}

Piecewise convex_function(Interval range, const std::function<LineFunction(double)>& tangent) {
  const LineFunction right = tangent(range.upper);
  Piecewise result({range.upper, range.upper}, right);
  if (coincide(range.lower, range.upper)) return result;
  std::vector<Knot> knots;
  trace(range, tangent(range.lower), right, tangent, knots);
  result.knots.insert(result.knots.begin(), knots.begin(), knots.end());
  return simplified(std::move(result));
}

Piecewise worst_mix(std::span<const Piecewise> functions,
                    const std::function<std::vector<double>(std::span<const double>)>& weights_for) {
  std::vector<LineFunction> lines(functions.size());
  const auto tangent = [&](double t) {
    if (!std::ranges::all_of(lines, &LineFunction::exists)) return LineFunction{};
    std::vector<double> values(lines.size());
    std::ranges::transform(lines, values.begin(), [&](LineFunction line) { return line.at(t); });
    const std::vector<double> weights = weights_for(values);
    LineFunction mix{0, 0};
    for (std::size_t k = 0; k < lines.size(); ++k)
      mix = {mix.slope + weights[k] * lines[k].slope, mix.intercept + weights[k] * lines[k].intercept};
    return mix;
  };
  const std::vector<double> breaks = breaks_of(functions);
  Piecewise result(functions.front().range());
  result.knots.clear();
  for (std::size_t k = 0; k < breaks.size(); ++k) {
    const std::size_t first = result.knots.size();
    std::ranges::transform(functions, lines.begin(),
                           [&](const Piecewise& function) { return function.at(breaks[k]).next; });
    const double end = breaks[std::min(k + 1, breaks.size() - 1)];
    trace({breaks[k], end}, tangent(breaks[k]), tangent(end), tangent, result.knots);
    std::ranges::transform(functions, lines.begin(), [&](const Piecewise& function) {
      return LineFunction{0, function.at(breaks[k]).value};
    });
    result.knots[first].value = tangent(0).intercept;
  }
  return simplified(std::move(result));
}

std::vector<FunctionPiece> pieces_of(const Piecewise& function) {
  std::vector<FunctionPiece> pieces;
  bool is_reached = false;
  for (std::size_t k = 0; k < function.knots.size(); ++k) {
    const Knot& knot = function.knots[k];
    const bool is_left = knot.next.exists() && coincide(knot.next.at(knot.at), knot.value);
    if (knot.value < infinity && !is_reached && !is_left) pieces.push_back({knot.at, knot.at, {0, knot.value}});
    is_reached = false;
    if (!knot.next.exists() || k + 1 == function.knots.size()) continue;
    const Knot& end = function.knots[k + 1];
    is_reached = coincide(knot.next.at(end.at), end.value);
    pieces.push_back({knot.at, end.at, knot.next, !is_left, !is_reached});
  }
  return pieces;
}

}  // namespace mlv
