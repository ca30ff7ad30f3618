#include "compiler/lowering/changes.hpp"

#include "compiler/lowering/tables.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::lowering {

using Target = Change::Target;

const Form& objective_form(Evaluator& evaluator, const Block& block) {
  static const Form zero;
  return block.objective ? evaluator.table(*block.objective).forms.front() : zero;
}

std::size_t RandomParts::store_key(const Index& index) {
  const std::size_t start = keys_.size();
  Key room;
  for (const Value part : evaluator_.key(index.entries, room)) keys_.push_back(part);
  return start;
}

void RandomParts::note_bounds(int column, const Symbol& variable) {
  bounds_.push_back({column, &variable, store_key(variable.index)});
}

void RandomParts::note_row(int row, const Constraint& constraint, Sides sides) {
  rows_.push_back({row, &constraint.index, sides, store_key(constraint.index)});
}

void RandomParts::compare(Change change, double core_value) {
  if (change.value != core_value) changes_.push_back(change);
}

void RandomParts::compare_terms(Target target, int row, std::span<const Term> terms, std::span<const Term> core_terms) {
  auto core = core_terms.begin();
  for (const Term& term : terms) {
    for (; core != core_terms.end() && core->column < term.column; ++core)
      changes_.push_back({target, row, core->column, 0});
    const bool in_core = core != core_terms.end() && core->column == term.column;
    compare({target, row, term.column, term.coefficient}, in_core ? (core++)->coefficient : 0);
  }
  for (; core != core_terms.end(); ++core) changes_.push_back({target, row, core->column, 0});
}

void RandomParts::compare_objectives() {
  const Model& model = evaluator_.model();
  const auto is_random = [&](const Block& block) {
    return block.objective && model.symbols[*block.objective].is_random;
  };
  const Form& first = objective_form(evaluator_, model.first);
  const Form& second = objective_form(evaluator_, model.second);
  if (is_random(model.first)) {
    compare_terms(Target::leader_cost, -1, first.terms, core_.leader.terms);
    compare({.target = Target::leader_constant, .value = first.constant}, core_.leader.constant);
  }
  if (!is_random(model.second)) return;
  const std::size_t begin = changes_.size();
  compare_terms(Target::follower_cost, -1, second.terms, core_.follower.terms);
  const std::size_t end = changes_.size();
  compare({.target = Target::follower_constant, .value = second.constant}, core_.follower.constant);
  if (core_.deciders != Deciders::one) return;
  for (std::size_t k = begin; k < end; ++k) {
    const int column = changes_[k].column;
    changes_.push_back({Target::leader_cost, -1, column, coefficient_of(first.terms, column) + changes_[k].value});
  }
  compare({.target = Target::leader_constant, .value = first.constant + second.constant}, core_.leader.constant);
}

std::vector<Change> RandomParts::changes() {
  changes_.clear();
  for (const int symbol : forms_) compute_table(evaluator_, symbol);
  for (const RandomBounds& part : bounds_) {
    evaluator_.with_key(part.variable->index, keys_.data() + part.key, [&] {
      const Interval bounds = evaluate_bounds(evaluator_, *part.variable);
      compare({Target::variable_lower, -1, part.column, bounds.lower}, core_.variables[part.column].lower);
      compare({Target::variable_upper, -1, part.column, bounds.upper}, core_.variables[part.column].upper);
    });
  }
  for (const RandomRow& part : rows_) {
    evaluator_.with_key(*part.index, keys_.data() + part.key, [&] {
      const Row& row = core_.rows[part.row];
      const Interval limits = evaluate_row(evaluator_, part.sides, form_);
      compare_terms(Target::coefficient, part.row, form_.terms, row.terms);
      compare({Target::row_lower, part.row, -1, limits.lower}, row.lower);
      compare({Target::row_upper, part.row, -1, limits.upper}, row.upper);
    });
  }
  compare_objectives();
  return changes_;
}

}  // namespace mlv::lowering
