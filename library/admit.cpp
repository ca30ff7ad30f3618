#include "library/admit.hpp"

#include <algorithm>

#include "compiler/model/validate.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

/// A caller need not fill in what a kind has no use for.
void clear_unused_fields(Definition& helper) {
  using enum Definition::Kind;
  const Definition::Kind kind = helper.kind;
  if (kind != digit && kind != product) helper.other = helper.column;
  if (kind == maximum || kind == minimum || kind == segment) helper.factor = helper.column;
  if (kind == choice || kind == segment) helper.rows = 1;
  if (kind == digit || kind == product || kind == positive) helper.row = helper.rows = 0;
}

}  // namespace

GeneralModel admit(Problem problem) {
  for (Row& row : problem.rows) normalise(row.terms);
  normalise(problem.leader.terms);
  normalise(problem.follower.terms);
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (!shape_of(change.target).has_row) change.row = -1;
      if (!shape_of(change.target).has_variable) change.column = -1;
    }
  }
  std::ranges::for_each(problem.definitions, clear_unused_fields);
  std::ranges::stable_sort(problem.definitions, {}, &Definition::column);
  GeneralModel model(std::move(problem));
  if (const std::optional<Violation> found = validate(model))
    throw DiagnosticError(
        {.code = found->code, .message = text_of(found->place) + ": " + found->message, .hint = found->hint});
  return model;
}

}  // namespace mlv
