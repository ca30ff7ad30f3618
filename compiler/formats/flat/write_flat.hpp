#pragma once

#include <string>
#include <string_view>

#include "compiler/formats/flat/safe_names.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

/// A problem as one matrix, with exact numbers. Each writer throws DiagnosticError where its format cannot hold the
/// problem. Readers of MPS differ on OBJSENSE, so there an objective to maximise is negated, with a warning, and with a
/// comment by which mlv undoes that.
namespace mlv {

/// The extensive form of a problem with one decider, in free MPS.
[[nodiscard]] std::string write_mps(const Problem& problem, Diagnostics& warnings);

/// The same in CPLEX's LP format.
[[nodiscard]] std::string write_lp(const Problem& problem);

struct MibsTexts {
  std::string mps;
  std::string aux;
};

/// A problem with an optimistic follower and one scenario. The AUX file is of the dialect by name. It names the MPS
/// file, which is to lie beside it, where MibS can read that name.
[[nodiscard]] MibsTexts write_mibs(const Problem& problem, std::string_view mps_name, Diagnostics& warnings);

struct SmpsTexts {
  std::string core;
  std::string time;
  std::string stoch;
};

/// A problem with two stages, as an implicit TIME file and a list of scenarios.
[[nodiscard]] SmpsTexts write_smps(const Problem& problem, Diagnostics& warnings);

/// The core of a portable form in free MPS. Leaves `flat` with the objective that the text has.
[[nodiscard]] std::string mps_text(Problem& flat, FlatFormat format, Diagnostics& warnings);

}  // namespace mlv
