#pragma once

#include <array>
#include <span>
#include <string_view>

#include "compiler/formats/text/reporter.hpp"

namespace mlv {

/// One line of an MPS or SMPS file. Its views point into the file's text.
struct Card {
  static constexpr int most_fields = 6;
  std::string_view text;
  std::array<std::string_view, most_fields> fields;  ///< Those that are not blank.
  int size = 0;  ///< The fields on the line: at least 1, and more than are kept where the line is too long.
  int line = 0;
  bool is_header = false;  ///< Opens a section.

  [[nodiscard]] std::string_view operator[](int field) const { return fields[field]; }

  /// What follows the first field.
  [[nodiscard]] std::string_view argument() const;
};

enum class Layout {
  free,   ///< Blanks part the fields.
  fixed,  ///< Fields start in columns 2, 5, 15, 25, 40 and 50, so names may hold spaces.
};

/// Cuts a text into cards, passing over comments and empty lines.
///
/// Headers are told by their words as well as by their column, so that a file may have lost or gained indentation. A
/// header is a section's name alone on its line, or in column 1 before at most `most_arguments` words. The first card
/// is one too.
class CardReader {
 public:
  CardReader(std::string_view text, Layout layout, std::span<const std::string_view> sections, const Reporter& reporter,
             int most_arguments = 1)
      : rest_(text), layout_(layout), sections_(sections), reporter_(reporter), most_arguments_(most_arguments) {}

  /// Moves to the next card; false at the end of the text.
  [[nodiscard]] bool next();
  [[nodiscard]] const Card& card() const { return card_; }

  /// Fails because the card has the wrong number of fields. `shape` ends the sentence "write ...".
  [[noreturn]] void fail_on_card(std::string_view shape) const;

  /// Fails because the text has ended without ENDATA.
  [[noreturn]] void fail_before_end() const;

 private:
  void add_field(std::string_view field);
  void split_at_blanks();
  void split_at_columns();
  [[nodiscard]] bool is_header() const;

  std::string_view rest_;
  Layout layout_;
  std::span<const std::string_view> sections_;
  const Reporter& reporter_;
  int most_arguments_;
  Card card_;
  bool started_ = false;
};

/// Warns that a card after ENDATA is ignored.
void warn_after_end(const Card& card, Reporter& reporter);

/// Runs `Reader(layout, inputs...).read(warnings)` in the layout that fits. A fixed file reads as a free one unless a
/// name holds a space. Where neither fits, the one that gets further is the file's, so its error is the true one.
template <typename Reader, typename... Inputs>
[[nodiscard]] auto read_in_either_layout(Diagnostics& warnings, const Inputs&... inputs) {
  Reader as_free(Layout::free, inputs...);
  try {
    return as_free.read(warnings);
  } catch (const DiagnosticError&) {
    Reader as_fixed(Layout::fixed, inputs...);
    try {
      return as_fixed.read(warnings);
    } catch (const DiagnosticError&) {
      if (as_fixed.lines_read() > as_free.lines_read()) throw;
    }
    throw;
  }
}

}  // namespace mlv
