#pragma once

#include <atomic>
#include <climits>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "runtime/engine/stop.hpp"

namespace mlv {

/// What one solve is allowed, and what it has found so far. Any thread may use it.
///
/// Values here are of the whole objective, constants included, turned into one to minimise. An algorithm reports as it
/// goes, so that wherever a limit unwinds it, the best point and a valid bound are left behind.
class Run {
 public:
  struct Settings {
    Stop stop;
    double gap = 0;
    long node_limit = LONG_MAX;
    int threads = 1;
    /// Sees each new incumbent, one call at a time.
    std::function<void(const Point&)> on_incumbent;
  };

  explicit Run(Settings settings) : settings_(std::move(settings)) {}

  [[nodiscard]] const Stop& stop() const { return settings_.stop; }
  [[nodiscard]] double gap() const { return settings_.gap; }
  [[nodiscard]] int threads() const { return settings_.threads; }
  [[nodiscard]] long nodes_left() const { return settings_.node_limit - nodes(); }

  [[nodiscard]] double incumbent() const { return incumbent_.load(std::memory_order_relaxed); }
  [[nodiscard]] double bound() const { return std::min(bound_.load(std::memory_order_relaxed), incumbent()); }
  [[nodiscard]] long nodes() const { return nodes_.load(std::memory_order_relaxed); }
  /// Whether a bound is so near the incumbent that the solve may end on it.
  [[nodiscard]] bool within_gap(double lower_bound) const;
  [[nodiscard]] std::optional<Point> point() const;
  [[nodiscard]] std::map<std::string, long> counts() const;

  /// Keeps a feasible point, in which each second stage is optimal, if it beats the incumbent.
  void offer(double value, Point point);
  void raise_bound(double lower_bound);
  /// Counts nodes that are about to be solved. Throws Stopped at any limit.
  void start_nodes(long count = 1);
  /// Adds to a figure of the result's statistics.
  void count(const std::string& name, long amount);

 private:
  Settings settings_;
  std::atomic<double> incumbent_ = infinity;
  std::atomic<double> bound_ = -infinity;
  std::atomic<long> nodes_ = 0;
  mutable std::mutex mutex_;
  std::optional<Point> point_;
  std::map<std::string, long> counts_;
};

}  // namespace mlv
