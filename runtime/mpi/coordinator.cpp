#include "runtime/mpi/coordinator.hpp"

#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace mlv::mpi {
namespace {

template <class Variant, std::size_t index = 0>
Variant as_variant(std::any& value) {
  if constexpr (index == std::variant_size_v<Variant>) {
    throw std::logic_error("the ranks do not know this kind of share");
  } else {
    if (auto* const found = std::any_cast<std::variant_alternative_t<index, Variant>>(&value)) return std::move(*found);
    return as_variant<Variant, index + 1>(value);
  }
}

[[noreturn]] void throw_again(Failure failure, int rank, const Stop& stop) {
  if (failure.limit) throw Stopped(stop.reached().value_or(*failure.limit));
  failure.fault.message += fmt::format(" (on rank {})", rank);
  if (failure.is_internal) throw std::runtime_error(failure.fault.message);
  throw DiagnosticError(std::move(failure.fault));
}

}  // namespace

Coordinator::~Coordinator() {
  for (int rank = 1; rank < world_.size(); ++rank) tell(rank, Quit{});
}

void Coordinator::tell(int rank, const Order& order) {
  const std::string bytes = encode(order);
  bytes_sent_ += std::ssize(bytes);
  world_.send(rank, Channel::work, bytes);
}

/// It names the question, since it may arrive after that is answered.
void Coordinator::cancel(int rank) {
  if (!std::exchange(lines_[rank].is_cancelled, true))
    world_.send(rank, Channel::cancel, std::to_string(lines_[rank].questions));
}

long Coordinator::open(int rank, std::any setup, const Portion& portion) {
  tell(rank, Open{++shares_, as_variant<Shares::Setup>(setup), portion.lanes, portion.first, portion.threads,
                  portion.stop.engine(), portion.stop.switches()});
  return shares_;
}

void Coordinator::close(int rank, long share) noexcept { tell(rank, Close{share}); }

void Coordinator::ask(int rank, long share, std::any question) {
  tell(rank, Ask{share, as_variant<Shares::Question>(question)});
  if (rank == 1) last_call_ = clock_.elapsed();
  lines_[rank] = {lines_[rank].questions + 1, true};
}

std::any Coordinator::await(int rank, const Stop& stop) {
  std::string bytes = world_.receive(rank, Channel::work, [&] {
    if (!stop.reached()) return;
    for (int other = rank; other < size(); ++other) {
      if (lines_[other].is_busy) cancel(other);
    }
  });
  lines_[rank].is_busy = false;
  const double now = clock_.elapsed();
  round_seconds_ += now - std::exchange(last_call_, now);
  bytes_received_ += std::ssize(bytes);
  Outcome outcome = decode_outcome(std::move(bytes));
  if (auto* const failure = std::get_if<Failure>(&outcome)) throw_again(std::move(*failure), rank, stop);
  return std::visit([](auto& answer) { return std::any(std::move(answer)); }, std::get<Shares::Answer>(outcome));
}

void Coordinator::abandon() noexcept {
  try {
    for (int rank = 1; rank < size(); ++rank) {
      if (lines_[rank].is_busy) cancel(rank);
    }
    for (int rank = 1; rank < size(); ++rank) {
      if (std::exchange(lines_[rank].is_busy, false)) static_cast<void>(world_.receive(rank, Channel::work));
    }
  } catch (const std::bad_alloc&) {
    world_.abort("the memory ran out");
  }
}

std::map<std::string, long> Coordinator::counts() const {
  return {{"ranks", size()},
          {"rounds_over_ranks", size() > 1 ? lines_[1].questions : 0},
          {"milliseconds_in_rounds", static_cast<long>(1000 * round_seconds_)},
          {"bytes_to_ranks", bytes_sent_},
          {"bytes_from_ranks", bytes_received_}};
}

}  // namespace mlv::mpi
