#include <fmt/core.h>

#include "runtime/output/functions.hpp"

namespace mlv {

SweepNames sweep_names(const Problem& problem, const SweepRequest& request) {
  return {request.line.row >= 0 ? problem.rows[request.line.row].name : "",
          request.line.column >= 0 ? problem.variables[request.line.column].name : "",
          problem.scenarios.size() > 1 ? problem.scenarios[request.scenario].name : "",
          problem.deciders != Deciders::one, request.range};
}

std::vector<Plot> functions_plots(const SweepNames& names, const Functions& functions) {
  const bool has_follower = names.has_follower;
  const std::string axis = names.row.empty() ? names.variable : "the right-hand side of " + names.row;
  const std::string place = names.scenario.empty() ? "" : " in scenario " + names.scenario;
  std::vector<Plot> plots;
  const auto add = [&](std::string title, std::string label, const Functions::Pieces& pieces) {
    plots.push_back({std::move(title), axis, names.range, {{std::move(label), pieces}}});
  };
  add(fmt::format("Value function: the {} optimum{}", has_follower ? "follower's" : "second stage's", place),
      "Value function", functions.value);
  if (!functions.dual.empty() || !functions.primal.empty()) {
    plots.back().curves.push_back({"Dual function", functions.dual, Plot::Pen::below});
    plots.back().curves.push_back({"Primal function", functions.primal, Plot::Pen::above});
  }
  for (const ConvexPoint& point : functions.points) plots.back().marks.emplace_back(point.at, point.value);
  plots.back().mark_label = "Strict local convexity";
  if (has_follower) add("Reaction function: the leader's objective" + place, "Reaction function", functions.reaction);
  if (functions.risk) add("Risk function: the second stage's share of the objective", "Risk function", *functions.risk);
  if (functions.objective) add("Objective", "Objective", *functions.objective);
  return plots;
}

}  // namespace mlv
