#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace mlv {

enum class Severity { error, warning };

/// One fault or doubt, with its place and its mend. The terminal, the JSON and editors all show this record.
struct Diagnostic {
  Severity severity = Severity::error;
  /// A stable name for the kind, such as "unknown-name". One that starts with "unsupported" marks a valid model.
  std::string code;
  std::string message;
  std::string hint;
  std::string file;         ///< Empty where no file is at fault.
  int line = 0;             ///< From 1; 0 where the whole file is meant.
  int column = 0;           ///< From 1, in characters; 0 where the whole line is meant.
  int length = 0;           ///< The characters to underline.
  std::string source_line;  ///< The text of that line, without its ending.
};

using Diagnostics = std::vector<Diagnostic>;

[[nodiscard]] inline bool has_errors(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::error) return true;
  }
  return false;
}

/// Abandons the work at hand with one diagnostic. Each layer's entry point catches it.
class DiagnosticError : public std::exception {
 public:
  explicit DiagnosticError(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}
  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  [[nodiscard]] const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

}  // namespace mlv
