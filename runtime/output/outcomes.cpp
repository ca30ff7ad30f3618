#include "runtime/output/outcomes.hpp"

#include <algorithm>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

Outcomes::Outcomes(std::vector<Outcome> outcomes, Sense sense) : outcomes_(std::move(outcomes)) {
  std::ranges::stable_sort(outcomes_, {}, [&](const Outcome& outcome) { return sign_of(sense) * outcome.value; });
}

const Outcomes::Outcome& Outcomes::quantile(double level) const {
  double reached = 0;
  for (const Outcome& outcome : outcomes_) {
    reached += outcome.probability;
    if (reached >= level - tolerance::objective) return outcome;
  }
  return worst();
}

double Outcomes::tail_mean(double level) const {
  double left = 1;
  double mean = 0;
  for (std::size_t place = outcomes_.size(); place-- > 0;) {
    const double share = std::min(left, outcomes_[place].probability / (1 - level));
    mean += share * outcomes_[place].value;
    left -= share;
  }
  return mean;
}

}  // namespace mlv
