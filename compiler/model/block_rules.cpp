#include <algorithm>

#include "compiler/model/rules.hpp"

namespace mlv::rules {
namespace {

void require_order(bool holds, int block, std::string rule) {
  if (!holds) fail({"blocks", block}, "wrong-stage", std::move(rule), "list the blocks by stage, then by level");
}

}  // namespace

std::vector<int> check_blocks(const GeneralModel& model) {
  const std::span<const Block> blocks = model.blocks();
  require_order(blocks.size() >= 2, 0, "a model has two blocks or more, of which the later may be empty");
  require_index(blocks.front().columns, model.size() + 1, {"first_stage_size"});
  if (model.is_two_stage()) {
    const Deciders deciders = model.two_stage_view().deciders;
    require_index(static_cast<int>(deciders), static_cast<int>(Deciders::pessimistic) + 1, {"deciders"});
  }
  for (int index = 0; const Player& player : model.players()) {
    require_index(player.objective, index == 0 ? 1 : model.objectives(), {"players", index, "objective"});
    ++index;
  }
  std::vector<int> row_blocks(model.rows().size(), -1);
  int columns = 0;
  for (int index = 0; index < std::ssize(blocks); ++index) {
    const Block& block = blocks[index];
    require_index(block.player, static_cast<int>(model.players().size()), {"blocks", index, "player"});
    require_index(block.objective, model.objectives(), {"blocks", index, "objective"});
    require_index(block.columns, model.size() - columns + 1, {"blocks", index, "columns"});
    require_order(block.first_column == columns, index, "a block's columns follow those of the block before");
    columns += block.columns;
    if (index == 0) {
      require_order(block.stage == 1 && block.player == 0 && block.objective == 0, index,
                    "the first block is the first player's, at stage 1");
    } else {
      const Block& before = blocks[index - 1];
      require_order(block.stage > 1 && !block.moves_before(before) && block.stage <= before.stage + 1, index,
                    "a block is of the stage before it or of the next, and only the first is of stage 1");
    }
    for (const int row : block.rows) {
      require_index(row, static_cast<int>(row_blocks.size()), {"blocks", index, "rows"});
      if (row_blocks[row] >= 0) fail({"rows", row}, "wrong-stage", "two blocks have this row", "give it to one");
      row_blocks[row] = index;
    }
  }
  require_order(columns == model.size(), static_cast<int>(blocks.size()) - 1, "the last block has the last column");
  if (const auto lost = std::ranges::find(row_blocks, -1); lost != row_blocks.end())
    fail({"rows", static_cast<int>(lost - row_blocks.begin())}, "wrong-stage", "no block has this row",
         "give it to one");
  return row_blocks;
}

}  // namespace mlv::rules
