#include "runtime/cli/run.hpp"
#include "runtime/mpi/coordinator.hpp"
#include "runtime/mpi/helper.hpp"

int main(int argc, char** argv) {
  mlv::tune_allocator();
  mlv::mpi::World world;
  if (world.rank() > 0) {
    mlv::mpi::help(world);
    return 0;
  }
  mlv::mpi::Coordinator others(world);
  return mlv::run({argv + (argc > 0 ? 1 : 0), argv + argc}, &others);
}
