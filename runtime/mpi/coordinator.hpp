#pragma once

#include <vector>

#include "runtime/mpi/messages.hpp"
#include "runtime/mpi/world.hpp"

namespace mlv::mpi {

/// The other ranks, as the first sees them. They end when it does.
class Coordinator final : public Ranks {
 public:
  explicit Coordinator(World& world) : world_(world), lines_(world.size()) {}
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;
  ~Coordinator() override;

  [[nodiscard]] int size() const override { return world_.size(); }
  [[nodiscard]] long open(int rank, std::any setup, const Portion& portion) override;
  void close(int rank, long share) noexcept override;
  void ask(int rank, long share, std::any question) override;
  [[nodiscard]] std::any await(int rank, const Stop& stop) override;
  void abandon() noexcept override;
  [[nodiscard]] std::map<std::string, long> counts() const override;

 private:
  struct Line {
    long questions = 0;
    bool is_busy = false;
    bool is_cancelled = false;
  };

  void tell(int rank, const Order& order);
  void cancel(int rank);

  World& world_;
  std::vector<Line> lines_;
  Stop clock_;
  double last_call_ = 0;      ///< When the round last moved on.
  double round_seconds_ = 0;  ///< From each round's first question to its last answer.
  long shares_ = 0;
  long bytes_sent_ = 0;
  long bytes_received_ = 0;
};

}  // namespace mlv::mpi
