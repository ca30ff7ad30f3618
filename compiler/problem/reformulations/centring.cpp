#include "compiler/problem/reformulations/centring.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

using Target = Change::Target;

constexpr double far = 100;
/// Of the size of a sum's terms: what the rounding of the data and of the sum can come to.
constexpr double sum_rounding = 4 * std::numeric_limits<double>::epsilon();

/// What the shifts add to some terms.
struct Offset {
  Offset(std::span<const Term> terms, std::span<const double> shifts) {
    for (const auto& [column, coefficient] : terms) add(coefficient, shifts[column]);
  }

  void add(double coefficient, double shift) {
    sum += static_cast<long double>(coefficient) * shift;
    size += std::abs(coefficient * shift);
  }

  [[nodiscard]] double noise(double value) const { return sum_rounding * (size + std::abs(value)); }

  /// value + sign * sum, as the shortest decimal that the data's rounding allows. So 31.435 - 31.43 is 0.005.
  [[nodiscard]] double onto(double value, double sign) const {
    const auto exact = static_cast<double>(value + sign * sum);
    if (size == 0 || std::isinf(value)) return exact;
    // A decimal that is so near by chance has nearly all its digits, and is no gain.
    const double scale = std::pow(10, -std::ceil(std::log10(100 * noise(value))));
    const double decimal = std::rint(exact * scale) / scale;
    return scale >= 1 && std::abs(decimal - exact) <= noise(value) ? decimal + 0.0 : exact;
  }

  long double sum = 0;
  double size = 0;
};

class Centring {
 public:
  Centring(const Problem& problem, std::vector<double> shifts);
  [[nodiscard]] Reformulation reformulation() &&;

 private:
  [[nodiscard]] double centred_bound(double bound, int column) const;
  void centre_scenario(const Problem& original, Scenario& scenario);

  std::vector<double> shifts_;
  Problem centred_;
  double objective_noise_ = 0;
};

Centring::Centring(const Problem& problem, std::vector<double> shifts) : shifts_(std::move(shifts)), centred_(problem) {
  for (int column = 0; Variable & variable : centred_.variables) {
    variable.lower = centred_bound(variable.lower, column);
    variable.upper = centred_bound(variable.upper, column++);
  }
  for (Row& row : centred_.rows) {
    const Offset offset(row.terms, shifts_);
    row.lower = offset.onto(row.lower, -1);
    row.upper = offset.onto(row.upper, -1);
  }
  objective_noise_ = Offset(problem.leader.terms, shifts_).noise(problem.leader.constant);
  for (Objective* objective : {&centred_.leader, &centred_.follower})
    objective->constant = Offset(objective->terms, shifts_).onto(objective->constant, 1);
  for (Scenario& scenario : centred_.scenarios) centre_scenario(problem, scenario);
}

double Centring::centred_bound(double bound, int column) const {
  const Term itself{column, 1};
  return Offset({&itself, 1}, shifts_).onto(bound, -1);
}

void Centring::centre_scenario(const Problem& original, Scenario& scenario) {
  // The sides and constants that this scenario has for itself, by target and row.
  struct Side {
    double value;
    Offset offset;
  };
  std::map<std::pair<Target, int>, Side> sides;
  const auto side = [&](Target target, int row) -> Side& {
    if (const auto found = sides.find({target, row}); found != sides.end()) return found->second;
    const std::vector<Term>& terms = row >= 0                            ? original.rows[row].terms
                                     : target == Target::leader_constant ? original.leader.terms
                                                                         : original.follower.terms;
    return sides.emplace(std::pair(target, row), Side{core_value(original, {target, row}), {terms, shifts_}})
        .first->second;
  };
  std::vector<Change> changes;
  for (Change change : scenario.changes) {
    const auto add_to = [&](Target target, int row) {
      if (shifts_[change.column] == 0) return;
      Offset& offset = side(target, row).offset;
      offset.add(-core_value(original, change), shifts_[change.column]);
      offset.add(change.value, shifts_[change.column]);
    };
    switch (change.target) {
      case Target::row_lower:
      case Target::row_upper: side(change.target, change.row).value = change.value; continue;
      case Target::leader_constant:
      case Target::follower_constant: side(change.target, -1).value = change.value; continue;
      case Target::variable_lower:
      case Target::variable_upper: change.value = centred_bound(change.value, change.column); break;
      case Target::leader_cost: add_to(Target::leader_constant, -1); break;
      case Target::follower_cost: add_to(Target::follower_constant, -1); break;
      case Target::coefficient: add_to(Target::row_lower, change.row); add_to(Target::row_upper, change.row);
    }
    changes.push_back(change);
  }
  for (const auto& [place, own] : sides) {
    const auto [target, row] = place;
    const Change change{target, row, -1, own.offset.onto(own.value, row >= 0 ? -1 : 1)};
    if (change.value != core_value(centred_, change)) changes.push_back(change);
    if (target == Target::leader_constant) objective_noise_ = std::max(objective_noise_, own.offset.noise(own.value));
  }
  scenario.changes = std::move(changes);
}

Reformulation Centring::reformulation() && {
  const auto moving = [&](double sign) {
    return [sign, shifts = shifts_, first = centred_.first_stage_size](Point point) {
      const auto move = [&](std::vector<double>& values, int column) {
        for (double& value : values) value += sign * shifts[column++];
      };
      move(point.first_stage, 0);
      for (std::vector<double>& values : point.second_stage) move(values, first);
      return point;
    };
  };
  Reformulation result{.back = moving(1), .forth = moving(-1), .objective_noise = objective_noise_};
  result.problem = std::make_shared<const Problem>(std::move(centred_));
  return result;
}

}  // namespace

Reformulation shifted(const Problem& problem, std::vector<double> shifts) {
  return Centring(problem, std::move(shifts)).reformulation();
}

std::optional<Reformulation> centred(const Problem& problem) {
  std::vector<double> shifts;
  for (const Variable& variable : problem.variables) {
    const double nearest = variable.lower > 0 ? variable.lower : std::min(variable.upper, 0.0);
    const double width = variable.upper - variable.lower;
    const double unit = variable.integer || width <= 0 ? 1 : std::min(1.0, width);
    const bool is_far = std::abs(nearest) >= far * unit && std::isfinite(nearest);
    shifts.push_back(!is_far ? 0 : variable.integer ? std::trunc(nearest) : nearest);
  }
  // A helper's definition speaks of the variables as they are.
  for (const Definition& helper : problem.definitions) {
    shifts[helper.column] = shifts[helper.factor] = 0;
    if (helper.kind == Definition::Kind::product) shifts[helper.other] = 0;
  }
  if (std::ranges::count(shifts, 0.0) == problem.size()) return std::nullopt;
  return shifted(problem, std::move(shifts));
}

}  // namespace mlv
