#include "runtime/output/uncertainty_text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "runtime/output/table.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

/// A value with the digits that matter beside an uncertainty, of which two are shown.
std::string rounded_text(double value, double uncertainty) {
  if (uncertainty <= 1e-9 * std::max(1.0, std::abs(value))) return number_text(value);
  const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(uncertainty))));
  const double scale = std::pow(10.0, decimals);
  return fmt::format("{:.{}f}", std::round(value * scale) / scale + 0.0, decimals);
}

std::string estimate_text(const Estimate& estimate, const std::string& source) {
  if (!estimate.mean) return "not known";
  if (!estimate.half_width) return fmt::format("{}, with no interval ({})", number_text(*estimate.mean), source);
  const double width = *estimate.half_width;
  const bool is_noise = width <= 1e-9 * std::max(1.0, std::abs(*estimate.mean));
  return fmt::format("{} +/- {} ({})", rounded_text(*estimate.mean, width), is_noise ? "0" : rounded_text(width, width),
                     source);
}

std::string range_text(const Estimate& lower, const Estimate& upper) {
  const auto end = [](const Estimate& side, double direction) {
    return rounded_text(*side.mean + direction * *side.half_width, *side.half_width);
  };
  if (!lower.half_width) return "at most " + end(upper, 1);
  if (!upper.half_width) return "at least " + end(lower, -1);
  if (*lower.mean - *lower.half_width > *upper.mean + *upper.half_width) {
    return "unclear, as the two intervals cross; more replications would settle it";
  }
  return fmt::format("between {} and {}", end(lower, -1), end(upper, 1));
}

}  // namespace

std::string sampling_facts(const Sampling& sampling, Sense sense) {
  const auto side = [](const Estimate& estimate, bool is_bound) {
    return estimate_text(estimate, is_bound ? "the mean bound of " + count_text(estimate.size, "replication")
                                            : "this decision in " + count_text(estimate.size, "fresh draw"));
  };
  std::string text = fact_text("Lower", side(sampling.lower, sense == Sense::minimize)) +
                     fact_text("Upper", side(sampling.upper, sense == Sense::maximize));
  if (!sampling.lower.half_width && !sampling.upper.half_width) return text;
  return text + fact_text("Optimum", fmt::format("at {:g} % confidence, {}", 100 * confidence,
                                                 range_text(sampling.lower, sampling.upper)));
}

std::string information_facts(const Information& information) {
  const auto figure = [](std::optional<double> value, std::string_view what, std::optional<double> objective) {
    return value ? fmt::format("{} ({} gives {})", number_text(*value), what, number_text(*objective)) : "none";
  };
  return fact_text("EVPI", figure(information.evpi, "knowing the scenario beforehand", information.wait_and_see)) +
         fact_text("VSS", figure(information.vss, "planning for mean data", information.mean_value_outcome));
}

std::string spread_text(const Problem& problem, std::span<const ScenarioCost> costs) {
  const double sign = sign_of(problem.leader.sense);
  std::vector<std::size_t> best_first(costs.size());
  std::iota(best_first.begin(), best_first.end(), 0);
  std::ranges::stable_sort(best_first, {}, [&](std::size_t index) { return sign * costs[index].objective; });
  Table table{{"", "objective"}};
  const auto add = [&](const std::string& label, std::size_t index) {
    table.rows.push_back({label, number_text(costs[index].objective)});
  };
  const auto add_quantile = [&](const char* label, double share) {
    auto at = best_first.begin();
    double reached = problem.scenarios[*at].probability;
    while (reached < share - 1e-9 && at + 1 != best_first.end()) reached += problem.scenarios[*++at].probability;
    add(label, *at);
  };
  add(fmt::format("best ({})", problem.scenarios[best_first.front()].name), best_first.front());
  add_quantile("5 % from the best", 0.05);
  add_quantile("median", 0.5);
  add_quantile("5 % from the worst", 0.95);
  add(fmt::format("worst ({})", problem.scenarios[best_first.back()].name), best_first.back());
  double mean = 0;
  for (const std::size_t index : best_first) mean += problem.scenarios[index].probability * costs[index].objective;
  table.rows.push_back({"mean", number_text(mean)});
  return table_text(table);
}

}  // namespace mlv
