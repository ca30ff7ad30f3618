#pragma once

#include <string>
#include <string_view>

#include "grammar/source.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv::lowering {

/// A data file, or one --set. Each `place` is a view into its text.
struct Origin {
  static constexpr int statement_rank = 1;
  static constexpr int option_rank = 2;
  static constexpr int first_setting_rank = 3;

  Source source;
  int rank = statement_rank;  ///< The higher one wins. A value in the model has rank 0.
  std::string setting;        ///< As it was typed; empty for a file.

  [[nodiscard]] Diagnostic diagnose(std::string_view place, Diagnostic diagnostic) const;
  /// Throws DiagnosticError.
  [[noreturn]] void fail(std::string_view place, std::string code, std::string message, std::string hint) const;
  /// Such as "line 4 of 'items.csv'".
  [[nodiscard]] std::string describe(std::string_view place) const;
};

/// Where the data gives one entry, or leaves its cell empty.
struct Citation {
  const Origin* origin = nullptr;
  std::string_view place;
};

}  // namespace mlv::lowering
