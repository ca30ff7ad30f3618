#include "runtime/output/report/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "runtime/output/plot.hpp"
#include "runtime/output/report/html.hpp"

namespace mlv::report {
namespace {

const char* class_of(Chart::Pen pen) { return std::array{"first", "second", "third", "fourth"}[static_cast<int>(pen)]; }

double percent_of(double value, Interval range) {
  const double share = (value - range.lower) / (range.upper - range.lower);
  return std::isnan(share) ? 50 : 100 * std::clamp(share, 0.0, 1.0);
}

/// With the digits that tell it from its neighbours.
std::string tick_text(double value, const Chart::Axis& axis) {
  constexpr double five_digits = 1e-5;
  const bool is_fine = axis.range.upper - axis.range.lower < five_digits * std::abs(value);
  return fmt::format("{}{}", is_fine ? fmt::format("{:.12g}", value) : readable(value), axis.unit);
}

}  // namespace

Chart::Chart(Axis across, Axis up, int height) : across_(across.range), up_(up.range), height_(height) {
  const bool has_long_ticks = tick_text(std::round(across_.upper), across).size() > 7;
  for (const double tick : ticks_in(across_, has_long_ticks ? 3 : 5)) {
    marks_ += fmt::format(R"(<line class="grid" x1="{0:.2f}%" x2="{0:.2f}%" y1="0" y2="100%"/>)"
                          R"(<text x="{0:.2f}%" y="100%" dy="18" text-anchor="middle">{1}</text>)",
                          x(tick), tick_text(tick, across));
  }
  if (!up.has_ticks) return;
  for (const double tick : ticks_in(up_, 6)) {
    const std::string label = tick_text(tick, up);
    margin_ = std::max(margin_, label.size());
    marks_ += fmt::format(R"(<line class="grid" x1="0" x2="100%" y1="{0:.2f}%" y2="{0:.2f}%"/>)"
                          R"(<text x="-8" y="{0:.2f}%" dy="4" text-anchor="end">{1}</text>)",
                          y(tick), label);
  }
}

double Chart::x(double value) const { return percent_of(value, across_); }

double Chart::y(double value) const { return 100 - percent_of(value, up_); }

void Chart::line(Place from, Place to, Pen pen) {
  marks_ += fmt::format("\n<line class=\"{}\" x1=\"{:.2f}%\" y1=\"{:.2f}%\" x2=\"{:.2f}%\" y2=\"{:.2f}%\"/>",
                        class_of(pen), x(from.across), y(from.up), x(to.across), y(to.up));
}

void Chart::box(Place one, Place opposite, Pen pen) {
  marks_ += fmt::format("\n<rect class=\"{}\" x=\"{:.2f}%\" y=\"{:.2f}%\" width=\"{:.2f}%\" height=\"{:.2f}%\"/>",
                        class_of(pen), std::min(x(one.across), x(opposite.across)), std::min(y(one.up), y(opposite.up)),
                        std::abs(x(one.across) - x(opposite.across)), std::abs(y(one.up) - y(opposite.up)));
}

void Chart::dot(Place place, Pen pen) {
  marks_ += fmt::format("\n<circle class=\"{}\" cx=\"{:.2f}%\" cy=\"{:.2f}%\" r=\"4.5\"/>", class_of(pen),
                        x(place.across), y(place.up));
}

void Chart::key(std::string_view label, Pen pen) {
  keys_ += element("span", label, fmt::format("key {}", class_of(pen)));
}

std::string Chart::html(std::string_view caption) const {
  return fmt::format(
      "<figure><div class=\"chart\" style=\"padding-left: {}px\"><svg role=\"img\" aria-label=\"{}\" height=\"{}\">\n"
      "{}\n</svg></div><figcaption><div>{}</div>{}</figcaption></figure>\n",
      10 + 7 * margin_, markup_text(caption), height_, marks_, keys_, markup_text(caption));
}

Interval padded(Interval range) {
  const double room =
      coincide(range.lower, range.upper) ? std::max(1.0, std::abs(range.lower) / 10) : (range.upper - range.lower) / 20;
  return {range.lower - room, range.upper + room};
}

}  // namespace mlv::report
