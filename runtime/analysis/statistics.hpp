#pragma once

#include "mlv/result.hpp"

namespace mlv {

/// The t at which Student's distribution with these degrees of freedom, at least 1, has `confidence` within [-t, t].
[[nodiscard]] double student_t(long degrees);

/// The mean and spread of observations that are not kept (Welford; merged as by Chan, Golub and LeVeque).
class Moments {
 public:
  Moments() = default;

  void add(double value) { add(Moments(value)); }
  void add(const Moments& other);
  [[nodiscard]] Estimate estimate() const;

 private:
  explicit Moments(double value) : size_(1), mean_(value) {}

  long size_ = 0;
  double mean_ = 0;
  double squares_ = 0;  ///< The sum of the squared distances from the mean.
};

}  // namespace mlv
