#include "runtime/output/functions.hpp"
#include "runtime/output/json_values.hpp"

namespace mlv {
namespace {

void add_line(LineFunction line, Json& object) {
  object["slope"] = json_number(line.slope);
  object["intercept"] = json_number(line.intercept);
}

Json pieces_json(const Functions::Pieces& pieces) {
  Json list = Json::array();
  for (const FunctionPiece& piece : pieces) {
    Json& entry = list.emplace_back();
    entry["from"] = json_number(piece.from);
    entry["to"] = json_number(piece.to);
    add_line(piece.line, entry);
    if (piece.open_from) entry["open_from"] = true;
    if (piece.open_to) entry["open_to"] = true;
  }
  return list;
}

Json points_json(std::span<const Variable> variables, std::span<const ConvexPoint> points) {
  Json list = Json::array();
  for (const ConvexPoint& point : points) {
    Json& entry = list.emplace_back();
    entry["at"] = json_number(point.at);
    entry["value"] = json_number(point.value);
    Json& part = entry["integer_part"] = Json::object();
    for (const Term& term : point.integer_part) part[variables[term.column].name] = json_number(term.coefficient);
  }
  return list;
}

Json nodes_json(std::span<const Variable> variables, std::span<const DualNode> nodes) {
  Json list = Json::array();
  for (const DualNode& node : nodes) {
    Json& entry = list.emplace_back();
    if (node.parent >= 0) {
      entry["parent"] = node.parent;
      entry["variable"] = variables[node.column].name;
      entry["lower"] = json_number(node.bounds.lower);
      entry["upper"] = json_number(node.bounds.upper);
    }
    Json& lines = entry["functions"] = Json::array();
    for (const LineFunction line : node.functions) add_line(line, lines.emplace_back());
  }
  return list;
}

}  // namespace

std::string functions_json(const GeneralModel& model, const SweepRequest& request, const Functions& functions,
                           const Diagnostics& diagnostics) {
  const Problem& problem = model.two_stage_view();
  const auto variables = std::span(problem.variables).subspan(problem.first_stage_size);
  Json document;
  document["format"] = functions_format;
  document["status"] = "ok";
  document["model"] = model_json(model);
  if (request.line.row >= 0) document["row"] = problem.rows[request.line.row].name;
  if (request.line.column >= 0) document["variable"] = problem.variables[request.line.column].name;
  document["scenario"] = problem.scenarios[request.scenario].name;
  document["from"] = json_number(request.range.lower);
  document["to"] = json_number(request.range.upper);
  document["value"] = pieces_json(functions.value);
  document["reaction"] = pieces_json(functions.reaction);
  document["dual"] = pieces_json(functions.dual);
  document["primal"] = pieces_json(functions.primal);
  if (functions.risk) document["risk"] = pieces_json(*functions.risk);
  if (functions.objective) document["objective"] = pieces_json(*functions.objective);
  document["points"] = points_json(variables, functions.points);
  document["nodes"] = nodes_json(variables, functions.nodes);
  return json_text(document, diagnostics);
}

}  // namespace mlv
