#pragma once

#include <any>
#include <map>
#include <mutex>
#include <string>

#include "runtime/engine/stop.hpp"
#include "runtime/second_stage/lanes.hpp"

namespace mlv {

/// One process's part of some work. Its lanes count from its own first scenario.
struct Portion {
  std::vector<Lane> lanes;
  int first = 0;  ///< That scenario's place among all.
  int threads = 0;
  Stop stop;

  [[nodiscard]] int size() const { return lanes.back().end; }
  [[nodiscard]] Lane range() const { return {first, first + size()}; }
};

/// The other processes of a run, numbered from 1, as spread.hpp drives them. Values travel as the Setup, Question and
/// Answer of a kind of share that the implementation knows.
class Ranks {
 public:
  virtual ~Ranks() = default;

  /// With this process.
  [[nodiscard]] virtual int size() const = 0;
  /// Makes a share on a rank, and returns its number. A fault in that shows at its first answer.
  [[nodiscard]] virtual long open(int rank, std::any setup, const Portion& portion) = 0;
  virtual void close(int rank, long share) noexcept = 0;
  /// A rank has one question at a time, which `await` or `abandon` ends.
  virtual void ask(int rank, long share, std::any question) = 0;
  /// Throws what the share threw. Once the stop is reached, so is the share's.
  [[nodiscard]] virtual std::any await(int rank, const Stop& stop) = 0;
  /// Stops the work on any open question, and drops the answers.
  virtual void abandon() noexcept = 0;

  /// Figures of the traffic so far, for a result's statistics.
  [[nodiscard]] virtual std::map<std::string, long> counts() const = 0;

  std::mutex turn;  ///< Held by the thread that calls the above.
};

}  // namespace mlv
