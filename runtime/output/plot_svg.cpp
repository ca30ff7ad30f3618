#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include <fmt/core.h>

#include "runtime/output/plot.hpp"

namespace mlv {
namespace {

constexpr int image_width = 720;
constexpr int height = 380;  ///< Of one plot.
constexpr int left = 64;
constexpr int top = 60;
constexpr int bottom = height - 52;

constexpr const char* styles = R"(<style>
.plots { --paper: #fff; --ink: #1d2430; --grid: #e2e6ec; --main: #1558c0; --below: #13805b; --above: #c4500a; font: 13px system-ui, sans-serif }
@media screen and (prefers-color-scheme: dark) {
  .plots { --paper: #14181f; --ink: #e4e8ef; --grid: #2c333f; --main: #7ab0ff; --below: #4fd1a1; --above: #ffa45c }
}
.plots text { fill: var(--ink); stroke: none } .plots .title { font-size: 15px; font-weight: 600 }
.plots .paper, .plots .open { fill: var(--paper) } .plots .grid { stroke: var(--grid) }
.plots .main { stroke: var(--main); fill: var(--main); stroke-width: 2.5 }
.plots .below { stroke: var(--below); fill: var(--below); stroke-width: 1.5 }
.plots .above { stroke: var(--above); fill: var(--above); stroke-width: 1.5 }
.plots .below line { stroke-dasharray: 7 3 } .plots .above line { stroke-dasharray: 3 3 }
.plots line.jump { stroke-width: 1; stroke-dasharray: 1 4 } .plots circle { stroke-width: 1.5 }
.plots .mark { fill: none; stroke: var(--ink) }
</style>
)";

const char* class_of(Plot::Pen pen) { return std::array{"main", "below", "above"}[static_cast<int>(pen)]; }

class Panel {
 public:
  /// Without a title, the legend has its line too.
  Panel(const Plot& plot, int width, bool has_title)
      : plot_(plot), right_(width - 24), has_title_(has_title), across_(plot.range), up_(plot.heights()) {
    if (coincide(across_.lower, across_.upper)) across_ = {across_.lower - 1, across_.upper + 1};
    const double room = (up_.upper - up_.lower) * (plot.curves.size() > 1 ? 0.2 : 0.06);
    up_ = {up_.lower - room, up_.upper + room};
  }

  [[nodiscard]] std::string svg() {
    draw_frame();
    // The main curve comes first, so that a bound shows on top of it where the two agree.
    for (const Plot::Curve& curve : plot_.curves) draw(curve);
    for (const auto& [t, value] : plot_.marks) draw_mark(x(t), y(value));
    draw_legend();
    return std::move(text_);
  }

 private:
  [[nodiscard]] double x(double t) const {
    return std::lerp(left, right_, (t - across_.lower) / (across_.upper - across_.lower));
  }
  [[nodiscard]] double y(double value) const {
    return std::lerp(bottom, top, (value - up_.lower) / (up_.upper - up_.lower));
  }

  void line(double x1, double y1, double x2, double y2, std::string_view kind = "piece") {
    text_ += fmt::format("<line class=\"{}\" x1=\"{:.1f}\" y1=\"{:.1f}\" x2=\"{:.1f}\" y2=\"{:.1f}\"/>\n", kind, x1, y1,
                         x2, y2);
  }

  void write(double at_x, double at_y, std::string_view attribute, std::string_view words) {
    text_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at_x, at_y, attribute, markup_text(words));
  }

  void draw_mark(double at_x, double at_y) {
    text_ += fmt::format("<path class=\"mark\" d=\"M{:.1f} {:.1f}m-7 0l7 -7l7 7l-7 7z\"/>\n", at_x, at_y);
  }

  void draw_frame() {
    if (has_title_) write(left, 24, "class=\"title\"", plot_.title);
    write((left + right_) / 2.0, bottom + 40, "text-anchor=\"middle\"", plot_.axis);
    for (const double t : ticks_in(across_, right_ / 80)) {
      line(x(t), top, x(t), bottom, "grid");
      write(x(t), bottom + 18, "text-anchor=\"middle\"", number_text(t));
    }
    for (const double value : ticks_in(up_, 8)) {
      line(left, y(value), right_, y(value), "grid");
      write(left - 8, y(value) + 4, "text-anchor=\"end\"", fmt::format("{:.6g}", value + 0.0));
    }
    if (plot_.curves.front().pieces.empty())
      write((left + right_) / 2.0, (top + bottom) / 2.0, "text-anchor=\"middle\"", "infeasible throughout");
  }

  /// The part of a piece that lies within the frame.
  void draw(const FunctionPiece& piece) {
    Interval seen{piece.from, piece.to};
    const auto [slope, intercept] = piece.line;
    if (slope == 0 && (intercept < up_.lower || intercept > up_.upper)) return;
    if (slope != 0) {
      const double a = (up_.lower - intercept) / slope;
      const double b = (up_.upper - intercept) / slope;
      seen = {std::max(seen.lower, std::min(a, b)), std::min(seen.upper, std::max(a, b))};
    }
    if (seen.lower < seen.upper)
      line(x(seen.lower), y(piece.line.at(seen.lower)), x(seen.upper), y(piece.line.at(seen.upper)));
  }

  void draw(const Plot::Curve& curve) {
    text_ += fmt::format("<g class=\"{}\">\n", class_of(curve.pen));
    std::string ends;
    const auto end_at = [&](double t, double value, bool is_open) {
      if (value < up_.lower || value > up_.upper) return;
      ends += fmt::format("<circle class=\"{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\"/>\n", is_open ? "open" : "closed",
                          x(t), y(value), curve.pen == Plot::Pen::main ? 3.5 : 2);
    };
    const auto within = [&](double value) { return y(std::clamp(value, up_.lower, up_.upper)); };
    bool is_joined = false;
    for (std::size_t k = 0; k < curve.pieces.size(); ++k) {
      const FunctionPiece& piece = curve.pieces[k];
      const bool is_point = piece.from == piece.to;
      draw(piece);
      if (!is_joined && (piece.open_from || piece.from > plot_.range.lower) && !is_point)
        end_at(piece.from, piece.line.at(piece.from), piece.open_from);
      const double last = piece.line.at(piece.to);
      const bool is_followed = k + 1 < curve.pieces.size() && curve.pieces[k + 1].from == piece.to;
      const double next = is_followed ? curve.pieces[k + 1].line.at(piece.to) : infinity;
      is_joined = coincide(last, next) && !piece.open_to;
      if (is_followed && !is_joined) line(x(piece.to), within(last), x(piece.to), within(next), "jump");
      if (!is_joined && (piece.open_to || piece.to < plot_.range.upper || is_point))
        end_at(piece.to, last, piece.open_to);
    }
    text_ += ends + "</g>\n";
  }

  void draw_legend() {
    if (plot_.curves.size() == 1 && plot_.marks.empty()) return;
    const bool is_narrow = right_ < image_width / 2;
    double at = is_narrow ? 0 : left;
    double down = is_narrow ? 20 : 42;
    for (const Plot::Curve& curve : plot_.curves) {
      text_ += fmt::format("<g class=\"{}\">", class_of(curve.pen));
      line(at, down, at + 22, down);
      write(at + 28, down + 4, "", curve.label);
      text_ += "</g>\n";
      at += 48 + 7.0 * static_cast<double>(width_of(curve.label));
      if (is_narrow && at > right_ / 2.0 + 40) std::tie(at, down) = std::pair(0, 42);
    }
    if (plot_.marks.empty()) return;
    draw_mark(at + 7, down);
    write(at + 20, down + 4, "", plot_.mark_label);
  }

  const Plot& plot_;
  int right_;
  bool has_title_;
  Interval across_;
  Interval up_;
  std::string text_;
};

std::string opening(std::string_view title, int width, std::size_t count) {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"plots\" role=\"img\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
      "height=\"{1}\">\n"
      "<title>{2}</title>\n{3}<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n",
      width, height * count, markup_text(title), styles);
}

}  // namespace

std::string inline_svg(const Plot& plot, int width) {
  return opening(plot.title, width, 1) + Panel(plot, width, false).svg() + "</svg>\n";
}

std::string plots_svg(std::span<const Plot> plots) {
  std::string text = opening(plots.front().title, image_width, plots.size());
  for (std::size_t k = 0; k < plots.size(); ++k)
    text += fmt::format("<g transform=\"translate(0 {})\">\n{}</g>\n", height * k,
                        Panel(plots[k], image_width, true).svg());
  return text + "</svg>\n";
}

}  // namespace mlv
