#include "runtime/output/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr int columns = 60;
constexpr int lines = 10;

/// Each character holds two by four dots.
class Canvas {
 public:
  /// Both shares run from 0 to 1, rightwards and upwards.
  void dot(double across, double up) {
    constexpr std::array<std::array<unsigned, 4>, 2> bits{{{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}}};
    const long x = std::lround(std::clamp(across, 0.0, 1.0) * (2 * columns - 1));
    const long y = std::lround((1 - std::clamp(up, 0.0, 1.0)) * (4 * lines - 1));
    cells_[y / 4][x / 2] |= bits[x % 2][y % 4];
  }

  [[nodiscard]] std::string line(int index) const {
    std::string text;
    for (const unsigned cell : cells_[index]) {
      text += cell == 0
                  ? " "
                  : std::string{'\xE2', static_cast<char>(0xA0 | cell >> 6), static_cast<char>(0x80 | (cell & 0x3F))};
    }
    return text.erase(text.find_last_not_of(' ') + 1);
  }

 private:
  std::array<std::array<unsigned, columns>, lines> cells_{};
};

double share(double value, Interval range) {
  return range.lower < range.upper ? (value - range.lower) / (range.upper - range.lower) : 0.5;
}

}  // namespace

Interval Plot::heights() const {
  Interval span{infinity, -infinity};
  for (const FunctionPiece& piece : curves.front().pieces) {
    for (const double value : {piece.line.at(piece.from), piece.line.at(piece.to)})
      span = {std::min(span.lower, value), std::max(span.upper, value)};
  }
  if (span.lower > span.upper) return {0, 1};
  const double room = coincide(span.lower, span.upper) ? std::max(1.0, std::abs(span.lower) / 10) : 0;
  return {span.lower - room, span.upper + room};
}

std::vector<double> ticks_in(Interval range, int count) {
  const double rough = (range.upper - range.lower) / count;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  std::vector<double> ticks;
  const double first = std::ceil(range.lower / step);
  for (int k = 0; k <= count && (first + k) * step <= range.upper + step * tolerance::shown_zero; ++k)
    ticks.push_back((first + k) * step);
  return ticks;
}

std::string plot_text(const Plot& plot) {
  const Interval heights = plot.heights();
  Canvas canvas;
  for (const FunctionPiece& piece : plot.curves.front().pieces) {
    const double wide = share(piece.to, plot.range) - share(piece.from, plot.range);
    const double high = std::abs(share(piece.line.at(piece.to), heights) - share(piece.line.at(piece.from), heights));
    const int steps = 1 + static_cast<int>(4 * (columns * wide + 2 * lines * high));
    for (int step = 0; step <= steps; ++step) {
      const double t = std::lerp(piece.from, piece.to, static_cast<double>(step) / steps);
      canvas.dot(share(t, plot.range), share(piece.line.at(t), heights));
    }
  }
  const std::string top = fmt::format("{:.5g}", heights.upper + 0.0);
  const std::string bottom = fmt::format("{:.5g}", std::abs(heights.lower) < tolerance::shown_zero ? 0 : heights.lower);
  const std::size_t margin = 2 + std::max(top.size(), bottom.size());
  std::string text;
  for (int line = 0; line < lines; ++line) {
    const std::string label = line == 0 ? top : line == lines - 1 ? bottom : "";
    text += fmt::format("{:>{}} {}{}\n", label, margin, label.empty() ? "│" : "┤", canvas.line(line));
  }
  text += fmt::format("{:{}} └{:─<{}}\n", "", margin, "", columns);
  return text + fmt::format("{:{}}  {:<{}}{:>{}}\n", "", margin, number_text(plot.range.lower), columns / 2,
                            number_text(plot.range.upper), columns / 2);
}

}  // namespace mlv
