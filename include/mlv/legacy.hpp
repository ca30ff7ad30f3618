#pragma once

// Names that the headers of version 0.1 showed beside the interface. They stay so that its programs keep compiling.
// The solver has its own, which are free to change.

#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mlv/compile_options.hpp"
#include "mlv/result.hpp"

namespace mlv::legacy {

class Stopped : public std::exception {
 public:
  explicit Stopped(Limit reached) : reached_(reached) {}
  [[nodiscard]] const char* what() const noexcept override;
  [[nodiscard]] Limit limit() const { return reached_; }

 private:
  Limit reached_;
};

/// A deadline and an interrupt flag.
class Stop {
 public:
  Stop() : Stop(infinity, nullptr) {}
  Stop(double seconds, const std::atomic<bool>* interrupt);

  [[nodiscard]] double elapsed() const;
  [[nodiscard]] const std::atomic<bool>* interrupt() const;
  [[nodiscard]] Stop with_grace(double seconds) const;
  [[nodiscard]] std::optional<Limit> reached() const;
  void check() const;  ///< Throws Stopped.

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

struct Source {
  std::string path;
  std::string text;
};

inline constexpr std::size_t largest_source = SizeLimits{}.file_bytes();

[[nodiscard]] Source read_source(const std::string& path, std::size_t size_limit = largest_source);
[[nodiscard]] std::optional<Problem> compile(const Source& source, const CompileOptions& options,
                                             Diagnostics& diagnostics);

[[nodiscard]] double student_t(long degrees);

class Moments {
 public:
  void add(double value) { observations_.push_back(value); }
  void add(const Moments& other);
  [[nodiscard]] Estimate estimate() const;

 private:
  std::vector<double> observations_;
};

}  // namespace mlv::legacy
