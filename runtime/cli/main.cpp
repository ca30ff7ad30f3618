#include "runtime/cli/run.hpp"

int main(int argc, char** argv) {
  mlv::tune_allocator();
  return mlv::run({argv + (argc > 0 ? 1 : 0), argv + argc});
}
