#include "compiler/model/solution.hpp"

#include <algorithm>

namespace mlv {

bool Solution::fits() const {
  const int first = model_.blocks().front().columns;
  return std::ssize(point_.first_stage) == first && std::ssize(point_.second_stage) == tree_.paths() &&
         std::ranges::all_of(point_.second_stage,
                             [&](const auto& values) { return std::ssize(values) == model_.size() - first; });
}

std::span<const double> Solution::on_path(int path, const Block& block) const {
  if (block.stage == 1) return point_.first_stage;
  return std::span(point_.second_stage[path]).subspan(block.first_column - point_.first_stage.size(), block.columns);
}

std::vector<double> Solution::on_path(int path) const {
  std::vector<double> values = point_.first_stage;
  values.insert(values.end(), point_.second_stage[path].begin(), point_.second_stage[path].end());
  return values;
}

}  // namespace mlv
