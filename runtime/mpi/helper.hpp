#pragma once

#include "runtime/mpi/world.hpp"

namespace mlv::mpi {

/// The life of every rank but the first: it holds shares and answers questions, until it is told to quit.
void help(World& world);

}  // namespace mlv::mpi
