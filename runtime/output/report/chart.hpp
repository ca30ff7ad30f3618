#pragma once

#include <string>
#include <string_view>

#include "runtime/engine/linear_program.hpp"

namespace mlv::report {

/// A drawing that takes the page's width while its words keep their size: all places in it are percentages.
/// What lies outside the ranges is drawn at the edge.
class Chart {
 public:
  enum class Pen { first, second, third, fourth };
  struct Axis {
    Interval range;
    std::string_view unit;  ///< Follows each tick's number.
    bool has_ticks = true;
  };
  struct Place {
    double across = 0;
    double up = 0;
  };

  Chart(Axis across, Axis up, int height);

  void line(Place from, Place to, Pen pen);
  void box(Place one, Place opposite, Pen pen);
  void dot(Place place, Pen pen);
  /// Adds to the legend.
  void key(std::string_view label, Pen pen);

  [[nodiscard]] std::string html(std::string_view caption) const;

 private:
  [[nodiscard]] double x(double value) const;
  [[nodiscard]] double y(double value) const;

  Interval across_;
  Interval up_;
  int height_;
  std::size_t margin_ = 2;  ///< In characters, for the ticks on the left.
  std::string marks_;
  std::string keys_;
};

/// The range with some room at both ends, also where it is a single value.
[[nodiscard]] Interval padded(Interval range);

}  // namespace mlv::report
