#pragma once

// Models beyond two stages, built by hand.

#include "compiler/model/general_model.hpp"

namespace mlv::testing {

/// Stock is bought at 1, 2 and 4 in three stages. Demand is 1 or 3 at stage 2, and again at stage 3, independently, so
/// the graph has four outcomes for the tree's six. The columns are buy1, buy2, keep2 and buy3.
inline GeneralModel::Parts inventory() {
  const auto demand = [](int row, double amount) {
    return std::vector<Change>{{Change::Target::row_lower, row, -1, amount}};
  };
  const std::vector<OutcomeNode::Arc> last{{3, 0.25}, {4, 0.75}};
  return {.players = {{"planner"}},
          .blocks = {{"stage 1", 0, 1, 1, 0, 0, 1, {}},
                     {"stage 2", 0, 2, 1, 1, 1, 2, {0}},
                     {"stage 3", 0, 3, 1, 2, 3, 1, {1}}},
          .variables = {{"buy1", 0, 4}, {"buy2", 0, 4}, {"keep2", 0, 9}, {"buy3", 0, 9}},
          .rows = {{"meet2", RowRole::second_stage, {{0, 1}, {1, 1}, {2, -1}}, 0},
                   {"meet3", RowRole::second_stage, {{2, 1}, {3, 1}}, 0}},
          .objectives = {{.terms = {{0, 1}, {1, 2}, {3, 4}}}, {.terms = {{1, 2}}}, {.terms = {{3, 4}}}},
          .first_outcomes = {{1, 0.5}, {2, 0.5}},
          .outcomes = {{"low", demand(0, 1), {2, last}},
                       {"high", demand(0, 3), {2, last}},
                       {"low", demand(1, 1), {3, {}}},
                       {"high", demand(1, 3), {3, {}}}}};
}

/// Buys 3 at first, and later only what is missing. Its paths cost 3, 7, 7 and 15.
inline Point frugal_plan() { return {{3}, {{0, 2, 0}, {0, 2, 1}, {0, 0, 1}, {0, 0, 3}}}; }

/// Three integers from 0 to 3, each a player's, with  x + y + z <= 5  as a row of the last. With `in_turn` the players
/// move one after another. Otherwise the second has that row too, and the two followers move at once.
inline GeneralModel::Parts three_players(std::vector<Objective> objectives, bool in_turn) {
  const Row shared{"", RowRole::second_stage, {{0, 1}, {1, 1}, {2, 1}}, -infinity, 5};
  GeneralModel::Parts parts{.players = {{"leader"}, {"attacker", 1}, {"operator", 2}},
                            .blocks = {{"leader", 0, 1, 1, 0, 0, 1, {}},
                                       {"attacker", 1, 2, 2, 1, 1, 1, {}},
                                       {"operator", 2, 2, in_turn ? 3 : 2, 2, 2, 1, {0}}},
                            .variables = {{"x", 0, 3, true}, {"y", 0, 3, true}, {"z", 0, 3, true}},
                            .rows = {shared},
                            .objectives = std::move(objectives),
                            .first_outcomes = {{1, 1}},
                            .outcomes = {{"base", {}, {2, {}}}}};
  if (in_turn) return parts;
  parts.rows.push_back(shared);
  parts.blocks[1].rows = {1};
  return parts;
}

}  // namespace mlv::testing
