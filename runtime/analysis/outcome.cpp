#include "runtime/analysis/outcome.hpp"

#include <cmath>
#include <span>

#include "runtime/engine/tolerances.hpp"
#include "runtime/search/memory.hpp"

namespace mlv {
namespace {

constexpr const char* report_hint = "this is a fault in mlv; please report it, with the model";

void tidy(std::span<const Variable> variables, std::vector<double>& values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    double& value = values[k];
    const double decimal = std::rint(value * 1e4) / 1e4;
    for (const double plain : {decimal, variables[k].lower, variables[k].upper}) {
      if (std::abs(value - plain) <= tolerance::drop * std::max(1.0, std::abs(value))) value = plain + 0.0;
    }
  }
}

}  // namespace

void catching(Result& result, const std::function<void()>& work) {
  try {
    work();
  } catch (const MemoryRefusal& refusal) {
    result.status = Status::limit;
    result.limit = Limit::memory;
    result.diagnostics.push_back(refusal.diagnostic());
  } catch (const Stopped& stopped) {
    result.status = Status::limit;
    result.limit = stopped.limit();
  } catch (const std::bad_alloc&) {
    result.status = Status::limit;
    result.limit = Limit::memory;
  } catch (const DiagnosticError& error) {
    result.status = error.diagnostic().code.starts_with("unsupported") ? Status::unsupported : Status::error;
    result.limit.reset();
    result.diagnostics.push_back(error.diagnostic());
  } catch (...) {
    std::string what = "a solver library failed";
    try {
      throw;
    } catch (const std::exception& error) {
      what = error.what();
    } catch (...) {  // COIN-OR's errors derive from nothing.
    }
    result.status = Status::internal_error;
    result.limit.reset();
    result.diagnostics.push_back({.code = "internal-error", .message = what, .hint = report_hint});
  }
}

void tidy(const Problem& problem, Point& point) {
  tidy(problem.variables, point.first_stage);
  for (std::vector<double>& values : point.second_stage)
    tidy(std::span(problem.variables).subspan(problem.first_stage_size), values);
}

void record(Result& result, Point point, Verification verification) {
  result.verified = verification.faults.empty();
  if (result.verified) {
    result.point = std::move(point);
    result.objective = verification.objective;
    result.scenario_costs = std::move(verification.scenario_costs);
    return;
  }
  result.status = Status::internal_error;
  result.limit.reset();
  for (Diagnostic& fault : verification.faults) {
    fault.message = "the point found fails verification: " + fault.message;
    fault.hint = report_hint;
    result.diagnostics.push_back(std::move(fault));
  }
}

}  // namespace mlv
