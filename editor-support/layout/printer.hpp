#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace mlv::layout {

/// One step of a text whose line breaks are still open, after Oppen's "Prettyprinting".
struct Step {
  enum class Kind : std::uint8_t {
    word,
    space,         ///< Dropped at the start of a line.
    bracket,       ///< Opens a group whose further lines are indented.
    chain,         ///< Likewise, but one that starts its line keeps that line's indentation.
    close,         ///< Ends a group.
    edge,          ///< A new line where the group does not fit on one.
    last_edge,     ///< Likewise, at the indentation of the group's first line.
    wrap,          ///< A new line where what follows, up to `end`, does not fit.
    line,          ///< A new line, so that no group around it fits.
    empty_line,    ///< Likewise, after an empty one.
    comment,       ///< On a line of its own.
    side_comment,  ///< After the code of the line at hand.
  };
  Kind kind = Kind::word;
  std::string_view text;
  std::size_t end = 0;  ///< Of a group or a wrap: the first step after it.
};

/// Breaks the lines, in time linear in the steps. Comments beside consecutive lines are aligned.
[[nodiscard]] std::string print(std::span<const Step> steps);

}  // namespace mlv::layout
