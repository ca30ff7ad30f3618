#pragma once

#include <optional>

namespace mlv {

/// How often an interval holds the value that it estimates.
inline constexpr double confidence = 0.95;

/// The mean of `size` independent observations, and its two-sided interval.
struct Estimate {
  long size = 0;
  std::optional<double> mean;        ///< Needs one observation.
  std::optional<double> half_width;  ///< Needs two.
};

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
