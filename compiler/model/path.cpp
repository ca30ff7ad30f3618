#include "compiler/model/path.hpp"

#include <algorithm>

#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv {

Path::Path(const GeneralModel& model, const ScenarioTree& tree, int path)
    : model_(model),
      realised_{.variables = {model.variables().begin(), model.variables().end()},
                .rows = {model.rows().begin(), model.rows().end()}} {
  for (int index = 0; index < model.objectives(); ++index) objectives_.push_back(model.objective(index));
  for (int stage = 2; stage <= model.stages(); ++stage) {
    for (const Change& change : model.changes(tree.nodes()[tree.node_on(path, stage)].outcome)) {
      if (!is_of_objective(change)) {
        apply(change, realised_);
      } else if (Objective& objective = objectives_[objective_of(change)]; change.column >= 0) {
        set_coefficient(objective.terms, change.column, change.value);
      } else {
        objective.constant = change.value;
      }
    }
  }
}

Problem Path::view(const Block& leader, const Block& answering) const {
  const int others = model_.size() - answering.columns;
  const auto moved = [&](int column) {
    if (column < answering.first_column) return column;
    return column < answering.end_column() ? others + column - answering.first_column : column - answering.columns;
  };
  const auto renumber = [&](std::vector<Term>& terms) {
    for (Term& term : terms) term.column = moved(term.column);
    normalise(terms);
  };
  const bool is_pessimistic = model_.players()[answering.player].ties == Ties::pessimistic;
  Problem view{.source = model_.source(),
               .deciders = is_pessimistic ? Deciders::pessimistic : Deciders::optimistic,
               .variables = realised_.variables,
               .first_stage_size = others,
               .leader = objectives_[leader.objective],
               .follower = objectives_[answering.objective]};
  const auto own = view.variables.begin() + answering.first_column;
  std::rotate(own, own + answering.columns, view.variables.end());
  renumber(view.leader.terms);
  renumber(view.follower.terms);
  const auto take = [&](int index, RowRole role) {
    Row& row = view.rows.emplace_back(realised_.rows[index]);
    row.role = role;
    renumber(row.terms);
    if (row.condition) row.condition->column = moved(row.condition->column);
  };
  const auto is_coupling = [&](int index) { return realised_.rows[index].role == RowRole::coupling; };
  for (const int index : leader.rows) take(index, is_coupling(index) ? RowRole::coupling : RowRole::first_stage);
  for (const int index : answering.rows) take(index, is_coupling(index) ? RowRole::coupling : RowRole::second_stage);
  return view;
}

Point Path::point_in_view(std::span<const double> values, const Block& answering) {
  const auto own = values.begin() + answering.first_column;
  Point point{{values.begin(), own}, {{own, own + answering.columns}}};
  point.first_stage.insert(point.first_stage.end(), own + answering.columns, values.end());
  return point;
}

}  // namespace mlv
