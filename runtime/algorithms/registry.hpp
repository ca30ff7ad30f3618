#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mlv/diagnostic.hpp"
#include "runtime/engine/stop.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

struct Algorithm {
  std::string_view name;
  /// Why it cannot solve the problem exactly, as a diagnostic whose code starts with "unsupported"; else nothing.
  std::optional<Diagnostic> (*refusal)(const Problem&);
  /// Reports points and bounds to the run. Throws Stopped at a limit, and DiagnosticError where it has to give up.
  /// Only `rational` may be given rows with a condition.
  Conclusion (*solve)(const Problem&, Run&);
};

/// The algorithm that needs no tolerances, and that takes over where the others cannot be trusted.
inline constexpr std::string_view rational_name = "rational";

/// The one table of algorithms.
[[nodiscard]] std::span<const Algorithm> algorithms();

/// The names of those that solve this problem exactly, once it is tightened. `rational` is slow, and is among them only
/// where it may be needed.
[[nodiscard]] std::vector<std::string> algorithms_for(const Problem& problem);

/// An algorithm that may be quicker than the one that `auto` starts with. It may still refuse the problem.
struct Rival {
  const Algorithm* algorithm = nullptr;
  double least_work = 0;  ///< Before it can have anything to show, in about seconds.
  double least_bytes = 0;
};

struct Choice {
  const Algorithm* algorithm = nullptr;
  std::string reason;         ///< Empty where the user named the algorithm.
  std::vector<Rival> rivals;  ///< Likewise. By rising work.
};

/// The algorithm of that name, or for "auto" the one that suits the problem. Throws DiagnosticError: "unsupported..."
/// where it cannot take the problem, "unknown-algorithm" where there is no such name.
[[nodiscard]] Choice choose_algorithm(const Problem& problem, std::string_view name);

}  // namespace mlv
