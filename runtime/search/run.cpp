#include "runtime/search/run.hpp"

#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr double short_share = 0.8;  ///< Of the memory limit.
constexpr long nodes_between_readings = 256;

}  // namespace

bool Run::within_gap(double lower_bound) const {
  const double best = incumbent();
  return best < infinity && lower_bound >= best - tolerance::near(best, std::max(gap(), tolerance::objective));
}

std::optional<Point> Run::point() const {
  const std::scoped_lock lock(record_->mutex);
  return record_->point ? std::optional(*record_->point) : std::nullopt;
}

std::map<std::string, long> Run::counts() const {
  const std::scoped_lock lock(record_->mutex);
  return record_->counts;
}

void Run::offer(double value, Point point) {
  std::unique_lock lock(record_->mutex);
  if (value >= incumbent()) return;
  record_->incumbent = value;
  note_progress();
  record_->point = std::make_shared<const Point>(std::move(point));
  if (!settings_.on_incumbent) return;
  // The call may be long, so no other thread waits for it: whoever is reporting takes the newer point too.
  const std::unique_lock reporting(record_->reporting, std::try_to_lock);
  for (std::shared_ptr<const Point> seen; reporting && seen != record_->point;) {
    seen = record_->point;
    lock.unlock();
    settings_.on_incumbent(*seen);
    lock.lock();
  }
}

void Run::raise_bound(double lower_bound) {
  const auto raise = [lower_bound](std::atomic<double>& bound) {
    double known = bound.load(std::memory_order_relaxed);
    while (lower_bound > known && !bound.compare_exchange_weak(known, lower_bound)) {
    }
    return lower_bound > known;
  };
  if (raise(own_bound_) && raise(record_->bound)) note_progress();
}

double Run::spare_memory() const {
  return std::max(0.0, short_share * settings_.memory_limit - settings_.memory_gauge());
}

void Run::check_memory() {
  const double used = settings_.memory_gauge();
  if (used >= settings_.memory_limit) throw Stopped(Limit::memory);
  is_short_of_memory_ = used >= short_share * settings_.memory_limit;
}

void Run::start_nodes(long count) {
  settings_.stop.check();
  long before = nodes();
  const bool is_reading_due = before / nodes_between_readings != (before + count) / nodes_between_readings;
  if (settings_.memory_limit < infinity && (before == 0 || is_reading_due)) check_memory();
  do {
    if (count > settings_.node_limit - before) throw Stopped(Limit::nodes);
  } while (!record_->nodes.compare_exchange_weak(before, before + count, std::memory_order_relaxed));
}

void Run::count(const std::string& name, long amount) {
  if (amount == 0) return;
  const std::scoped_lock lock(record_->mutex);
  record_->counts[name] += amount;
}

}  // namespace mlv
