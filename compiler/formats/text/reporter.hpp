#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "grammar/source.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

/// Makes the diagnostics of one file. Each `place` is a view into the source's text, which gives its line and column.
class Reporter {
 public:
  Reporter(const Source& source, Diagnostics& warnings) : source_(source), warnings_(warnings) {}

  [[noreturn]] void fail(std::string_view place, std::string code, std::string message, std::string hint) const;

  /// Fails at the last line that holds anything, or for the whole file where none does.
  [[noreturn]] void fail_at_end(std::string code, std::string message, std::string hint) const;

  /// Adds a warning. Later ones with the same code are only counted in its message.
  void warn(std::string_view place, const std::string& code, std::string message, std::string hint);

  /// The word as a number, where a size of 1e30 or more is infinite. Fails where it is none.
  [[nodiscard]] double number(std::string_view word) const;

  /// As `number`, and fails where it is infinite.
  [[nodiscard]] double finite_number(std::string_view word) const;

 private:
  struct Warned {
    std::size_t position = 0;
    std::size_t message_size = 0;
    int repeats = 0;
  };

  [[nodiscard]] Diagnostic locate(std::string_view place, Diagnostic diagnostic) const;

  const Source& source_;
  Diagnostics& warnings_;
  std::map<std::string, Warned> warned_;
};

/// "did you mean ...?" where a candidate is close to the word, and else the fallback.
[[nodiscard]] std::string suggestion_or(std::string_view word, std::span<const std::string> candidates,
                                        std::string fallback);

}  // namespace mlv
