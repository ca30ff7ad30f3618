#pragma once

#include <optional>

#include "compiler/problem/problem.hpp"

namespace mlv {

/// The substitution  x = shift + x',  for each variable whose range lies far from 0, or is narrow for its distance.
///
/// It is always valid, and keeps every objective's value. Without it such a variable makes rows, cuts and objectives
/// small differences of large numbers, whose rounding errors exceed the solvers' tolerances.
class Centring {
 public:
  /// Empty where no variable needs it.
  [[nodiscard]] static std::optional<Centring> of(const Problem& problem);

  [[nodiscard]] const Problem& problem() const { return centred_; }
  [[nodiscard]] double shift(int column) const { return shifts_[column]; }
  /// How far rounding may put the objective off, when it is computed in the user's variables.
  [[nodiscard]] double objective_noise() const { return objective_noise_; }

  [[nodiscard]] Point centred(Point point) const { return moved(std::move(point), -1); }
  [[nodiscard]] Point restored(Point point) const { return moved(std::move(point), 1); }

 private:
  Centring(const Problem& problem, std::vector<double> shifts);
  [[nodiscard]] double centred_bound(double bound, int column) const;
  void centre_scenario(const Problem& original, Scenario& scenario);
  [[nodiscard]] Point moved(Point point, double sign) const;

  std::vector<double> shifts_;
  Problem centred_;
  double objective_noise_ = 0;
};

}  // namespace mlv
