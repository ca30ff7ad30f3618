#pragma once

#include <string>
#include <vector>

#include "runtime/analysis/functions/piecewise.hpp"
#include "runtime/output/text.hpp"

namespace mlv {

/// Piecewise linear functions over one range, to be drawn together. Its words may be users' text.
struct Plot {
  enum class Pen { main, below, above };
  struct Curve {
    std::string label;
    std::vector<FunctionPiece> pieces;
    Pen pen = Pen::main;
  };
  std::string title;
  std::string axis;
  Interval range;
  std::vector<Curve> curves;  ///< The first sets the scale; others may leave the frame.
  std::vector<std::pair<double, double>> marks;
  std::string mark_label;

  /// The values that the frame spans: never a single one.
  [[nodiscard]] Interval heights() const;
};

/// The first curve, in Braille dots.
[[nodiscard]] std::string plot_text(const Plot& plot);

/// One SVG image, with the plots one below another. A ring marks an end that a piece does not reach.
[[nodiscard]] std::string plots_svg(std::span<const Plot> plots);

/// An SVG image of one plot, without its title, to stand in a page.
[[nodiscard]] std::string inline_svg(const Plot& plot, int width);

/// Round numbers within a range, which cut it into at most `count` parts.
[[nodiscard]] std::vector<double> ticks_in(Interval range, int count);

}  // namespace mlv
