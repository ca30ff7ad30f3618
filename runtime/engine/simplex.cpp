#include "runtime/engine/simplex.hpp"

#include <algorithm>

#include "runtime/engine/thresholds.hpp"

namespace mlv {

bool LpModel::is_large() const { return variables() >= threshold::presolved_variables; }

bool LpModel::has_slack_basis() const {
  return std::all_of(place.begin() + columns(), place.end(), [](Place where) { return where == Place::basic; });
}

void LpModel::set_slack_basis() {
  std::fill_n(place.begin(), columns(), Place::lower);
  std::fill(place.begin() + columns(), place.end(), Place::basic);
}

}  // namespace mlv
