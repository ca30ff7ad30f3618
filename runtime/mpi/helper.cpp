#include "runtime/mpi/helper.hpp"

#include <condition_variable>
#include <csignal>
#include <map>
#include <thread>

#include "runtime/mpi/messages.hpp"

namespace mlv::mpi {
namespace {

/// Empty where the work ends without throwing.
std::optional<Failure> failure_of(const std::function<void()>& work) {
  Result result{.status = Status::ok};
  catching(result, work);
  if (result.status == Status::ok) return std::nullopt;
  return Failure{result.limit, result.limit ? Diagnostic{} : result.diagnostics.front(),
                 result.status == Status::internal_error};
}

template <std::size_t index = 0>
Shares::Held make_share(Shares::Setup& setup, const Portion& portion) {
  using Share = typename std::variant_alternative_t<index, Shares::Held>::element_type;
  if constexpr (index + 1 < std::variant_size_v<Shares::Held>) {
    if (setup.index() != index) return make_share<index + 1>(setup, portion);
  }
  return std::make_unique<Share>(std::move(std::get<index>(setup)), portion);
}

class Helper {
 public:
  explicit Helper(World& world) : world_(world) {}

  void run() {
    const std::jthread watcher([this](const std::stop_token& token) { watch(token); });
    for (;;) {
      Order order = decode_order(world_.receive(0, Channel::work));
      if (auto* const open = std::get_if<Open>(&order)) {
        shares_[open->share] = std::move(*open);
      } else if (const auto* const ask = std::get_if<Ask>(&order)) {
        world_.send(0, Channel::work, answer(*ask));
      } else if (const auto* const close = std::get_if<Close>(&order)) {
        shares_.erase(close->share);
      } else {
        return;
      }
    }
  }

 private:
  /// Hears a cancellation while the main thread works.
  void watch(const std::stop_token& token) {
    using namespace std::chrono_literals;
    std::mutex own;
    std::condition_variable_any alarm;
    for (std::unique_lock sleep(own); !alarm.wait_for(sleep, token, 20ms, [&] { return token.stop_requested(); });) {
      const std::optional<std::string> number = world_.try_receive(0, Channel::cancel);
      const std::scoped_lock lock(mutex_);
      if (number) last_cancelled_ = std::stol(*number);
      is_cancelled_ = last_cancelled_ == questions_;
    }
  }

  std::string answer(const Ask& ask) {
    {
      const std::scoped_lock lock(mutex_);
      is_cancelled_ = last_cancelled_ == ++questions_;
    }
    std::string bytes;
    const std::optional<Failure> failure = failure_of([&] {
      std::variant<Open, Shares::Held>& entry = shares_.at(ask.share);
      if (const auto* const open = std::get_if<Open>(&entry)) {
        Shares::Setup setup = open->setup;
        entry = make_share(setup, {open->lanes, open->first, open->threads,
                                   Stop(infinity, &is_cancelled_, open->engine, open->switches)});
      }
      const auto put = [&]<class Share>(const std::unique_ptr<Share>& share) -> Shares::Answer {
        return share->answer(std::get<typename Share::Question>(ask.question));
      };
      bytes = encode(Outcome(std::visit(put, std::get<Shares::Held>(entry))));
    });
    if (failure) return encode(Outcome(*failure));
    return bytes;
  }

  World& world_;
  std::map<long, std::variant<Open, Shares::Held>> shares_;  ///< Each is made at its first question.
  std::mutex mutex_;
  long questions_ = 0;
  long last_cancelled_ = -1;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace

void help(World& world) {
  // The first rank hears these too, and winds the work down.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  try {
    Helper(world).run();
  } catch (const std::bad_alloc&) {
    world.abort("the memory ran out");
  } catch (const std::exception& error) {
    world.abort(error.what());
  }
}

}  // namespace mlv::mpi
