#include "compiler/formats/model_sampler.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "compiler/problem/describe.hpp"

namespace mlv {

ModelSampler sampler_of(const ModelRequest& request, const Problem& problem) {
  ModelSampler sampler{request, {}, static_cast<int>(std::ranges::count(problem.variables, false, &Variable::helper))};
  std::ranges::copy_if(std::span(problem.variables).first(problem.first_stage_size),
                       std::back_inserter(sampler.first_stage),
                       [](const Variable& variable) { return !variable.helper; });
  return sampler;
}

Problem ModelSampler::operator()(Sample sample) const {
  ModelRequest again = request;
  again.options.samples = sample.size;
  again.options.seed = sample.seed;
  again.options.on_size = nullptr;
  Diagnostics diagnostics;
  std::optional<GeneralModel> model = load_model(again, diagnostics);
  if (!model) {
    Diagnostic error = *std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
    error.message += fmt::format(" (with {})", describe(sample));
    throw DiagnosticError(std::move(error));
  }
  Problem drawn = std::move(*model).two_stage_view();
  const ModelSampler own = sampler_of(request, drawn);
  if (drawn.sample != sample || own.size != size || own.first_stage != first_stage) {
    throw DiagnosticError({.code = "cannot-resample",
                           .message = "reading the model again does not give another sample of it",
                           .hint = "--replications needs the model itself, not a compiled sample, and its files must "
                                   "stay as they are until the solve ends",
                           .file = request.path});
  }
  return drawn;
}

}  // namespace mlv
