#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "compiler/model/rules.hpp"
#include "compiler/problem/change.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv::rules {
namespace {

using Target = Change::Target;

/// A compiled problem lists the nodes after the root as "scenarios".
class OutcomeCheck {
 public:
  OutcomeCheck(const GeneralModel& model, std::span<const int> row_blocks)
      : model_(model), row_blocks_(row_blocks), is_reached_(model.nodes().size()) {}

  void run() {
    for (int node = 0; node < std::ssize(model_.nodes()); ++node) {
      if (node > 0 && !is_reached_[node])
        fail({"scenarios", node - 1}, "wrong-stage", "no arc leads to this outcome", "add one, or remove the outcome");
      check_arcs(node);
      if (node == 0) continue;
      for (int index = 0; index < std::ssize(model_.changes(node)); ++index) check_change(node, index);
      check_places(node);
      check_costs(node);
    }
  }

 private:
  void check_arcs(int node) {
    const auto& [stage, successors] = model_.nodes()[node];
    if (stage == model_.stages() && successors.empty()) return;
    std::unordered_set<std::string_view> names(successors.size());
    double sum = 0;
    for (int last = node; const auto& [next, probability] : successors) {
      if (next <= last || next >= std::ssize(model_.nodes()) || stage == model_.stages() ||
          model_.nodes()[next].stage != stage + 1) {
        fail({"scenarios"}, "wrong-stage", fmt::format("an arc leads from node {} to node {}", node, next),
             "arcs lead to later nodes of the next stage, in the order of their numbers");
      }
      require_new_name(model_.name(next), names, {"scenarios", next - 1, "name"});
      require_share(probability, {"scenarios", next - 1, "probability"});
      is_reached_[next] = true;
      sum += probability;
      last = next;
    }
    require_whole(sum, "probabilities", {"scenarios"});
  }

  void check_change(int node, int index) const {
    const Change& change = model_.changes(node)[index];
    const auto refuse = [&](std::string_view key, std::string code, std::string message, std::string hint) {
      fail({"scenarios", node - 1, "changes", index, key}, std::move(code), std::move(message), std::move(hint));
    };
    require_index(static_cast<int>(change.target), static_cast<int>(Target::follower_constant) + 1,
                  {"scenarios", node - 1, "changes", index, "target"});
    const auto [has_row, has_variable, unbounded] = shape_of(change.target);
    require_number(change.value, unbounded, {"scenarios", node - 1, "changes", index, "value"});
    if (has_variable)
      require_index(change.column, model_.size(), {"scenarios", node - 1, "changes", index, "variable"});
    if (is_of_objective(change))
      require_index(objective_of(change), model_.objectives(), {"scenarios", node - 1, "changes", index, "row"});
    const int stage = model_.nodes()[node].stage;
    if (has_variable && unbounded != 0 && block_with(change.column).stage < stage) {
      refuse("variable", "wrong-stage",
             stage == 2 ? "a scenario cannot change a first-stage bound" : "an outcome cannot change an earlier bound",
             "state the bound as a row that is not first_stage");
    }
    if (!has_row) return;
    if (change.row < 0 || change.row >= std::ssize(row_blocks_)) {
      refuse("row", "out-of-range",
             fmt::format("there is no row {}: the number of rows is {}", change.row, row_blocks_.size()),
             "rows count from 0");
    }
    if (model_.rows()[change.row].role == RowRole::coupling) return;
    const Block& owner = model_.blocks()[row_blocks_[change.row]];
    if (owner.stage < stage) {
      refuse("row", "wrong-stage",
             stage == 2 ? "a scenario cannot change a first-stage row" : "an outcome cannot change an earlier row",
             "make the row's role second_stage or coupling");
    }
    if (has_variable && owner.moves_before(block_with(change.column)))
      refuse("variable", "wrong-stage", "this variable is decided after the row's block", "give the row to its block");
  }

  void check_places(int node) {
    const std::span<const Change> changes = model_.changes(node);
    const auto place = [&](int index) {
      return std::tie(changes[index].target, changes[index].row, changes[index].column);
    };
    order_.resize(changes.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, place);
    if (const auto twice = std::ranges::adjacent_find(order_, {}, place); twice != order_.end()) {
      fail({"scenarios", node - 1, "changes", twice[1]}, "duplicate-entry", "this scenario changes that place already",
           "remove one of the two changes");
    }
  }

  void check_costs(int node) const {
    std::map<int, std::pair<double, double>> changed;
    for (const Change& change : model_.changes(node)) {
      if (change.target != Target::leader_cost && change.target != Target::follower_cost) continue;
      const Block& block = block_with(change.column);
      const int objective = objective_of(change);
      if (block.player != 0 || block.objective == 0 || (objective != 0 && objective != block.objective)) continue;
      const auto core = [&](int index) { return coefficient_of(model_.objective(index).terms, change.column); };
      auto& [whole, own] = changed.try_emplace(change.column, core(0), core(block.objective)).first->second;
      (objective == 0 ? whole : own) = change.value;
    }
    for (const auto& [column, costs] : changed)
      require_same_cost(model_.variables()[column], costs, {"scenarios", node - 1});
  }

  [[nodiscard]] const Block& block_with(int column) const { return model_.blocks()[model_.block_of(column)]; }

  const GeneralModel& model_;
  std::span<const int> row_blocks_;
  std::vector<bool> is_reached_;
  std::vector<int> order_;
};

}  // namespace

void check_outcomes(const GeneralModel& model, std::span<const int> row_blocks) {
  OutcomeCheck(model, row_blocks).run();
}

}  // namespace mlv::rules
