#include "runtime/algorithms/interdiction/turn_table.hpp"

namespace mlv::interdiction {
namespace {

using Window = TableShape::Window;

void widen(Window& window, int bottom, int top) {
  window.bottom = std::min(window.bottom, std::max(0, bottom));
  window.top = std::max(window.top, std::max(0, top));
}

void trim(TableShape::Level& level) {
  std::vector<Window>& windows = level.windows;
  while (!windows.empty() && windows.back().top < 0) windows.pop_back();
  const auto first = std::ranges::find_if(windows, [](const Window& window) { return window.top >= 0; });
  level.least_budget += static_cast<int>(first - windows.begin());
  windows.erase(windows.begin(), first);
}

}  // namespace

TableShape::TableShape(const Knapsacks& game, const Corridor& corridor, int capacity_grain)
    : grain(capacity_grain), levels(game.size() + 1) {
  // In this pass `top` is the most capacity that a follower keeps who takes every open item, and is not yet in grains.
  levels[0] = {game.budget, {{game.capacity / grain, game.capacity}}};
  int heaviest = 0;
  for (int index = 0; index < game.size(); ++index) {
    const Knapsacks::Item& item = game.items[index];
    heaviest = std::max(heaviest, item.weight);
    const Level& level = levels[index];
    Level& next = levels[index + 1];
    next.least_budget = std::max(0, level.least_budget - item.cost);
    next.windows.resize(level.least_budget + level.windows.size() - next.least_budget);
    const int weight = coarse(item.weight);
    for (int k = 0; k < std::ssize(level.windows); ++k) {
      const Window& window = level.windows[k];
      const int budget = level.least_budget + k;
      if (window.top < 0) continue;
      if (corridor.allows(index, budget, Corridor::leave))
        widen(next.windows[budget - next.least_budget], window.bottom - weight, window.top - item.weight);
      if (corridor.allows(index, budget, Corridor::block))
        widen(next.windows[budget - item.cost - next.least_budget], window.bottom, window.top);
    }
    trim(next);
  }
  // A good reaction seldom passes over more than an item's weight in favour of later ones.
  for (Level& level : levels) {
    for (Window& window : level.windows) {
      if (window.top < 0) continue;
      window.top = std::min(game.capacity, window.top + heaviest) / grain;
      window.start = entries;
      entries += window.top - window.bottom + 1;
    }
  }
}

}  // namespace mlv::interdiction
