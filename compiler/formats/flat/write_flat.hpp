#pragma once

#include <string>

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"

/// The extensive form of a problem with one decider, with exact numbers. Both throw DiagnosticError where the format
/// cannot hold the problem.
namespace mlv {

/// Free MPS. Readers differ on OBJSENSE, so an objective to maximise is negated, with a warning; read_mps undoes that.
[[nodiscard]] std::string write_mps(const Problem& problem, Diagnostics& warnings);

/// CPLEX's LP format.
[[nodiscard]] std::string write_lp(const Problem& problem);

}  // namespace mlv
