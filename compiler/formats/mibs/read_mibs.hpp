#pragma once

#include <optional>
#include <string>

#include "compiler/model/general_model.hpp"
#include "grammar/source.hpp"
#include "mlv/compile_options.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The bilevel problem of an AUX file and the model file that it names, or else the one of the same stem, in its
/// folder or the one above. Throws DiagnosticError.
[[nodiscard]] GeneralModel read_from_aux(const Source& aux_source, const SizeLimits& limits, Diagnostics& warnings);

/// The bilevel problem of an MPS or LP file and its AUX file, or a plain MILP where there is none.
/// Throws DiagnosticError.
[[nodiscard]] GeneralModel read_from_model(const Source& model_source, const std::optional<Source>& aux_source,
                                           Diagnostics& warnings);

/// The AUX file of the same stem as an MPS or LP file, if there is one. Throws DiagnosticError.
[[nodiscard]] std::optional<Source> find_aux(const std::string& model_path, const SizeLimits& limits);

/// The stem of the model file that an AUX file has where it names none: "game" for "game.aux" and for "game.mps.aux".
[[nodiscard]] std::string model_stem_of(const std::string& aux_path);

/// Whether the text starts as an AUX file does. MibS's own collection names some of them ".txt".
[[nodiscard]] bool looks_like_aux(const Source& source);

}  // namespace mlv
