#include "runtime/algorithms/dual_decomposition/polisher.hpp"

#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

std::optional<std::vector<double>> Polisher::improve(const Point& point) {
  const long entries = std::ssize(problem_.scenarios) * (problem_.size() + std::ssize(problem_.rows));
  if (entries > threshold::polishing_entries || !backoff_.is_due()) return std::nullopt;
  if (!lp_) {
    FlatProgram flat = flat_program(problem_);
    offset_ = flat.offset;
    lp_.emplace(std::move(flat.program), run_.stop());
  }
  int column = 0;
  const auto hold = [&](std::span<const double> values, int variable) {
    for (const double value : values) {
      if (problem_.variables[variable++].integer) lp_->set_bounds(column, {value, value});
      ++column;
    }
  };
  hold(point.first_stage, 0);
  for (const std::vector<double>& values : point.second_stage) hold(values, problem_.first_stage_size);
  const double cutoff = run_.incumbent() - tolerance::near(run_.incumbent(), tolerance::objective) - offset_;
  const bool improves = lp_->solve({cutoff}) == LpStatus::optimal && lp_->objective() < cutoff;
  backoff_.record(improves);
  if (!improves) return std::nullopt;
  return std::vector<double>(lp_->point().begin(), lp_->point().begin() + problem_.first_stage_size);
}

}  // namespace mlv
