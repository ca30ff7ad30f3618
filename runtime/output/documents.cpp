#include "runtime/output/documents.hpp"

#include <cmath>

#include "compiler/problem/structure.hpp"
#include "runtime/output/json_values.hpp"
#include "runtime/output/point_json.hpp"
#include "runtime/output/status.hpp"

namespace mlv {
namespace {

double to_microseconds(double seconds) { return std::round(seconds * 1e6) / 1e6; }

Json statistics_json(const Statistics& statistics) {
  Json object;
  object["seconds"] = to_microseconds(statistics.seconds);
  object["nodes"] = statistics.nodes;
  for (const auto& [name, count] : statistics.counts) object[name] = count;
  for (const Progress& step : statistics.history) {
    object["history"].push_back({{"seconds", to_microseconds(step.seconds)},
                                 {"objective", json_number(step.objective)},
                                 {"bound", json_number(step.bound)}});
  }
  return object;
}

void add_sample(const std::optional<Sample>& sample, Json& document) {
  if (!sample) return;
  document["sample"]["size"] = sample->size;
  document["sample"]["seed"] = sample->seed;
}

Json estimate_json(const Estimate& estimate) {
  Json object;
  object["mean"] = json_number(estimate.mean);
  object["half_width"] = json_number(estimate.half_width);
  object["size"] = estimate.size;
  return object;
}

void add_studies(const Result& result, Json& document) {
  if (result.sampling) {
    Json& sampling = document["sampling"];
    sampling["lower"] = estimate_json(result.sampling->lower);
    sampling["upper"] = estimate_json(result.sampling->upper);
    sampling["confidence"] = confidence;
    sampling["replications"] = result.sampling->replications;
  }
  if (result.information) {
    document["evpi"] = json_number(result.information->evpi);
    document["vss"] = json_number(result.information->vss);
    document["wait_and_see"] = json_number(result.information->wait_and_see);
    document["mean_value_outcome"] = json_number(result.information->mean_value_outcome);
  }
}

Json stage_json(int variables, int integers, int constraints) {
  Json stage;
  stage["variables"] = variables;
  stage["integers"] = integers;
  stage["constraints"] = constraints;
  return stage;
}

}  // namespace

std::string result_json(const GeneralModel& model, const Result& result) {
  Json document;
  document["format"] = result_format;
  document["status"] = name_of(result.status);
  if (result.limit) document["limit"] = name_of(*result.limit);
  document["objective"] = json_number(result.objective);
  document["bound"] = json_number(result.bound);
  document["gap"] = json_number(result.gap);
  document["algorithm"] = result.algorithm.empty() ? Json() : Json(result.algorithm);
  if (!result.reason.empty()) document["reason"] = result.reason;
  if (model.sample()) document["estimate"] = true;
  add_sample(model.sample(), document);
  add_studies(result, document);
  if (model.size() > 0) document["model"] = model_json(model);
  document["first_stage"] = nullptr;
  document["scenarios"] = Json::array();
  document["verified"] = result.verified;
  document["statistics"] = statistics_json(result.statistics);
  std::string text = json_text(document, result.diagnostics);
  if (!result.point) return text;
  // Strings have their line breaks escaped, so this stands nowhere else.
  constexpr std::string_view gap = "\n  \"first_stage\": null,\n  \"scenarios\": []";
  const std::size_t at = text.find(gap);
  const std::string rest = text.substr(at + gap.size());
  text.resize(at);
  append_point_json(text, Solution(model, *result.point), result.scenario_costs);
  return text += rest;
}

std::string check_json(const Problem& problem, std::span<const std::string> algorithms,
                       const Diagnostics& diagnostics) {
  const Structure structure = declared_structure(problem);
  Json document;
  document["format"] = "mlv-check/1";
  document["status"] = name_of(Status::ok);
  document["class"] = class_of(problem);
  Json& sizes = document["sizes"];
  sizes["first_stage"] =
      stage_json(structure.first_stage_variables, structure.first_stage_integers, structure.first_stage_rows);
  sizes["second_stage"] =
      stage_json(structure.second_stage_variables, structure.second_stage_integers, structure.second_stage_rows);
  if (const HelperCounts helpers = helper_counts(problem); helpers.variables > 0)
    sizes["helpers"] = stage_json(helpers.variables, helpers.integers, helpers.rows);
  sizes["linking_variables"] = structure.linking_variables.size();
  sizes["coupling_constraints"] = structure.coupling_rows;
  sizes["nonzeros"] = structure.nonzeros;
  sizes["scenarios"] = problem.scenarios.size();
  add_sample(problem.sample, document);
  document["algorithms"] = Json::array_t(algorithms.begin(), algorithms.end());
  return json_text(document, diagnostics);
}

std::string changes_json(Status status, std::span<const std::string> files, const Diagnostics& diagnostics) {
  Json document;
  document["status"] = name_of(status);
  document["changed"] = Json::array_t(files.begin(), files.end());
  return json_text(document, diagnostics);
}

std::string note_json(std::string_view key, std::string_view text, const Diagnostics& diagnostics) {
  Json document;
  document["status"] = name_of(Status::ok);
  document[std::string(key)] = text;
  return json_text(document, diagnostics);
}

}  // namespace mlv
