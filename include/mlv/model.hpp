#pragma once

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "mlv/compile_options.hpp"
#include "mlv/result.hpp"

namespace mlv {

/// A model that cannot be read, or breaks a rule. `what()` is the text that the command would show.
class ModelError : public std::runtime_error {
 public:
  explicit ModelError(Diagnostics diagnostics);
  [[nodiscard]] const Diagnostics& diagnostics() const { return *diagnostics_; }

 private:
  std::shared_ptr<const Diagnostics> diagnostics_;
};

/// A valid problem. It never changes and is cheap to copy, and any number of threads may solve it at once.
class Model {
 public:
  // These three throw ModelError.

  /// From a file in any format that the command reads.
  [[nodiscard]] static Model load(const std::string& path, const CompileOptions& options = {});
  /// From the text of a .mlv model, in UTF-8. Its `data` files are found from the working folder.
  [[nodiscard]] static Model parse(std::string text, const CompileOptions& options = {});
  /// From plain data. Terms may stand in any order; those of one column are added up.
  explicit Model(Problem problem);

  [[nodiscard]] const Problem& problem() const;
  [[nodiscard]] const Diagnostics& warnings() const;

  /// Solves, verifies, and explains a model without an optimum. Every fault is a status, with diagnostics.
  [[nodiscard]] Result solve(const SolveOptions& options = {}) const;
  /// Solves a sampled model, and then brackets the true optimum in `Result::sampling`, as --replications does. It reads
  /// the model again for each further sample, so one built from a Problem cannot have any.
  [[nodiscard]] Result replicate(const SamplingPlan& plan, const SolveOptions& options = {}) const;

  /// The reactions to a first decision, by name, and its cost. A variable that is left out is 0, with a warning. The
  /// status is `ok` with a verified point; else a diagnostic says what fails.
  [[nodiscard]] Result evaluate(const std::map<std::string, double>& decision, const SolveOptions& options = {}) const;

  /// Checks a result's point, and whichever of its objective, bound and scenario costs it has. The status is `ok`, with
  /// the true values, or `error`, with the faults. That the first decision is optimal is not checked.
  [[nodiscard]] Result verify(const Result& claimed, const SolveOptions& options = {}) const;

  /// A variable's value in a result of this model, by a name such as "flow[s,a]". A first-stage variable has the same
  /// in all scenarios. Throws std::out_of_range where there is no such variable, scenario or point.
  [[nodiscard]] double value(const Result& result, std::string_view name, int scenario = 0) const;
  /// A result of this model, as `mlv solve --json` prints it.
  [[nodiscard]] std::string json(const Result& result) const;

 private:
  struct Content;
  explicit Model(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  std::shared_ptr<const Content> content_;
};

}  // namespace mlv
