#pragma once

#include <functional>

#include "runtime/engine/simplex.hpp"

namespace mlv {

using SimplexMaker = std::function<std::unique_ptr<Simplex>(LpModel&)>;

/// A method for large LPs that solves independent parts one by one.
///
/// A sparse simplex method pays for the whole LP at each factorisation, so n tiny parts cost it n². Fixed columns and
/// free rows join nothing, and a row with one other column is a bound; so the parts depend on the bounds, and are found
/// anew after many changes. The answer is a basic solution of the whole, with its duals or its proof of infeasibility.
/// An LP that does not fall apart, or has changed little, goes to the method that `whole` makes; a banded one
/// with a rolling basis to start from.
[[nodiscard]] std::unique_ptr<Simplex> make_partwise_simplex(LpModel& model, const Stop& stop, SimplexMaker whole);

/// Whether that method does better at a first solve than any method for the whole: the LP falls apart, or is banded.
[[nodiscard]] bool suits_partwise_simplex(LpModel& model, const Stop& stop);

}  // namespace mlv
