#pragma once

#include <optional>

#include "runtime/second_stage/affine.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {

/// One affine piece of a primal function: wherever the first decision meets the rows of the domain, the follower has a
/// feasible decision of this value, so phi is no higher.
struct PrimalPiece {
  Affine value;
  std::vector<Constraint> domain;  ///< Over the first stage, each with an upper bound alone.
};

/// The piece of a decision that stays as it is.
[[nodiscard]] PrimalPiece constant_piece(const SecondStage& stage, std::span<const double> decision);

/// The piece around a first decision of the continuous restriction at a decision's integer part. The continuous
/// columns follow the right-hand side through the basis that is optimal there, for as long as it stays feasible.
/// Nothing where no column is continuous, or the basis is too ill-conditioned.
[[nodiscard]] std::optional<PrimalPiece> restriction_piece(const SecondStage& stage, std::span<const double> decision,
                                                           std::span<const double> first_stage, const Stop& stop);

}  // namespace mlv
