#include "runtime/output/json_values.hpp"

#include <cmath>
#include <filesystem>

#include "compiler/model/scenario_tree.hpp"
#include "grammar/characters.hpp"
#include "runtime/output/status.hpp"
#include "runtime/output/text.hpp"

namespace mlv {
namespace {

Json place_or_null(int place) { return place > 0 ? Json(place) : Json(); }

/// A generated model may be one long line.
std::string source_excerpt(std::string_view line) {
  constexpr std::size_t longest = 300;
  if (line.size() <= longest) return std::string(line);
  std::size_t size = longest;
  while (size > 0 && !starts_character(line[size])) --size;
  return std::string(line.substr(0, size)) + " ...";
}

Json diagnostics_json(const Diagnostics& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    Json& entry = list.emplace_back();
    entry["severity"] = name_of(diagnostic.severity);
    entry["code"] = diagnostic.code;
    entry["message"] = diagnostic.message;
    entry["hint"] = diagnostic.hint;
    entry["file"] = diagnostic.file.empty() ? Json() : Json(diagnostic.file);
    entry["line"] = place_or_null(diagnostic.line);
    entry["column"] = place_or_null(diagnostic.column);
    if (!diagnostic.source_line.empty()) entry["source_line"] = source_excerpt(diagnostic.source_line);
  }
  return list;
}

}  // namespace

Json json_number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return nullptr;
  if (is_exact_integer(*value)) return static_cast<std::int64_t>(*value);
  return *value;
}

Json model_json(const GeneralModel& model) {
  const Risk& risk = model.risk();
  Json cvar = Json::array();
  for (const auto& [weight, level] : risk.cvar)
    cvar.push_back({{"weight", json_number(weight)}, {"level", json_number(level)}});
  const double paths = count_paths(model);
  Json facts{{"file", std::filesystem::path(model.source()).filename().string()},
             {"class", class_of(model)},
             {"sense", model.objective(0).sense == Sense::minimize ? "minimize" : "maximize"},
             {"objective_name", model.objective(0).name},
             {"scenarios", json_number(paths)}};
  if (paths > 1) {
    facts["risk"] = {{"expectation", json_number(risk.expectation)},
                     {"worst_case", json_number(risk.worst_case)},
                     {"cvar", std::move(cvar)}};
  }
  return facts;
}

std::string json_text(Json& document, const Diagnostics& diagnostics) {
  document["diagnostics"] = diagnostics_json(diagnostics);
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace mlv
