#include "mlv/model.hpp"

#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/formats/load.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "grammar/source_encoding.hpp"
#include "library/admit.hpp"
#include "runtime/analysis/explain/explain.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/verify.hpp"
#include "runtime/output/diagnostic_text.hpp"
#include "runtime/output/documents.hpp"

namespace mlv {
namespace {

template <class Read>
std::optional<Problem> attempt(Diagnostics& diagnostics, const Read& read) {
  try {
    return read();
  } catch (const DiagnosticError& error) {
    diagnostics.push_back(error.diagnostic());
    return std::nullopt;
  }
}

const char* fault_in(const SolveOptions& options, const Problem& problem) {
  if (!(options.time_limit >= 0) || !(options.gap >= 0) || !std::isfinite(options.gap) || options.threads < 0 ||
      options.node_limit.value_or(0) < 0 || !(options.memory_limit.value_or(1) > 0))
    return "a limit, the gap or the number of threads is out of range";
  if (options.start && std::ssize(*options.start) != problem.first_stage_size)
    return "the start needs one entry for each first-stage variable";
  return nullptr;
}

}  // namespace

ModelError::ModelError(Diagnostics diagnostics)
    : std::runtime_error(diagnostics_text(diagnostics, {})),
      diagnostics_(std::make_shared<const Diagnostics>(std::move(diagnostics))) {}

struct Model::Content {
  Problem problem;
  Diagnostics warnings;
  std::unordered_map<std::string_view, int> columns;
};

Model::Model(std::optional<Problem> problem, Diagnostics diagnostics) {
  if (!problem) throw ModelError(std::move(diagnostics));
  auto content = std::make_shared<Content>(Content{std::move(*problem), std::move(diagnostics)});
  for (int column = 0; const Variable& variable : content->problem.variables)
    content->columns.emplace(variable.name, column++);
  content_ = std::move(content);
}

Model::Model(Problem problem) {
  Diagnostics diagnostics;
  std::optional<Problem> valid = attempt(diagnostics, [&] { return admit(std::move(problem)); });
  *this = Model(std::move(valid), std::move(diagnostics));
}

Model Model::load(const std::string& path, const CompileOptions& options) {
  Diagnostics diagnostics;
  std::optional<Problem> problem = load_model({path, options}, diagnostics);
  return {std::move(problem), std::move(diagnostics)};
}

Model Model::parse(std::string text, const CompileOptions& options) {
  Diagnostics diagnostics;
  std::optional<Problem> problem = attempt(diagnostics, [&] {
    return compile({"model", composed(decode_text(std::move(text), "model"))}, options, diagnostics);
  });
  return {std::move(problem), std::move(diagnostics)};
}

const Problem& Model::problem() const { return content_->problem; }

const Diagnostics& Model::warnings() const { return content_->warnings; }

Result Model::solve(const SolveOptions& options) const {
  if (const char* const fault = fault_in(options, problem()))
    return {.diagnostics = {{.code = "usage", .message = fault}}};
  Result result = mlv::solve(problem(), options);
  explain(problem(), result, options);
  return result;
}

double Model::value(const Result& result, std::string_view name, int scenario) const {
  auto found = content_->columns.find(name);
  if (found == content_->columns.end()) found = content_->columns.find(composed(std::string(name)));
  if (found == content_->columns.end()) throw std::out_of_range(fmt::format("the model has no variable '{}'", name));
  if (!result.point) throw std::out_of_range("the result holds no point");
  const int column = found->second;
  const std::vector<double>& second_stage = result.point->second_stage.at(scenario);
  return problem().is_first_stage(column) ? result.point->first_stage.at(column)
                                          : second_stage.at(column - problem().first_stage_size);
}

std::string Model::json(const Result& result) const {
  const std::optional<Point>& point = result.point;
  if (point && !(fits(problem(), *point) && result.scenario_costs.size() == problem().scenarios.size()))
    throw std::out_of_range("the result is of another model");
  return result_json(problem(), result);
}

}  // namespace mlv
