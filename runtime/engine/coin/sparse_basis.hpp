#pragma once

#include <CoinFactorization.hpp>
#include <CoinIndexedVector.hpp>

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// A sparse factorisation of a model's tight rows by its basic columns, apart from Clp's own scaled one.
class SparseBasis {
 public:
  explicit SparseBasis(const LpModel& model);
  /// As LpSolver::express.
  [[nodiscard]] bool express(std::span<const Term> form, std::span<double> slopes);

 private:
  const LpModel& model_;
  std::vector<int> tight_rows_;
  std::vector<int> pivot_of_;  ///< For each basic column, its place in the factorisation; else -1.
  CoinFactorization factors_;
  CoinIndexedVector work_;
  CoinIndexedVector duals_;
  bool sound_ = true;
};

}  // namespace mlv
