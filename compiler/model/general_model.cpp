#include "compiler/model/general_model.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

int objective_of(const Change& change) {
  const bool is_first =
      change.target == Change::Target::leader_cost || change.target == Change::Target::leader_constant;
  return is_first ? 0 : std::max(1, change.row);
}

GeneralModel::GeneralModel(Parts parts)
    : core_{.source = std::move(parts.source),
            .variables = std::move(parts.variables),
            .first_stage_size = parts.blocks.empty() ? 0 : parts.blocks.front().columns,
            .rows = std::move(parts.rows),
            .scenarios = {},
            .risk = std::move(parts.risk),
            .sample = parts.sample,
            .definitions = std::move(parts.definitions),
            .data_files = std::move(parts.data_files)},
      further_objectives_(std::move(parts.objectives)),
      players_(std::move(parts.players)),
      blocks_(std::move(parts.blocks)),
      nodes_{{1, std::move(parts.first_outcomes)}} {
  for (Objective* objective : {&core_.leader, &core_.follower}) {
    if (further_objectives_.empty()) break;
    *objective = std::move(further_objectives_.front());
    further_objectives_.erase(further_objectives_.begin());
  }
  for (Outcome& outcome : parts.outcomes) {
    core_.scenarios.push_back({std::move(outcome.name), 0, std::move(outcome.changes)});
    nodes_.push_back(std::move(outcome.node));
  }
  for (const auto& [node, probability] : nodes_.front().successors) {
    if (node > 0 && node < std::ssize(nodes_)) core_.scenarios[node - 1].probability = probability;
  }
  note_deciders();
}

GeneralModel::GeneralModel(Problem problem) : core_(std::move(problem)), nodes_(core_.scenarios.size() + 1, {2, {}}) {
  const bool has_follower = core_.deciders != Deciders::one;
  players_.push_back({has_follower ? "leader" : "decision maker"});
  if (has_follower)
    players_.push_back({"follower", 1, core_.deciders == Deciders::pessimistic ? Ties::pessimistic : Ties::optimistic});
  blocks_.push_back({.name = has_follower ? "leader" : "stage 1", .columns = core_.first_stage_size});
  blocks_.push_back({.name = has_follower ? "follower" : "stage 2",
                     .player = has_follower ? 1 : 0,
                     .stage = 2,
                     .level = has_follower ? 2 : 1,
                     .objective = 1,
                     .first_column = core_.first_stage_size,
                     .columns = core_.size() - std::max(0, core_.first_stage_size)});
  for (int index = 0; const Row& row : core_.rows)
    blocks_[row.role == RowRole::second_stage ? 1 : 0].rows.push_back(index++);
  nodes_.front().stage = 1;
  nodes_.front().successors.reserve(core_.scenarios.size());
  for (int node = 1; const Scenario& scenario : core_.scenarios)
    nodes_.front().successors.push_back({node++, scenario.probability});
}

int GeneralModel::block_of(int column) const {
  return static_cast<int>(std::ranges::upper_bound(blocks_, column, {}, &Block::end_column) - blocks_.begin());
}

const Objective& GeneralModel::objective(int index) const {
  return index == 0 ? core_.leader : index == 1 ? core_.follower : further_objectives_[index - 2];
}

void GeneralModel::require_two_stages() const {
  if (is_two_stage()) return;
  const bool has_more_stages = stages() > 2;
  throw DiagnosticError(
      {.code = has_more_stages ? "unsupported-stages" : "unsupported-followers",
       .message = has_more_stages ? fmt::format("the model has {} stages, and this needs at most two", stages())
                                  : fmt::format("{} blocks follow the first, and this needs one", blocks_.size() - 1),
       .hint = has_more_stages ? "give each later decision a copy for each outcome, within stage 2"
                               : "merge followers that do not interact into one",
       .file = source()});
}

const Problem& GeneralModel::two_stage_view() const& {
  require_two_stages();
  return core_;
}

Problem GeneralModel::two_stage_view() && {
  require_two_stages();
  return std::move(core_);
}

void GeneralModel::set_ties(Ties ties) {
  for (Player& follower : std::span(players_).subspan(1)) follower.ties = ties;
  note_deciders();
}

void GeneralModel::note_deciders() {
  core_.deciders = players_.size() < 2                         ? Deciders::one
                   : players_.back().ties == Ties::pessimistic ? Deciders::pessimistic
                                                               : Deciders::optimistic;
}

std::string class_of(const GeneralModel& model) {
  if (model.is_two_stage()) return class_of(model.two_stage_view());
  return model.players().size() == 1 ? "multistage" : "multilevel";
}

std::vector<int> priced_rows(const GeneralModel& model) {
  return model.is_two_stage() ? priced_rows(model.two_stage_view()) : std::vector<int>();
}

}  // namespace mlv
