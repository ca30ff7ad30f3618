#include "runtime/output/uncertainty_text.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "runtime/engine/tolerances.hpp"
#include "runtime/output/outcomes.hpp"
#include "runtime/output/table.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

/// A value with the digits that matter beside an uncertainty, of which two are shown.
std::string rounded_text(double value, double uncertainty) {
  if (uncertainty <= tolerance::shown_zero * std::max(1.0, std::abs(value))) return number_text(value);
  const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(uncertainty))));
  const double scale = std::pow(10.0, decimals);
  return fmt::format("{:.{}f}", std::round(value * scale) / scale + 0.0, decimals);
}

}  // namespace

std::string risk_text(const Risk& risk) {
  std::vector<std::string> parts;
  const auto add = [&](double weight, const std::string& measure) {
    if (weight > 0) parts.push_back(weight == 1 ? measure : fmt::format("{} * {}", number_text(weight), measure));
  };
  add(risk.expectation, "expectation");
  add(risk.worst_case, "worst_case");
  for (const Risk::Cvar& cvar : risk.cvar) add(cvar.weight, fmt::format("cvar({})", number_text(cvar.level)));
  return fmt::format("{}", fmt::join(parts, " + "));
}

std::string estimate_text(const Estimate& estimate, bool is_bound) {
  const std::string source = is_bound ? "the mean bound of " + count_text(estimate.size, "replication")
                                      : "this decision in " + count_text(estimate.size, "fresh draw");
  if (!estimate.mean) return "not known";
  if (!estimate.half_width) return fmt::format("{}, with no interval ({})", number_text(*estimate.mean), source);
  const double width = *estimate.half_width;
  const bool is_noise = width <= tolerance::shown_zero * std::max(1.0, std::abs(*estimate.mean));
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

std::string sampling_facts(const Sampling& sampling, Sense sense) {
  std::string text = fact_text("Lower", estimate_text(sampling.lower, sense == Sense::minimize)) +
                     fact_text("Upper", estimate_text(sampling.upper, sense == Sense::maximize));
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

std::string spread_text(const Solution& solution, std::span<const ScenarioCost> costs) {
  const ScenarioTree& tree = solution.tree();
  const auto leaf = [&](std::size_t path) { return tree.leaf(static_cast<int>(path)); };
  std::vector<Outcomes::Outcome> all;
  for (std::size_t index = 0; index < costs.size(); ++index)
    all.push_back({index, tree.nodes()[leaf(index)].probability, costs[index].objective});
  const Outcomes outcomes(std::move(all), solution.model().objective(0).sense);
  Table table{{"", "objective"}};
  const auto add = [&](const std::string& label, double value) { table.rows.push_back({label, number_text(value)}); };
  add(fmt::format("best ({})", tree.name(leaf(outcomes.best().scenario))), outcomes.best().value);
  add("5 % from the best", outcomes.quantile(0.05).value);
  add("median", outcomes.quantile(0.5).value);
  add("5 % from the worst", outcomes.quantile(0.95).value);
  add(fmt::format("worst ({})", tree.name(leaf(outcomes.worst().scenario))), outcomes.worst().value);
  add("mean", outcomes.tail_mean(0));
  return table_text(table);
}

}  // namespace mlv
