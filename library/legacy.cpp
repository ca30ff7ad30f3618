#include "mlv/legacy.hpp"

#include "compiler/lowering/compile.hpp"
#include "runtime/analysis/statistics.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

legacy::Stop SolveOptions::start_clock() const { return {time_limit, interrupt}; }

namespace legacy {

const char* Stopped::what() const noexcept { return "a limit was reached"; }

struct Stop::State : mlv::Stop {};

Stop::Stop(double seconds, const std::atomic<bool>* interrupt)
    : state_(std::make_shared<const State>(State{{seconds, interrupt}})) {}

double Stop::elapsed() const { return state_->elapsed(); }

const std::atomic<bool>* Stop::interrupt() const { return state_->interrupt(); }

Stop Stop::with_grace(double seconds) const {
  Stop later = *this;
  later.state_ = std::make_shared<const State>(State{state_->with_grace(seconds)});
  return later;
}

std::optional<Limit> Stop::reached() const { return state_->reached(); }

void Stop::check() const {
  if (const std::optional<Limit> limit = reached()) throw Stopped(*limit);
}

Source read_source(const std::string& path, std::size_t size_limit) {
  return {path, mlv::read_source(path, size_limit).text};
}

std::optional<Problem> compile(const Source& source, const CompileOptions& options, Diagnostics& diagnostics) {
  std::optional<GeneralModel> model = mlv::compile({source.path, source.text}, options, diagnostics);
  return model ? std::optional(std::move(*model).two_stage_view()) : std::nullopt;
}

double student_t(long degrees) { return mlv::student_t(degrees); }

void Moments::add(const Moments& other) {
  const std::vector<double> more = other.observations_;  // `other` may be this one.
  observations_.insert(observations_.end(), more.begin(), more.end());
}

Estimate Moments::estimate() const {
  mlv::Moments moments;
  for (const double observation : observations_) moments.add(observation);
  return moments.estimate();
}

}  // namespace legacy
}  // namespace mlv
