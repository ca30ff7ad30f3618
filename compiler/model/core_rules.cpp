#include <climits>
#include <unordered_set>

#include <fmt/core.h>

#include "compiler/model/rules.hpp"
#include "compiler/problem/realise.hpp"
#include "grammar/characters.hpp"

namespace mlv::rules {
namespace {

void check_variables(const GeneralModel& model) {
  std::unordered_set<std::string_view> names(model.size());
  for (int column = 0; const Variable& variable : model.variables()) {
    require_new_name(variable.name, names, {"variables", column, "name"});
    require_number(variable.lower, -infinity, {"variables", column, "lower"});
    require_number(variable.upper, infinity, {"variables", column, "upper"});
    if (variable.line < 0) fail_index(variable.line, INT_MAX, {"variables", column, "line"});
    ++column;
  }
}

void check_terms(const GeneralModel& model, std::span<const Term> terms, Steps place) {
  for (int last = -1; const auto& [column, coefficient] : terms) {
    require_index(column, model.size(), place);
    require_number(coefficient, 0, place);
    if (column <= last) fail(place, "duplicate-entry", "terms are sorted by column, each column once", "sort them");
    last = column;
  }
}

void check_row(const GeneralModel& model, int index, const Block& owner) {
  const Row& row = model.rows()[index];
  require_index(static_cast<int>(row.role), static_cast<int>(RowRole::coupling) + 1, {"rows", index, "role"});
  check_terms(model, row.terms, {"rows", index, "terms"});
  require_number(row.lower, -infinity, {"rows", index, "lower"});
  require_number(row.upper, infinity, {"rows", index, "upper"});
  if (row.line < 0) fail_index(row.line, INT_MAX, {"rows", index, "line"});
  if (row.condition) require_index(row.condition->column, model.size(), {"rows", index, "condition"});
  const auto refuse = [&](std::string message, std::string hint) {
    fail({"rows", index, "role"}, "wrong-stage", std::move(message), std::move(hint));
  };
  if (row.role == RowRole::coupling) {
    if (model.players().size() == 1)
      refuse("a coupling row needs a follower", "with one decider, its role is second_stage");
    if (!owner.moves_before(model.blocks().back()))
      refuse("no block moves after this row's", "make its role second_stage");
    return;
  }
  if ((row.role == RowRole::first_stage) != (owner.stage == 1))
    refuse("the role first_stage is for the first block's rows", "change the role, or the block");
  if (row.terms.empty()) return;
  const int last = row.terms.back().column;
  if (!owner.moves_before(model.blocks()[model.block_of(last)])) return;
  const std::string name = in_quotes(model.variables()[last].name);
  if (owner.stage == 1)
    refuse("a first-stage row holds the second-stage variable " + name, "make its role second_stage or coupling");
  refuse(fmt::format("the row holds {}, which is decided later", name),
         "give it to that block, or make its role coupling");
}

void check_objective(const GeneralModel& model, int index) {
  const std::string_view key = index == 0 ? "leader" : index == 1 ? "follower" : "objectives";
  const Objective& objective = model.objective(index);
  require_index(static_cast<int>(objective.sense), static_cast<int>(Sense::maximize) + 1, {key, "sense"});
  check_terms(model, objective.terms, {key, "terms"});
  require_number(objective.constant, 0, {key, "constant"});
  const Objective& whole = model.objective(0);
  for (const Block& block : model.blocks()) {
    if (block.player != 0 || block.objective != index || block.columns == 0 || index == 0) continue;
    if (objective.sense != whole.sense) {
      fail({key, "sense"}, "objectives-differ", "with one decider, both objectives have the same sense",
           "change the sense, or make 'deciders' optimistic or pessimistic");
    }
    for (int column = block.first_column; column < block.end_column(); ++column) {
      require_same_cost(model.variables()[column],
                        {coefficient_of(whole.terms, column), coefficient_of(objective.terms, column)}, {key});
    }
  }
}

}  // namespace

void require_new_name(std::string_view name, std::unordered_set<std::string_view>& names, Steps place) {
  if (name.empty()) fail(place, "missing-value", "this name is empty", "give it a name");
  if (names.insert(name).second) return;
  fail(place, "duplicate-name", fmt::format("the name {} is taken already", in_quotes(name)), "give each its own name");
}

void require_same_cost(const Variable& variable, std::pair<double, double> costs, Steps place) {
  if (costs.first == costs.second) return;
  fail(place, "objectives-differ",
       fmt::format("with one decider, {} costs the same in both objectives, not {} and {}", in_quotes(variable.name),
                   costs.first, costs.second),
       "make the costs agree, or make 'deciders' optimistic or pessimistic");
}

void check_core(const GeneralModel& model, std::span<const int> row_blocks) {
  check_variables(model);
  for (int row = 0; row < std::ssize(row_blocks); ++row) check_row(model, row, model.blocks()[row_blocks[row]]);
  for (int index = 0; index < model.objectives(); ++index) check_objective(model, index);
}

}  // namespace mlv::rules
