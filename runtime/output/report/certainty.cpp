#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "runtime/output/report/chart.hpp"
#include "runtime/output/report/html.hpp"
#include "runtime/output/report/sections.hpp"
#include "runtime/output/uncertainty_text.hpp"

// How sure the answer is, and what more knowledge would be worth.

namespace mlv::report {
namespace {

using Pen = Chart::Pen;
using Series = std::optional<double> Progress::*;

/// Wild first values would flatten all that follows, so they stay outside.
Interval heights_of(std::span<const Progress> history) {
  std::vector<double> values;
  for (const Progress& step : history) {
    for (const std::optional<double> value : {step.objective, step.bound}) {
      if (value) values.push_back(*value);
    }
  }
  if (values.empty()) return {0, 1};
  const double last = values.back();
  const double reach = 10 * std::max(1.0, std::abs(last));
  const auto [lowest, highest] = std::ranges::minmax(values);
  const double other = history.back().objective.value_or(last);
  return padded({std::min(other, std::max(lowest, last - reach)), std::max(other, std::min(highest, last + reach))});
}

std::string history_chart(std::span<const Progress> history) {
  const bool is_brief = history.back().seconds < 1;
  const double scale = is_brief ? 1000 : 1;
  constexpr double shortest_axis = 1e-3;
  Chart chart({{0, std::max(shortest_axis, scale * history.back().seconds)}, is_brief ? " ms" : " s"},
              {heights_of(history)}, 200);
  const auto draw = [&](Series series, const char* label, Pen pen) {
    std::optional<Chart::Place> last;
    for (const Progress& step : history) {
      if (!(step.*series) || (last && last->up == *(step.*series) && &step != &history.back())) continue;
      const Chart::Place place{scale * step.seconds, *(step.*series)};
      if (last) {
        chart.line(*last, {place.across, last->up}, pen);
        chart.line({place.across, last->up}, place, pen);
      }
      last = place;
    }
    if (last) chart.dot(*last, pen);
    chart.key(label, pen);
  };
  draw(&Progress::objective, "Best decision so far", Pen::first);
  draw(&Progress::bound, "Bound", Pen::third);
  return chart.html("No decision can beat the bound. Where the two lines meet, the decision is proven to be the best.");
}

std::string intervals_chart(const Sampling& sampling) {
  const std::array sides{sampling.lower, sampling.upper};
  Interval range{infinity, -infinity};
  for (const Estimate& side : sides) {
    if (!side.mean) return "";
    const double width = side.half_width.value_or(0);
    range = {std::min(range.lower, *side.mean - width), std::max(range.upper, *side.mean + width)};
  }
  Chart chart({padded(range)}, {{0, 3}, "", false}, 80);
  const auto draw = [&](const Estimate& side, double up, const char* label, Pen pen) {
    const double width = side.half_width.value_or(0);
    chart.line({*side.mean - width, up}, {*side.mean + width, up}, pen);
    chart.dot({*side.mean, up}, pen);
    chart.key(label, pen);
  };
  draw(sampling.lower, 2, "Lower estimate", Pen::first);
  draw(sampling.upper, 1, "Upper estimate", Pen::second);
  return chart.html("Each estimate with its interval. More samples bring them closer together.");
}

}  // namespace

std::string search_section(const Report& report) {
  const Result& result = report.result;
  if (result.statistics.history.empty()) return "";
  const std::string method = fmt::format("Solved by {}{}, in {}.", result.algorithm,
                                         result.reason.empty() ? "" : fmt::format(" ({})", result.reason),
                                         count_text(result.statistics.nodes, "node"));
  return section("search", "The search", history_chart(result.statistics.history) + element("p", method, "remark"));
}

std::string sampling_section(const Report& report) {
  if (!report.result.sampling) return "";
  const Sampling& sampling = *report.result.sampling;
  // The side that comes from the replications has as many observations as there were.
  const bool is_lower_the_bound =
      report.model ? report.model->sense == Sense::minimize : sampling.lower.size <= sampling.replications;
  std::string html;
  if (sampling.lower.half_width || sampling.upper.half_width) {
    html = element("p", fmt::format("With {} confidence, the true optimum is {}.", percent_text(confidence),
                                    range_text(sampling.lower, sampling.upper)));
  }
  html += intervals_chart(sampling);
  html += element("p", "Lower estimate: " + estimate_text(sampling.lower, is_lower_the_bound));
  html += element("p", "Upper estimate: " + estimate_text(sampling.upper, !is_lower_the_bound));
  return section("sampling", "How good the estimate is", html);
}

std::string information_section(const Report& report) {
  if (!report.result.information) return "";
  const auto text = [](std::optional<double> value) { return value ? readable(*value) : "not known"; };
  const std::array all{Figure{"Perfect information (EVPI)", text(report.result.information->evpi),
                              "the gain from knowing the scenario before the first decision"},
                       Figure{"The stochastic solution (VSS)", text(report.result.information->vss),
                              "the gain over a plan that is made for mean data"}};
  return section("information", "What information is worth", figures(all));
}

}  // namespace mlv::report
