#include "runtime/output/status.hpp"

#include <algorithm>

namespace mlv {

std::string_view name_of(Status status) {
  switch (status) {
    case Status::ok: return "ok";
    case Status::optimal: return "optimal";
    case Status::infeasible: return "infeasible";
    case Status::unbounded: return "unbounded";
    case Status::limit: return "limit";
    case Status::error: return "error";
    case Status::unsupported: return "unsupported";
    case Status::internal_error: break;
  }
  return "internal_error";
}

std::string_view name_of(Limit limit) {
  switch (limit) {
    case Limit::time: return "time";
    case Limit::nodes: return "nodes";
    case Limit::memory: return "memory";
    case Limit::interrupt: break;
  }
  return "interrupt";
}

std::string_view name_of(Severity severity) { return severity == Severity::error ? "error" : "warning"; }

std::string_view limit_text(Limit limit) {
  switch (limit) {
    case Limit::time: return "stopped at the time limit";
    case Limit::nodes: return "stopped at the node limit";
    case Limit::memory: return "out of memory";
    case Limit::interrupt: break;
  }
  return "interrupted";
}

int exit_code(Status status) {
  switch (status) {
    case Status::ok:
    case Status::optimal: return 0;
    case Status::error:
    case Status::unsupported: return 2;
    case Status::infeasible:
    case Status::unbounded: return 3;
    case Status::limit: return 4;
    case Status::internal_error: break;
  }
  return 1;
}

bool is_failure(Status status) {
  return status == Status::error || status == Status::unsupported || status == Status::internal_error;
}

Status failure_status(const Diagnostics& diagnostics) {
  const bool invalid = std::any_of(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::error && !diagnostic.code.starts_with("unsupported");
  });
  return invalid ? Status::error : Status::unsupported;
}

}  // namespace mlv
