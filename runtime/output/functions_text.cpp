#include <algorithm>

#include <fmt/format.h>

#include "runtime/output/functions.hpp"
#include "runtime/output/table.hpp"

namespace mlv {
namespace {

std::string pieces_text(const Functions::Pieces& pieces, const TextStyle& style) {
  if (pieces.empty()) return "  no value anywhere in this range\n";
  Table table{{"range", "slope", "intercept", "first", "last"}};
  for (const FunctionPiece& piece : pieces) {
    const std::string range = piece.from == piece.to
                                  ? number_text(piece.from)
                                  : fmt::format("{}{}, {}{}", piece.open_from ? '(' : '[', number_text(piece.from),
                                                number_text(piece.to), piece.open_to ? ')' : ']');
    const auto value_at = [&](double t) { return number_text(coincide(piece.line.at(t), 0) ? 0 : piece.line.at(t)); };
    table.rows.push_back({range, number_text(piece.line.slope), number_text(piece.line.intercept), value_at(piece.from),
                          value_at(piece.to)});
  }
  return shortened_table_text(std::move(table), "more piece", style);
}

std::string points_text(const Problem& problem, std::span<const ConvexPoint> points, const TextStyle& style) {
  Table table{{"integer part", "at", "value"}};
  for (const ConvexPoint& point : points) {
    std::vector<std::string> values;
    values.reserve(point.integer_part.size());
    for (const auto& [column, value] : point.integer_part)
      values.push_back(
          fmt::format("{} = {}", problem.variables[problem.first_stage_size + column].name, number_text(value)));
    table.rows.push_back({values.empty() ? "all zero" : fmt::format("{}", fmt::join(values, ", ")),
                          number_text(point.at), number_text(point.value)});
  }
  return shortened_table_text(std::move(table), "more point", style);
}

}  // namespace

std::vector<Plot> functions_plots(const Problem& problem, const SweepRequest& request, const Functions& functions) {
  const bool has_follower = problem.deciders != Deciders::one;
  const std::string axis = request.line.row >= 0
                               ? fmt::format("the right-hand side of {}", problem.rows[request.line.row].name)
                               : problem.variables[request.line.column].name;
  const std::string place =
      problem.scenarios.size() > 1 ? fmt::format(" in scenario {}", problem.scenarios[request.scenario].name) : "";
  std::vector<Plot> plots;
  const auto add = [&](std::string title, std::string label, const Functions::Pieces& pieces) {
    plots.push_back({std::move(title), axis, request.range, {{std::move(label), pieces}}});
  };
  add(fmt::format("Value function: the {} optimum{}", has_follower ? "follower's" : "second stage's", place),
      "Value function", functions.value);
  if (!request.places.empty()) {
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

std::string functions_text(const Problem& problem, const SweepRequest& request, const Functions& functions,
                           const TextStyle& style) {
  const std::vector<Plot> plots = functions_plots(problem, request, functions);
  std::string text =
      fact_text("Along", fmt::format("{}, from {} to {}", harmless(plots.front().axis),
                                     number_text(request.range.lower), number_text(request.range.upper)));
  for (const Plot& plot : plots) {
    const Functions::Pieces& pieces = plot.curves.front().pieces;
    text +=
        heading_text(plot.title, style) + pieces_text(pieces, style) + (pieces.empty() ? "" : '\n' + plot_text(plot));
    if (!plot.marks.empty())
      text += heading_text("Points of strict local convexity", style) + points_text(problem, functions.points, style);
    for (const Plot::Curve& curve : std::span(plot.curves).subspan(1))
      text += heading_text(curve.label, style) + pieces_text(curve.pieces, style);
  }
  return text;
}

}  // namespace mlv
