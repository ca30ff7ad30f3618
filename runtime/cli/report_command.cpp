#include "runtime/cli/command.hpp"

namespace mlv {

Reply report_command(const Arguments& /*arguments*/, Diagnostics& /*diagnostics*/) {
  throw DiagnosticError({.code = "unsupported-format", .message = "no format of report can be written"});
}

}  // namespace mlv
