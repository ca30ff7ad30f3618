#pragma once

#include <cstdint>
#include <string_view>

namespace mlv {

/// Where the broken statement that begins at `begin` most likely ends, given that it is sound up to `sound_end`.
/// The result lies after `begin`, so the parser always advances. A block whose heading is broken is skipped whole.
[[nodiscard]] std::uint32_t end_of_broken_statement(std::string_view text, std::uint32_t begin,
                                                    std::uint32_t sound_end);

}  // namespace mlv
