#pragma once

#include <optional>

#include "compiler/formats/lp/tokens.hpp"
#include "compiler/formats/text/name_index.hpp"

namespace mlv {

enum class LpSection { objective, constraints, bounds, generals, binaries, semicontinuous, sos, other_extension, end };

struct LpHeading {
  LpSection section = LpSection::end;
  int tokens = 1;  ///< How many spell it.
};

/// The heading that the next tokens spell, if any. Headings start their line, and are not reserved words: one that is
/// used as a label or as a variable is none.
[[nodiscard]] std::optional<LpHeading> heading_at(const LpTokens& tokens, const NameIndex& variables);

}  // namespace mlv
