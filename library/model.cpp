#include "mlv/model.hpp"

#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "compiler/formats/load.hpp"
#include "compiler/formats/model_sampler.hpp"
#include "compiler/lowering/data/unicode.hpp"
#include "library/admit.hpp"
#include "runtime/analysis/evaluate.hpp"
#include "runtime/analysis/explain/explain.hpp"
#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/replications.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/verify.hpp"
#include "runtime/output/diagnostic_text.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/status.hpp"
#include "runtime/stored/claims.hpp"
#include "runtime/stored/stage_values.hpp"

namespace mlv {
namespace {

Result usage_error(const char* message) { return {.diagnostics = {{.code = "usage", .message = message}}}; }

std::optional<Result> fault_in(const SolveOptions& options, const Problem& problem) {
  if (!(options.time_limit >= 0) || !(options.gap >= 0) || !std::isfinite(options.gap) || options.threads < 0 ||
      options.node_limit.value_or(0) < 0 || !(options.memory_limit.value_or(1) > 0))
    return usage_error("a limit, the gap or the number of threads is out of range");
  if (options.start && std::ssize(*options.start) != problem.first_stage_size)
    return usage_error("the start needs one entry for each first-stage variable");
  Result result;
  catching(result, [&] { std::ignore = Switches::without(options.disabled); });
  return result.diagnostics.empty() ? std::nullopt : std::optional(result);
}

GeneralModel admitted(Problem problem) {
  try {
    return admit(std::move(problem));
  } catch (const DiagnosticError& error) {
    throw ModelError({error.diagnostic()});
  }
}

}  // namespace

ModelError::ModelError(Diagnostics diagnostics)
    : std::runtime_error(diagnostics_text(diagnostics, {})),
      diagnostics_(std::make_shared<const Diagnostics>(std::move(diagnostics))) {}

struct Model::Content {
  Content(GeneralModel valid, std::optional<ModelRequest> origin, Diagnostics found)
      : model(std::move(valid)), request(std::move(origin)), warnings(std::move(found)) {
    for (int column = 0; const Variable& variable : model.variables()) columns.emplace(variable.name, column++);
  }

  static std::shared_ptr<const Content> read(ModelRequest request) {
    Diagnostics diagnostics;
    std::optional<GeneralModel> model = load_model(request, diagnostics);
    if (!model) throw ModelError(std::move(diagnostics));
    return std::make_shared<const Content>(std::move(*model), std::move(request), std::move(diagnostics));
  }

  GeneralModel model;
  std::optional<ModelRequest> request;
  Diagnostics warnings;
  std::unordered_map<std::string_view, int> columns;
};

Model::Model(Problem problem)
    : Model(std::make_shared<const Content>(admitted(std::move(problem)), std::nullopt, Diagnostics())) {}

Model Model::load(const std::string& path, const CompileOptions& options) {
  return Model(Content::read({path, options}));
}

Model Model::parse(std::string text, const CompileOptions& options) {
  return Model(Content::read({.path = "model", .options = options, .text = std::move(text)}));
}

const Problem& Model::problem() const { return content_->model.two_stage_view(); }

const Diagnostics& Model::warnings() const { return content_->warnings; }

Result Model::solve(const SolveOptions& options) const {
  if (std::optional<Result> fault = fault_in(options, problem())) return *fault;
  Result result = mlv::solve(content_->model, options);
  explain(problem(), result, options);
  return result;
}

Result Model::replicate(const SamplingPlan& plan, const SolveOptions& options) const {
  if (std::optional<Result> fault = fault_in(options, problem())) return *fault;
  if (plan.replications < 2 || plan.fresh_draws < 0)
    return usage_error("an interval needs at least 2 replications, and fresh_draws cannot be negative");
  if (problem().sample && !content_->request)
    return usage_error("a model that was built from a Problem cannot be sampled again");
  SolveOptions further = options;
  further.start.reset();  // These belong to the first sample.
  further.known_point.reset();
  const Study study(further);
  Result result = solve(options);
  if (is_failure(result.status)) return result;
  add_sampling(problem(), result, sampler_of(content_->request.value_or(ModelRequest()), problem()), plan, study);
  result.statistics.seconds = study.stop().elapsed();
  return result;
}

Result Model::evaluate(const std::map<std::string, double>& decision, const SolveOptions& options) const {
  if (std::optional<Result> fault = fault_in(options, problem())) return *fault;
  std::vector<NamedValue> given;
  given.reserve(decision.size());
  for (const auto& [name, number] : decision) {
    if (!std::isfinite(number)) return usage_error("a decision's values must be finite");
    given.push_back({name, number});
  }
  Result result;
  catching(result, [&] {
    Diagnostics missing;
    const GeneralModel& model = content_->model;
    const auto values =
        completed_decision(model, StageValues(model, Stage::first).place(given, ""), "the decision", missing);
    result = mlv::evaluate(problem(), values, options);
    result.diagnostics.insert(result.diagnostics.end(), missing.begin(), missing.end());
  });
  return result;
}

Result Model::verify(const Result& claimed, const SolveOptions& options) const {
  if (std::optional<Result> fault = fault_in(options, problem())) return *fault;
  if (!claimed.point) return {.diagnostics = {{.code = "no-point", .message = "the result holds no point"}}};
  const std::vector<Scenario>& scenarios = problem().scenarios;
  if (!claimed.scenario_costs.empty() && claimed.scenario_costs.size() != scenarios.size())
    return {.diagnostics = {wrong_shape()}};
  StoredResult claims{claimed.objective, claimed.bound};
  for (int index = 0; const ScenarioCost& cost : claimed.scenario_costs)
    claims.scenarios.push_back({scenarios[index++].name, std::nullopt, cost.objective, cost.follower_objective});
  return verify_claims(content_->model, *claimed.point, claims, "", options);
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
  return result_json(content_->model, result);
}

}  // namespace mlv
