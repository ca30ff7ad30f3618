#pragma once

#include <optional>
#include <string>
#include <string_view>

/// What the text of a cell stands for, in the spellings of people and spreadsheets.
namespace mlv::lowering {

/// Without the spaces at its ends, also those that come with pasted text.
[[nodiscard]] std::string_view without_spaces(std::string_view text);

/// One spelling for texts that differ in letter case, or in what stands between their words.
[[nodiscard]] std::string folded(std::string_view text);

/// The integer that a key spells, as "12" and "12.0" do. "012" is a code, unless leading zeros are allowed.
[[nodiscard]] std::optional<double> whole_number(std::string_view text, bool allows_zeros = false);

/// A text as a number, for each choice of the decimal mark. The other mark may then group thousands.
struct Readings {
  std::optional<double> with_point;
  std::optional<double> with_comma;
};

/// Takes signs, exponents, groups of thousands, a currency sign, per cent, true, false and infinity.
[[nodiscard]] Readings readings_of(std::string_view text);

}  // namespace mlv::lowering
