#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// Branch and cut over the relaxation in which the leader chooses the reactions too. It takes a follower of any kind
/// whose rows mention only integer variables of the leader, and problems with one stage.
[[nodiscard]] Conclusion branch_and_cut(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> branch_and_cut_refusal(const Problem& problem);

}  // namespace mlv
