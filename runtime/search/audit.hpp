#pragma once

#include <stdexcept>
#include <string_view>

#include <experimental/source_location>

#include "runtime/search/frontier.hpp"
#include "runtime/search/relaxation.hpp"

namespace mlv {

using Caller = std::experimental::source_location;

/// Some step of a search removed the known point before one as good was found.
class KnownPointLost : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// The debug check: follows a relaxation's known point through one worker's nodes, and throws KnownPointLost at the
/// step that removes it while the incumbent is worse. Without a known point it does nothing.
class Audit {
 public:
  Audit(const Relaxation& relaxation, const LpSolver& lp, const Run& run)
      : relaxation_(relaxation), lp_(lp), run_(run) {}

  void leave() { is_here_ = false; }
  /// Comes once the LP has a new node's bounds and cuts. The root must hold the point.
  void enter(int depth);
  /// Comes after a step that changed the LP.
  void changed(std::string_view step, Caller caller = Caller::current()) const {
    if (is_here_ && !admits(lp_.program())) fail(step, caller);
  }
  /// Comes where a step discards the node.
  void closed(std::string_view step, Caller caller = Caller::current()) const {
    if (is_here_) fail(step, caller);
  }
  /// The bound is in the run's terms.
  void bounded(double bound, Caller caller) const;
  void cut_everywhere(const Constraint& cut, Caller caller) const;
  void branched(std::span<const Child> children, Caller caller) const;

 private:
  [[nodiscard]] bool is_wanted() const;
  /// Whether the program has the point, with some values for the columns that it leaves open, at no more than its cost.
  [[nodiscard]] bool admits(LinearProgram program) const;
  /// Returns where the incumbent is as good as the point.
  void fail(std::string_view step, Caller caller) const;

  const Relaxation& relaxation_;
  const LpSolver& lp_;
  const Run& run_;
  bool is_here_ = false;
  int depth_ = 0;
};

}  // namespace mlv
