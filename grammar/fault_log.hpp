#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/source.hpp"
#include "grammar/syntax.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

/// A diagnostic that still has its place in bytes. Thrown, it abandons the statement at hand.
struct Fault {
  Span span;
  std::string code;
  std::string message;
  std::string hint;
};

/// Thrown to abandon a statement that rests on one whose error is already reported.
struct AlreadyReported {};

/// A piece of the user's text for a message: its first line, cut short where it is long.
[[nodiscard]] std::string excerpt(std::string_view text);

/// Collects the faults of one source.
class FaultLog {
 public:
  static constexpr int max_errors = 50;

  explicit FaultLog(const Source& source);

  /// Keeps one error for each place, and none once it is full.
  void error(Fault fault);
  void warning(Fault fault);
  /// Likewise for an error or a warning about another file, such as a data file.
  void add(Diagnostic diagnostic);

  /// Does the work and reports the fault that it throws. True where the work was completed.
  template <class Work>
  bool attempt(const Work& work) {
    if (full()) return false;
    try {
      work();
      return true;
    } catch (Fault& fault) {
      error(std::move(fault));
    } catch (const DiagnosticError& elsewhere) {
      add(elsewhere.diagnostic());
    } catch (const AlreadyReported&) {
    }
    return false;
  }

  [[nodiscard]] bool failed() const { return !errors_.empty() || !other_errors_.empty(); }
  [[nodiscard]] bool full() const { return errors_.size() + other_errors_.size() >= max_errors; }
  [[nodiscard]] bool has_enough_warnings() const { return other_warnings_.size() >= max_errors; }
  [[nodiscard]] int line_of(Span span) const;

  /// Everything reported, in the order of the text, and then what concerns other files.
  [[nodiscard]] Diagnostics diagnostics() const;
  [[nodiscard]] Diagnostic locate(const Fault& fault, Severity severity) const;

 private:
  const Source& source_;
  std::vector<std::uint32_t> line_starts_{0};
  std::vector<Fault> errors_;
  std::vector<Fault> warnings_;
  Diagnostics other_errors_;
  Diagnostics other_warnings_;
};

}  // namespace mlv
