#include "compiler/problem/change.hpp"

#include "compiler/problem/realise.hpp"

namespace mlv {

void apply(const Change& change, Row& row) {
  if (change.target == Change::Target::coefficient) return set_coefficient(row.terms, change.column, change.value);
  (change.target == Change::Target::row_lower ? row.lower : row.upper) = change.value;
}

void add_differences(std::vector<Change>& changes, Change::Target target, int row, std::span<const Term> terms,
                     std::span<const Term> core_terms) {
  auto core = core_terms.begin();
  for (const Term& term : terms) {
    for (; core != core_terms.end() && core->column < term.column; ++core)
      changes.push_back({target, row, core->column, 0});
    const bool in_core = core != core_terms.end() && core->column == term.column;
    add_difference(changes, {target, row, term.column, term.coefficient}, in_core ? (core++)->coefficient : 0);
  }
  for (; core != core_terms.end(); ++core) changes.push_back({target, row, core->column, 0});
}

}  // namespace mlv
