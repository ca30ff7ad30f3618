#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/lowering/compile.hpp"

namespace mlv {

/// A model as the command line names it.
struct ModelRequest {
  std::string path;
  CompileOptions options;
  std::string time_file;            ///< Of an SMPS model; empty for the one of the same stem.
  std::string stoch_file;           ///< Likewise.
  std::string aux_file;             ///< Of an MPS or LP file; likewise.
  bool pessimistic = false;         ///< Makes the follower of an AUX or SMPS file pessimistic.
  std::optional<std::string> text;  ///< Of a .mlv model, in place of the file.
};

/// Reads a model in any format. Adds every error and warning to `diagnostics`; empty exactly where it adds an error.
[[nodiscard]] std::optional<GeneralModel> load_model(const ModelRequest& request, Diagnostics& diagnostics);

/// The files that are read with the model: its AUX file, or the rest of an SMPS model.
[[nodiscard]] std::vector<std::string> companion_files(const ModelRequest& request);

}  // namespace mlv
