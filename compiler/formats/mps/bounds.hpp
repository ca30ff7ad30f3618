#pragma once

#include <vector>

#include "compiler/formats/mps/cards.hpp"
#include "compiler/formats/mps/set_choice.hpp"
#include "compiler/formats/text/name_index.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Reads the BOUNDS section of an MPS file into its variables, which start with the bounds [0, infinity).
class BoundsReader {
 public:
  BoundsReader(std::vector<Variable>& variables, const NameIndex& columns, Reporter& reporter)
      : variables_(variables), columns_(columns), reporter_(reporter) {}

  void read(const Card& card);

  /// Applies the two conventions that depend on which bounds were never given. Call it once, after the last card.
  void finish();

 private:
  /// The last cards that gave a column's bounds; empty where none did.
  struct Given {
    std::string_view lower;
    std::string_view upper;
  };

  [[nodiscard]] int column_field(const Card& card, bool needs_value) const;
  void set(double& bound, std::string_view& given, double value, const Card& card);

  std::vector<Variable>& variables_;
  const NameIndex& columns_;
  Reporter& reporter_;
  SetChoice set_{"BOUNDS"};
  std::vector<Given> given_;
};

}  // namespace mlv
