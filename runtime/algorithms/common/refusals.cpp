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

Diagnostic refusal_at(const Problem& problem, int column, std::string code, std::string message, std::string hint) {
  const int line = problem.variables[column].line;
  return {.code = std::move(code),
          .message = std::move(message),
          .hint = std::move(hint),
          .file = line > 0 ? problem.source : "",
          .line = line};
}

}  // namespace mlv
