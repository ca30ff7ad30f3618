#include <algorithm>

#include <fmt/format.h>

#include "runtime/output/functions.hpp"
#include "runtime/output/table.hpp"

namespace mlv {
namespace {

std::string pieces_text(const Functions::Pieces& pieces, const TextStyle& style) {
  if (pieces.empty()) return "  no value anywhere in this range\n";
  return shortened_table_text(pieces_table(pieces), "more piece", style);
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

Table pieces_table(const Functions::Pieces& pieces) {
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
  return table;
}

std::string functions_text(const Problem& problem, const SweepRequest& request, const Functions& functions,
                           const TextStyle& style) {
  const std::vector<Plot> plots = functions_plots(sweep_names(problem, request), functions);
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
