#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {

/// Linearises products exactly. A first-stage integer x in [l, u] is written with binary digits, x = l + sum 2^k b_k,
/// unless it is binary itself. For a binary b and a variable y in [L, U], a helper w stands for b * y, with
///
///     L b <= w <= U b   and   L (1 - b) <= y - w <= U (1 - b).
///
/// These rows leave w just that value for every y within its bounds. So they belong to the stage of y, and neither
/// restrict it nor change its choice. Where bounds are random, L and U are the widest of all scenarios.
///
/// Until `finish`, the helpers are numbered after all of the user's variables.
class Products {
 public:
  /// The problem must have its variables before the first product.
  explicit Products(Problem& problem) : problem_(problem) {}

  /// Why a product of two columns cannot be linearised, if it cannot.
  [[nodiscard]] std::optional<Fault> obstacle(int left, int right, Span place) const;
  /// The terms that equal a product without an obstacle. They hold until the next call. The helpers of a random product
  /// are kept even where no scenario uses them, so that all samples of a model have the same variables.
  [[nodiscard]] std::span<const Term> expand(int left, int right, Span place, bool is_random);

  [[nodiscard]] bool is_first_stage(int column) const;
  [[nodiscard]] std::size_t size() const { return helpers_.size(); }

  /// Adds the helpers and their rows to a problem that is otherwise whole. Throws Fault where a scenario takes a
  /// factor's bound away.
  void finish(const FaultLog& reporter);

 private:
  struct Helper {
    Definition definition;
    Variable variable;  ///< Named in `finish`.
    Span place;
    bool is_first_stage = true;
    bool is_kept = false;
  };

  [[nodiscard]] const Variable& variable(int column) const;
  [[nodiscard]] std::string name(int column) const;
  [[nodiscard]] double width(int column) const;
  [[nodiscard]] std::pair<int, int> in_order(int left, int right) const;
  int add(Helper helper);
  int first_digit(int column, Span place);
  int product(int binary, int other, Span place, bool is_random);

  void keep_those_in_use();
  [[nodiscard]] std::vector<int> place_columns();
  [[nodiscard]] std::vector<std::pair<double, double>> widest_bounds(std::span<const Span> places) const;

  Problem& problem_;
  std::vector<Helper> helpers_;
  std::unordered_map<int, int> first_digits_;
  std::unordered_map<std::uint64_t, int> products_;
  std::vector<Term> terms_;
};

}  // namespace mlv::lowering
