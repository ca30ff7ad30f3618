#include <malloc.h>

#include "runtime/cli/run.hpp"

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // Clp frees and takes again its work space at every node. By default, each time would be a trip to the kernel.
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TOP_PAD, 1 << 20);
#endif
  return mlv::run({argv + (argc > 0 ? 1 : 0), argv + argc});
}
