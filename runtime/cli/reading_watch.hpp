#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "runtime/cli/command.hpp"

namespace mlv {

/// While one lives, the process ends with the status `limit` where it passes --time-limit or --memory-limit.
///
/// It is for the reading of a model, which has nothing to hand back and no file open for writing. So no reader needs to
/// look at a clock, and none can miss a limit.
class ReadingWatch {
 public:
  explicit ReadingWatch(const Arguments& arguments);
  ReadingWatch(const ReadingWatch&) = delete;
  ReadingWatch& operator=(const ReadingWatch&) = delete;
  ~ReadingWatch();

 private:
  void watch();

  const Arguments& arguments_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::thread thread_;
};

/// `load_or_report`, within the limits of the arguments.
[[nodiscard]] GeneralModel load_within_limits(const ModelRequest& request, const Arguments& arguments,
                                              Diagnostics& diagnostics);

}  // namespace mlv
