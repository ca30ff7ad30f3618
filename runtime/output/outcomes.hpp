#pragma once

#include <span>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

/// The distribution of an objective over the scenarios.
class Outcomes {
 public:
  struct Outcome {
    std::size_t scenario = 0;
    double probability = 0;
    double value = 0;
  };

  /// There is at least one, and the probabilities sum to 1.
  Outcomes(std::vector<Outcome> outcomes, Sense sense);

  [[nodiscard]] std::span<const Outcome> best_first() const { return outcomes_; }
  [[nodiscard]] const Outcome& best() const { return outcomes_.front(); }
  [[nodiscard]] const Outcome& worst() const { return outcomes_.back(); }
  /// The value at risk: the best outcome that is not exceeded with this probability.
  [[nodiscard]] const Outcome& quantile(double level) const;
  /// The CVaR: the mean of the worst 1 - level share.
  [[nodiscard]] double tail_mean(double level) const;

 private:
  std::vector<Outcome> outcomes_;
};

}  // namespace mlv
