#pragma once

#include <string>

#include "compiler/model/general_model.hpp"
#include "grammar/source.hpp"

namespace mlv {

/// The problem in the format "mlv-problem/1", or "mlv-problem/2" where the first cannot hold it. Reading it back
/// gives an equal Problem.
[[nodiscard]] std::string write_problem_json(const Problem& problem);

/// Throws DiagnosticError where the text is not such a document, or its model is not valid.
[[nodiscard]] GeneralModel read_problem_json(const Source& source);

}  // namespace mlv
