#include <algorithm>
#include <cmath>

#include "compiler/model/rules.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/helpers.hpp"
#include "compiler/problem/structure.hpp"

namespace mlv::rules {
namespace {

using Kind = Definition::Kind;

constexpr std::string_view extremum_rule =
    "in every scenario, each of its rows has a finite limit for it, and ends with it, at the coefficient 1";
constexpr std::string_view segment_rule =
    "in every scenario, a segment's row is an equation that ends with its segments, at positive coefficients";

bool is_extremum(const Definition& helper) { return helper.kind == Kind::maximum || helper.kind == Kind::minimum; }

bool fits_extremum(const Row& row, const Definition& helper) {
  return !row.terms.empty() && row.terms.back() == Term{helper.column, 1} &&
         std::isfinite(helper.kind == Kind::maximum ? row.lower : row.upper);
}

void require_of(const Definition& helper, bool holds, std::string_view rule) {
  if (!holds) fail({"variables", helper.column}, "bad-helper", std::string(rule), "compile the model again");
}

class HelperCheck {
 public:
  HelperCheck(const GeneralModel& model, std::span<const int> row_blocks) : model_(model), row_blocks_(row_blocks) {
    for (const Variable& variable : model.variables()) binaries_.push_back(is_binary(variable));
    for (int node = 1; node < std::ssize(model.nodes()); ++node) {
      for (const Change& change : model.changes(node)) {
        if (widens_binary(change)) binaries_[change.column] = false;
      }
    }
  }

  void check_definitions() const {
    for (int last = -1; const Definition& helper : model_.definitions()) {
      check_inputs(helper, last);
      last = helper.column;
    }
    std::vector<const Definition*> defined(row_blocks_.size());
    for (const Definition& helper : model_.definitions()) {
      check_rows(helper);
      for (int row = helper.row; row < helper.row + helper.rows; ++row) {
        if (defined[row] == nullptr) defined[row] = &helper;
      }
    }
    for (int node = 1; node < std::ssize(model_.nodes()) && !model_.definitions().empty(); ++node) {
      for (const Change& change : model_.changes(node)) {
        const Definition* const helper = shape_of(change.target).has_row ? defined[change.row] : nullptr;
        if (helper != nullptr)
          require_of(*helper, keeps_rule(change, *helper),
                     helper->kind == Kind::segment ? segment_rule : extremum_rule);
      }
    }
  }

  void check_conditions() const {
    for (int index = 0; index < std::ssize(row_blocks_); ++index) {
      const Row& row = model_.rows()[index];
      if (!row.condition) continue;
      const auto require = [&](bool holds, std::string rule) {
        if (holds) return;
        fail({"rows", index, "condition"}, "bad-condition", std::move(rule),
             "name another variable, or change this one");
      };
      require(binaries_[row.condition->column],
              "a condition's variable is an integer between 0 and 1, in every scenario");
      const Block& owner = model_.blocks()[row_blocks_[index]];
      require(
          row.role == RowRole::coupling || !owner.moves_before(model_.blocks()[model_.block_of(row.condition->column)]),
          owner.stage == 1 ? "the condition of a first-stage row is a first-stage variable"
                           : "a row's condition is decided no later than its block");
    }
  }

 private:
  void check_inputs(const Definition& helper, int last_defined) const {
    const Kind kind = helper.kind;
    require_index(helper.column, model_.size(), {"definitions", "column"});
    require_index(static_cast<int>(kind), static_cast<int>(Kind::positive) + 1, {"variables", helper.column, "kind"});
    const int last = kind == Kind::product ? helper.other : helper.factor;
    for (const int input : {helper.factor, last})
      require_index(input, model_.size(), {"variables", helper.column, "of"});
    if (kind == Kind::digit) require_index(helper.other, max_digits, {"variables", helper.column, "place"});
    const auto require = [&](bool holds, std::string rule) {
      if (holds) return;
      fail({"variables", helper.column, definition_names.at(static_cast<int>(kind))}, "bad-helper", std::move(rule),
           "compile the model again");
    };
    require(model_.variables()[helper.column].helper && last_defined < helper.column,
            "only a helper has a definition, and it has one");
    require(is_extremum(helper) || kind == Kind::segment || std::max(helper.factor, last) < helper.column,
            "a helper comes after the variables that define it");
    const Variable& whole = model_.variables()[helper.factor];
    require(kind != Kind::digit || (model_.block_of(helper.factor) == 0 && whole.integer && whole.lower > -infinity),
            "'of' names a bounded first-stage integer for a digit");
    require(model_.block_of(helper.factor) <= model_.block_of(last),
            "'times' names a variable of the same stage as 'of', or a later one");
    require(model_.block_of(helper.column) == model_.block_of(last),
            "a helper has the stage of the last variable that defines it");
  }

  void check_rows(const Definition& helper) const {
    require_of(helper, helper.kind != Kind::product || binaries_[helper.factor], "'of' names a binary for a product");
    require_of(helper, (helper.kind != Kind::choice && helper.kind != Kind::positive) || binaries_[helper.column],
               "such a helper is binary");
    require_of(helper,
               helper.row >= 0 && helper.rows >= (is_extremum(helper) ? 1 : 0) &&
                   static_cast<long>(helper.row) + helper.rows <= std::ssize(row_blocks_),
               "its rows are positions in 'rows', from 0");
    if (helper.kind == Kind::choice) {
      const Definition* const whole = definition_of(model_.definitions(), helper.factor);
      return require_of(
          helper,
          whole != nullptr && is_extremum(*whole) && helper.row >= whole->row && helper.row - whole->row < whole->rows,
          "'of' names a maximum or minimum, and 'row' one of its rows");
    }
    for (const Row& row : model_.rows().subspan(helper.row, helper.rows)) {
      require_of(helper, !row.condition && (model_.block_of(helper.column) == 0) == (row.role == RowRole::first_stage),
                 "a helper's rows are of its stage, and have no condition");
      if (helper.kind == Kind::segment) require_of(helper, fits_segment(row, helper), segment_rule);
      if (helper.kind != Kind::segment) require_of(helper, fits_extremum(row, helper), extremum_rule);
    }
  }

  [[nodiscard]] bool fits_segment(const Row& row, const Definition& helper) const {
    const auto own = std::ranges::lower_bound(row.terms, helper.column, {}, &Term::column);
    if (row.lower != row.upper || own == row.terms.end() || own->column != helper.column || own->coefficient < 0)
      return false;
    if (own + 1 == row.terms.end()) return true;
    const Definition* const next = definition_of(model_.definitions(), own[1].column);
    return next != nullptr && next->kind == Kind::segment && next->row == helper.row &&
           next->column == helper.column + 1;
  }

  /// `helper` is the first that the changed row defines.
  [[nodiscard]] bool keeps_rule(const Change& change, const Definition& helper) const {
    if (change.target != Change::Target::coefficient) {
      const auto unused = helper.kind == Kind::maximum ? Change::Target::row_upper : Change::Target::row_lower;
      return std::isfinite(change.value) || (is_extremum(helper) && change.target == unused);
    }
    return change.column < helper.column || (helper.kind == Kind::segment && change.value > 0 &&
                                             change.column <= model_.rows()[change.row].terms.back().column);
  }

  const GeneralModel& model_;
  std::span<const int> row_blocks_;
  std::vector<bool> binaries_;  ///< For each column, whether it is binary in every outcome.
};

}  // namespace

void check_helpers(const GeneralModel& model, std::span<const int> row_blocks) {
  const HelperCheck check(model, row_blocks);
  check.check_definitions();
  check.check_conditions();
}

}  // namespace mlv::rules
