#pragma once

#include <optional>

#include "compiler/formats/smps/randomness.hpp"
#include "compiler/formats/text/reporter.hpp"
#include "compiler/lowering/compile.hpp"

namespace mlv::smps {

/// Fails because what stands at that place makes the scenarios too many to list.
[[noreturn]] void refuse_scenarios(std::string_view place, const SizeLimits& limits, const Reporter& reporter);

/// Collects the sources of randomness of a STOCH file, one outcome at a time, and checks that they fit together.
/// Every word and mention is a view into the file's text.
class SourceList {
 public:
  SourceList(const CompileOptions& options, Reporter& reporter) : options_(options), reporter_(reporter) {}

  /// Returns the source's number.
  [[nodiscard]] int add_discrete(std::string_view mention);

  /// Starts an outcome, which takes from an earlier outcome of its source, the parent, what it does not set itself.
  void open_outcome(int source, std::string_view name, std::string_view probability, std::optional<int> parent);

  /// Starts a source from the two ends of a uniform law, or from the mean and the variance of a normal one.
  void open_continuous(std::string_view mention, Law law, std::string_view first, std::string_view second);

  /// Adds to the outcome that was started last.
  void add(const Entry& entry, std::string_view mention);

  [[nodiscard]] std::vector<RandomSource> finish();

 private:
  /// What has set a slot so far.
  struct Use {
    int source = -1;         ///< The first to do so.
    bool is_shared = false;  ///< Another source has too.
    long outcome = -1;       ///< The last to do so, counted through the file.
    double value = 0;        ///< In that outcome.
  };

  void inherit(RandomSource& source);
  void check_total(const RandomSource& source);

  const CompileOptions& options_;
  Reporter& reporter_;
  std::vector<RandomSource> sources_;
  std::vector<Use> uses_;
  int open_source_ = -1;
  long open_outcome_ = 0;
};

}  // namespace mlv::smps
