#pragma once

#include <optional>
#include <string>

#include "compiler/formats/load.hpp"
#include "compiler/model/general_model.hpp"

namespace mlv {

struct SmpsPaths {
  std::string core;
  std::string time;
  std::string stoch;
};

/// The three files of a request, or nothing where it is not for SMPS. An .mps file counts as a core where a TIME or a
/// STOCH file is given, or where it is the only core of a STOCH file. Throws DiagnosticError where one is missing.
[[nodiscard]] std::optional<SmpsPaths> find_smps(const ModelRequest& request);

/// The two-stage problem, with the scenarios as sparse changes. Throws DiagnosticError at the first fault.
[[nodiscard]] GeneralModel read_smps(const SmpsPaths& paths, const CompileOptions& options, Diagnostics& warnings);

}  // namespace mlv
