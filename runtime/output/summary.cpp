#include "runtime/output/summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/output/decisions.hpp"
#include "runtime/output/status.hpp"
#include "runtime/output/table.hpp"
#include "runtime/output/uncertainty_text.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_scenarios = 10;
constexpr std::size_t scenarios_abreast = 5;

/// A block in the model's own words. Where nothing follows the first, there are no stages to speak of.
std::string title_of(const GeneralModel& model, const Block& block) {
  if (model.players().size() == 1 && block.stage == 1 && block.columns == model.size()) return "Decision";
  std::string title = harmless(block.name);
  if (!title.empty() && title.front() >= 'a' && title.front() <= 'z') title.front() += 'A' - 'a';
  return title;
}

std::string status_text(const Result& result, const TextStyle& style) {
  const std::string_view verified = result.verified ? ", verified" : "";
  if (result.limit) {
    const std::string outcome =
        result.point ? fmt::format("best point so far{}", verified) : "no feasible point found so far";
    return fmt::format("{}; {}", paint(limit_text(*result.limit), Colour::yellow, style), outcome);
  }
  const std::string_view word = result.status == Status::ok ? "feasible" : name_of(result.status);
  return fmt::format("{}{}", paint(word, exit_code(result.status) == 0 ? Colour::green : Colour::red, style), verified);
}

std::string objective_text(double value, const Objective& objective) {
  return fmt::format("{} ({}{}{})", number_text(value), objective.sense == Sense::minimize ? "minimize" : "maximize",
                     objective.name.empty() ? "" : " ", harmless(objective.name));
}

std::string scenario_facts(const GeneralModel& model) {
  std::string text;
  if (const double paths = count_paths(model); paths > 1) {
    const std::string count = count_text(static_cast<long>(paths), "scenario");
    text += fact_text("Risk", fmt::format("{} over {}", risk_text(model.risk()), count));
  }
  if (model.sample()) {
    text += fact_text("Sample", fmt::format("{} with seed {}, so the objective is an estimate",
                                            count_text(model.sample()->size, "draw"), model.sample()->seed));
  }
  return text;
}

std::string value_facts(const GeneralModel& model, const Result& result) {
  std::string text;
  if (result.objective) text += fact_text("Objective", objective_text(*result.objective, model.objective(0)));
  if (result.bound && std::isfinite(*result.bound) &&
      (result.limit || result.gap.value_or(0) > tolerance::shown_zero)) {
    const std::string gap = result.gap ? fmt::format(" (gap {})", percent_text(*result.gap)) : "";
    text += fact_text("Bound", number_text(*result.bound) + gap);
  }
  if (model.players().size() > 1 && result.scenario_costs.size() == 1) {
    text += fact_text("Follower", objective_text(result.scenario_costs.front().follower_objective, model.objective(1)));
  }
  text += scenario_facts(model);
  if (result.sampling && model.sample() && result.point)
    text += sampling_facts(*result.sampling, model.objective(0).sense);
  if (result.information && result.point) text += information_facts(*result.information);
  return text;
}

std::string effort_facts(const Result& result) {
  const std::string seconds = fmt::format("{:.3f} s", result.statistics.seconds);
  if (result.algorithm.empty()) return fact_text("Time", seconds);
  const std::string reason = result.reason.empty() ? "" : fmt::format(" ({})", harmless(result.reason));
  return fact_text("Algorithm", result.algorithm + reason) +
         fact_text("Time", fmt::format("{}, {}", seconds, count_text(result.statistics.nodes, "node")));
}

std::string scenarios_text(const Solution& solution, std::span<const ScenarioCost> costs, const TextStyle& style) {
  const ScenarioTree& tree = solution.tree();
  const std::size_t shown = style.complete ? costs.size() : std::min(costs.size(), max_scenarios);
  Table table{{"", "probability", "objective", solution.model().blocks()[1].name}};
  for (std::size_t index = 0; index < shown; ++index) {
    const int leaf = tree.leaf(static_cast<int>(index));
    table.rows.push_back({tree.name(leaf), number_text(tree.nodes()[leaf].probability),
                          number_text(costs[index].objective), number_text(costs[index].follower_objective)});
  }
  std::string text = heading_text("Scenarios", style) + table_text(table);
  text += omission_text(costs.size() - shown, "more scenario");
  if (costs.size() > max_scenarios) {
    text += heading_text("Spread over the scenarios", style) + spread_text(solution, costs);
  }
  return text;
}

/// Values by name in each scenario, a few scenarios side by side.
std::string abreast_text(const std::string& subject, std::span<const Variable> names, std::span<const Decision> all,
                         const TextStyle& style) {
  const std::size_t shown = style.complete ? all.size() : std::min(all.size(), scenarios_abreast);
  std::string text;
  for (std::size_t begin = 0; begin < shown; begin += scenarios_abreast) {
    const std::span<const Decision> some = all.subspan(begin, std::min(shown - begin, scenarios_abreast));
    std::string title = subject;
    if (all.size() > scenarios_abreast) {
      title += some.size() == 1 ? fmt::format(", scenario {}", some.front().scenario)
                                : fmt::format(", scenarios {} to {} of {}", begin + 1, begin + some.size(), all.size());
    }
    text += heading_text(title, style) + decisions_text(names, some, style);
  }
  return text;
}

/// A block's decision at each node of its stage.
std::string block_text(const Solution& solution, const Block& block, const TextStyle& style) {
  const ScenarioTree& tree = solution.tree();
  std::vector<Decision> decisions;
  for (int node = tree.begin(block.stage); node < tree.begin(block.stage + 1); ++node)
    decisions.push_back({tree.name(node), solution.at(node, block)});
  return abreast_text(title_of(solution.model(), block), solution.model().variables(block), decisions, style);
}

std::string prices_text(const Solution& solution, std::span<const ScenarioCost> costs, const TextStyle& style) {
  std::vector<Decision> prices;
  for (int path = 0; path < std::ssize(costs); ++path) {
    if (!costs[path].prices.empty())
      prices.push_back({solution.tree().name(solution.tree().leaf(path)), costs[path].prices});
  }
  std::vector<Variable> rows;
  for (const int row : priced_rows(solution.model())) rows.push_back({solution.model().rows()[row].name});
  return abreast_text("Prices", rows, prices, style);
}

std::string optional_text(std::optional<double> value) {
  return value && std::isfinite(*value) ? number_text(*value) : "-";
}

}  // namespace

std::string summary_text(const GeneralModel& model, const Result& result, const TextStyle& style) {
  std::string text =
      fact_text("Status", status_text(result, style)) + value_facts(model, result) + effort_facts(result);
  if (!result.point) return text;
  const Solution solution(model, *result.point);
  if (model.blocks().front().columns > 0) text += block_text(solution, model.blocks().front(), style);
  if (result.scenario_costs.size() > 1) text += scenarios_text(solution, result.scenario_costs, style);
  std::string later;
  for (const Block& block : model.blocks().subspan(1)) {
    if (!std::ranges::all_of(model.variables(block), &Variable::helper)) later += block_text(solution, block, style);
  }
  return later.empty() ? text : text + later + prices_text(solution, result.scenario_costs, style);
}

std::string verification_text(const GeneralModel& model, const Result& result, const TextStyle& style) {
  return fact_text("Status", paint("the result holds", Colour::green, style)) + value_facts(model, result) +
         "\nThe point meets every bound and constraint, " +
         (model.size() > model.blocks().front().columns ? "each second decision is optimal, " : "") +
         "and the stored values are right.\nThis does not prove that the first decision is optimal.\n";
}

std::string check_text(const GeneralModel& model, std::span<const std::string> algorithms, const TextStyle& style) {
  const Problem& problem = model.two_stage_view();
  const Structure structure = declared_structure(problem);
  std::string kind = class_of(problem);
  if (problem.deciders != Deciders::one) {
    kind += problem.deciders == Deciders::optimistic ? " (optimistic follower)" : " (pessimistic follower)";
  }
  const auto stage = [](const std::string& name, int variables, int integers, int rows, const std::string& more) {
    return fact_text(name, fmt::format("{} ({} integer), {}{}", count_text(variables, "variable"), integers,
                                       count_text(rows, "constraint"), more));
  };
  const std::string coupling =
      structure.coupling_rows > 0 ? ", " + count_text(structure.coupling_rows, "coupling constraint") : "";
  std::string text = fact_text("Status", paint("no errors", Colour::green, style)) + fact_text("Class", kind);
  text += stage(title_of(model, model.blocks().front()), structure.first_stage_variables,
                structure.first_stage_integers, structure.first_stage_rows, coupling);
  if (structure.has_second_stage) {
    text += stage(title_of(model, model.blocks().back()), structure.second_stage_variables,
                  structure.second_stage_integers, structure.second_stage_rows, "");
    text += fact_text("Linking", count_text(static_cast<long>(structure.linking_variables.size()), "variable"));
  }
  if (const HelperCounts helpers = helper_counts(problem); helpers.variables > 0)
    text += stage("Helpers", helpers.variables, helpers.integers, helpers.rows, "");
  text += fact_text("Matrix", count_text(structure.nonzeros, "non-zero")) + scenario_facts(model);
  return text + fact_text("Algorithms", algorithms.empty() ? "none" : fmt::format("{}", fmt::join(algorithms, ", ")));
}

std::string progress_text(double seconds, const Tally& tally) {
  return fmt::format("{:5.0f} s  {}: {} of {} done", seconds, tally.tasks, tally.done, tally.count);
}

std::string progress_text(const Progress& progress) {
  return fmt::format("{:5.0f} s  incumbent {}  bound {}  gap {}  {}", progress.seconds,
                     optional_text(progress.objective), optional_text(progress.bound),
                     progress.gap && std::isfinite(*progress.gap) ? percent_text(*progress.gap) : "-",
                     count_text(progress.nodes, "node"));
}

}  // namespace mlv
