#pragma once

#include <mutex>
#include <vector>

namespace mlv {

/// The incumbent and the bound from one moment on. Either is infinite where there is none yet.
struct Standing {
  double seconds = 0;
  double objective = 0;
  double bound = 0;
};

/// How a run's incumbent and bound moved, in little memory however often they do. Any thread may use it.
class History {
 public:
  void note(Standing standing);
  /// The last standing in each hundredth of the time.
  [[nodiscard]] std::vector<Standing> outline() const;

 private:
  mutable std::mutex mutex_;
  std::vector<Standing> standings_;
  double last_lasts_until_ = -1;  ///< Until then, a new standing replaces the last.
};

}  // namespace mlv
