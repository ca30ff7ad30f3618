#include "runtime/search/run.hpp"

#include "runtime/engine/tolerances.hpp"

namespace mlv {

bool Run::within_gap(double lower_bound) const {
  const double best = incumbent();
  return best < infinity && lower_bound >= best - tolerance::near(best, std::max(gap(), tolerance::objective));
}

std::optional<Point> Run::point() const {
  const std::scoped_lock lock(mutex_);
  return point_;
}

std::map<std::string, long> Run::counts() const {
  const std::scoped_lock lock(mutex_);
  return counts_;
}

void Run::offer(double value, Point point) {
  const std::scoped_lock lock(mutex_);
  if (value >= incumbent()) return;
  incumbent_ = value;
  point_ = std::move(point);
  if (settings_.on_incumbent) settings_.on_incumbent(*point_);
}

void Run::raise_bound(double lower_bound) {
  double known = bound_.load(std::memory_order_relaxed);
  while (lower_bound > known && !bound_.compare_exchange_weak(known, lower_bound)) {
  }
}

void Run::start_nodes(long count) {
  stop().check();
  if (count > nodes_left()) throw Stopped(Limit::nodes);
  nodes_.fetch_add(count, std::memory_order_relaxed);
}

void Run::count(const std::string& name, long amount) {
  if (amount == 0) return;
  const std::scoped_lock lock(mutex_);
  counts_[name] += amount;
}

}  // namespace mlv
