#pragma once

#include <optional>
#include <string_view>

#include "compiler/formats/mps/read_mps.hpp"
#include "compiler/formats/text/name_index.hpp"

namespace mlv::smps {

/// Finds the names of a core file for its TIME and STOCH files. The file must outlive it, with its names unchanged.
class Core {
 public:
  explicit Core(const MpsFile& file) : file_(file), columns_(file.problem.variables), rows_(file.problem.rows) {}

  [[nodiscard]] const MpsFile& file() const { return file_; }
  [[nodiscard]] const Problem& problem() const { return file_.problem; }
  [[nodiscard]] const NameIndex& columns() const { return columns_; }
  [[nodiscard]] const NameIndex& rows() const { return rows_; }

  [[nodiscard]] const FreeRow* find_free_row(std::string_view name) const;

  /// Of any type.
  [[nodiscard]] bool has_row(std::string_view name) const { return rows_.find(name) || find_free_row(name) != nullptr; }

  /// Fails where there is none of that name.
  [[nodiscard]] int column(std::string_view name, const Reporter& reporter) const;

  /// Empty for a row of type N. Fails where there is none of that name.
  [[nodiscard]] std::optional<int> row(std::string_view name, const Reporter& reporter) const;

 private:
  const MpsFile& file_;
  NameIndex columns_;
  NameIndex rows_;
};

}  // namespace mlv::smps
