#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace mlv::mpi {

enum class Channel { work, cancel };

/// MPI, for as long as it lives. Any thread may use it.
class World {
 public:
  World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  void send(int to, Channel channel, const std::string& bytes);
  [[nodiscard]] std::optional<std::string> try_receive(int from, Channel channel);
  /// Calls `meanwhile` as it waits. After a moment it sleeps between looks, where MPI's own wait would keep a core
  /// busy.
  [[nodiscard]] std::string receive(int from, Channel channel, const std::function<void()>& meanwhile = {});

  /// Ends every rank, for a fault that leaves no way to answer.
  [[noreturn]] void abort(const std::string& reason) const;

 private:
  int rank_ = 0;
  int size_ = 1;
  std::mutex mutex_;
};

}  // namespace mlv::mpi
