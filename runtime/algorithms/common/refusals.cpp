#include "runtime/algorithms/common/refusals.hpp"

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"

namespace mlv {

std::optional<Diagnostic> unless_one_decider(std::string_view algorithm, const Problem& problem) {
  if (problem.deciders == Deciders::one) return std::nullopt;
  return Diagnostic{.code = "unsupported-class",
                    .message = fmt::format("{} takes one decision maker, and this model has a follower", algorithm),
                    .hint = "leave --algorithm out, or see 'mlv check' for those that apply"};
}

std::optional<Diagnostic> unless_recourse(std::string_view algorithm, const Problem& problem) {
  if (structure_of(problem).has_second_stage) return unless_one_decider(algorithm, problem);
  return Diagnostic{.code = "unsupported-class",
                    .message = fmt::format("{} takes two stages, and this model has one", algorithm),
                    .hint = "leave --algorithm out, or use branch-and-cut"};
}

std::optional<Diagnostic> unless_follower(std::string_view algorithm, const Problem& problem) {
  if (problem.deciders != Deciders::one && structure_of(problem).has_second_stage) return std::nullopt;
  return Diagnostic{
      .code = "unsupported-class",
      .message = fmt::format("{} takes a leader and a follower, and this model has one decision maker", algorithm),
      .hint = "leave --algorithm out, or see 'mlv check' for those that apply"};
}

std::optional<Diagnostic> unless_integer_linking(const Problem& problem) {
  for (const int column : structure_of(problem).linking_variables) {
    const Variable& variable = problem.variables[column];
    if (variable.integer || variable.lower == variable.upper) continue;
    const std::string fault =
        fmt::format("the leader's variable '{}' is continuous and stands in the follower's constraints", variable.name);
    if (!first_integer_recourse(problem))
      return refusal_at(problem, column, "unsupported-continuous-linking", fault, "leave --algorithm out, or use kkt");
    return refusal_at(problem, column, "unsupported-continuous-linking",
                      fault + "; with an integer follower, there may be no optimum at all",
                      "make it a multiple of a step: declare an integer variable k, and write 0.01 * k in its place");
  }
  return std::nullopt;
}

std::optional<int> first_integer_recourse(const Problem& problem) {
  for (int column = problem.first_stage_size; column < problem.size(); ++column) {
    if (problem.variables[column].integer) return column;
  }
  return std::nullopt;
}

Diagnostic refusal_at(const Problem& problem, int column, std::string code, std::string message, std::string hint) {
  const int line = problem.variables[column].line;
  return {.code = std::move(code),
          .message = std::move(message),
          .hint = std::move(hint),
          .file = line > 0 ? problem.source : "",
          .line = line};
}

}  // namespace mlv
