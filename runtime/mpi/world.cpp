#include "runtime/mpi/world.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include <fmt/core.h>
#include <mpi.h>

namespace mlv::mpi {
namespace {

/// MPI counts in ints. A message goes in pieces of this size, and ends with a shorter one.
constexpr std::size_t piece_bytes = std::size_t{1} << 30;

}  // namespace

World::World() {
  int support = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &support);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (support < MPI_THREAD_SERIALIZED) abort("this MPI library was built without support for threads");
}

World::~World() { MPI_Finalize(); }

void World::send(int to, Channel channel, const std::string& bytes) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t start = 0; start <= bytes.size(); start += piece_bytes) {
    MPI_Send(bytes.data() + start, static_cast<int>(std::min(piece_bytes, bytes.size() - start)), MPI_BYTE, to,
             static_cast<int>(channel), MPI_COMM_WORLD);
  }
}

std::optional<std::string> World::try_receive(int from, Channel channel) {
  const std::scoped_lock lock(mutex_);
  const int tag = static_cast<int>(channel);
  int has_come = 0;
  MPI_Iprobe(from, tag, MPI_COMM_WORLD, &has_come, MPI_STATUS_IGNORE);
  if (has_come == 0) return std::nullopt;
  std::string bytes;
  for (int count = piece_bytes; count == piece_bytes;) {
    MPI_Status status;
    MPI_Probe(from, tag, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &count);
    bytes.resize(bytes.size() + count);
    MPI_Recv(bytes.data() + bytes.size() - count, count, MPI_BYTE, from, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  return bytes;
}

std::string World::receive(int from, Channel channel, const std::function<void()>& meanwhile) {
  using namespace std::chrono_literals;
  using Clock = std::chrono::steady_clock;
  for (const Clock::time_point start = Clock::now();;) {
    if (std::optional<std::string> bytes = try_receive(from, channel)) return std::move(*bytes);
    if (meanwhile) meanwhile();
    const Clock::duration waited = Clock::now() - start;
    if (waited < 50ms) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::min<Clock::duration>(waited / 100, 2ms));
    }
  }
}

void World::abort(const std::string& reason) const {
  fmt::print(stderr, "mlv: error: rank {}: {}\n", rank_, reason);
  MPI_Abort(MPI_COMM_WORLD, 1);
  std::_Exit(1);
}

}  // namespace mlv::mpi
