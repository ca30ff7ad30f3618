#pragma once

#include <atomic>
#include <climits>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "runtime/engine/stop.hpp"
#include "runtime/search/history.hpp"
#include "runtime/search/memory.hpp"
#include "runtime/search/pool.hpp"

namespace mlv {

/// A feasible point, for the debug check of audit.hpp.
struct KnownPoint {
  Point point;
  double objective = 0;  ///< In the run's terms.
};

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
    /// Sees new incumbents, one call at a time. Of those that arrive during a call, it sees the last.
    std::function<void(const Point&)> on_incumbent;
    double memory_limit = infinity;  ///< In bytes, as the gauge's reading is.
    std::function<double()> memory_gauge = resident_bytes;
    std::optional<KnownPoint> known;
    Ranks* ranks = nullptr;
  };

  /// While one lives, the run's `stop()` answers to `halt()` alone, and its owner must watch the limits.
  class Haltable {
   public:
    explicit Haltable(Run& run) : run_(run) { run_.stop_ = &run_.halt_stop_; }
    Haltable(const Haltable&) = delete;
    Haltable& operator=(const Haltable&) = delete;
    ~Haltable() {
      run_.stop_ = &run_.settings_.stop;
      run_.halted_ = false;
    }
    [[nodiscard]] const Stop& limits() const { return run_.settings_.stop; }

   private:
    Run& run_;
  };

  explicit Run(Settings settings) : meter_(settings.stop), settings_(metered(std::move(settings))) {}

  /// For one of several methods that work on the same problem. It shares the incumbent, the bound, the nodes and the
  /// counts of `whole`, and has its settings but for these.
  Run(const Run& whole, const Stop& stop, int threads) : Run(whole.settings_) {
    meter_.outer = stop;
    settings_.stop = stop.paced_by(&meter_);
    settings_.threads = threads;
    halt_stop_ = settings_.stop.answering_to(&halted_);
    record_ = whole.record_;
  }

  /// For a search on the side, with a record of its own, within what is left of this run's limits.
  [[nodiscard]] Settings side_settings() const {
    return {.stop = stop(), .node_limit = nodes_left(), .threads = threads(), .ranks = settings_.ranks};
  }

  [[nodiscard]] const Stop& stop() const { return *stop_; }
  [[nodiscard]] bool is_on(Switch which) const { return settings_.stop.is_on(which); }
  [[nodiscard]] double gap() const { return settings_.gap; }
  [[nodiscard]] int threads() const { return settings_.threads; }
  [[nodiscard]] Pool pool() const { return {settings_.threads, settings_.ranks}; }
  [[nodiscard]] double memory_limit() const { return settings_.memory_limit; }
  [[nodiscard]] long nodes_left() const { return settings_.node_limit - nodes(); }
  [[nodiscard]] const std::optional<KnownPoint>& known() const { return settings_.known; }
  /// The bytes that the process may still take before memory is short; infinite without a limit. Size tables by it.
  [[nodiscard]] double spare_memory() const;
  /// Whether memory was near its limit when `start_nodes` last looked.
  [[nodiscard]] bool is_short_of_memory() const { return is_short_of_memory_.load(std::memory_order_relaxed); }

  [[nodiscard]] double incumbent() const { return record_->incumbent.load(std::memory_order_relaxed); }
  [[nodiscard]] double bound() const { return std::min(record_->bound.load(std::memory_order_relaxed), incumbent()); }
  [[nodiscard]] long nodes() const { return record_->nodes.load(std::memory_order_relaxed); }
  /// The best bound that was reported to this run itself.
  [[nodiscard]] double own_bound() const { return own_bound_.load(std::memory_order_relaxed); }
  /// What its solvers have charged in this process, in about seconds. It is the same in every run of a problem.
  [[nodiscard]] double work() const { return static_cast<double>(meter_.total.load(std::memory_order_relaxed)) / 1e9; }
  /// Whether a bound is so near the incumbent that the solve may end on it.
  [[nodiscard]] bool within_gap(double lower_bound) const;
  [[nodiscard]] std::optional<Point> point() const;
  [[nodiscard]] std::map<std::string, long> counts() const;
  [[nodiscard]] std::vector<ProgressSample> history() const { return record_->history.outline(); }

  /// Keeps a feasible point, in which each second stage is optimal, if it beats the incumbent.
  void offer(double value, Point point);
  void raise_bound(double lower_bound);
  /// Counts nodes that are about to be solved. Throws Stopped at any limit.
  void start_nodes(long count = 1);
  /// Adds to a figure of the result's statistics.
  void count(const std::string& name, long amount);
  /// Makes `stop()`, and its copies, throw. Only for the owner of a Haltable.
  void halt() { halted_ = true; }

 private:
  struct Record {
    std::atomic<double> incumbent = infinity;
    std::atomic<double> bound = -infinity;
    std::atomic<long> nodes = 0;
    std::mutex mutex;
    std::shared_ptr<const Point> point;
    std::mutex reporting;  ///< Held during `on_incumbent`.
    std::map<std::string, long> counts;
    History history;
  };

  /// Sums whole numbers, so that the order of the threads does not matter.
  struct Meter final : Pacer {
    explicit Meter(Stop stop) : outer(std::move(stop)) {}
    void charge(double work) override {
      total.fetch_add(static_cast<long>(work), std::memory_order_relaxed);
      outer.charge(work);
    }
    Stop outer;
    std::atomic<long> total = 0;
  };

  [[nodiscard]] Settings metered(Settings settings) {
    settings.stop = settings.stop.paced_by(&meter_);
    return settings;
  }
  void check_memory();
  void note_progress() { record_->history.note({settings_.stop.elapsed(), incumbent(), bound()}); }

  Meter meter_;
  Settings settings_;
  std::atomic<bool> halted_ = false;
  Stop halt_stop_ = settings_.stop.answering_to(&halted_);
  const Stop* stop_ = &settings_.stop;
  std::atomic<bool> is_short_of_memory_ = false;
  std::atomic<double> own_bound_ = -infinity;
  std::shared_ptr<Record> record_ = std::make_shared<Record>();
};

}  // namespace mlv
