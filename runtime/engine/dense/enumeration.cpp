#include "runtime/engine/dense/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "runtime/engine/dense/kernel_tolerances.hpp"
#include "runtime/engine/erase_at.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// Uses are single-precision shares of their capacity; this covers their rounding. The visitor checks exactly.
constexpr float full = 1.00002F;

using Lanes [[gnu::vector_size(16)]] = float;
constexpr std::size_t lanes = 4;

/// left = room - use. Returns whether none of it is negative.
bool fits(const float* room, const float* use, float* left, std::size_t width) {
  using Signs [[gnu::vector_size(16)]] = std::int32_t;
  Signs negative{};
  for (std::size_t k = 0; k < width; k += lanes) {
    Lanes rooms;
    Lanes uses;
    std::memcpy(&rooms, room + k, sizeof rooms);
    std::memcpy(&uses, use + k, sizeof uses);
    rooms -= uses;
    std::memcpy(left + k, &rooms, sizeof rooms);
    negative |= rooms < 0;
  }
  return (negative[0] | negative[1] | negative[2] | negative[3]) == 0;
}

}  // namespace

Enumeration::Enumeration(const LpSolver& lp, std::span<const char> integer, double ceiling)
    : is_option_(lp.columns()), is_choice_row_(lp.rows()) {
  narrow_by_reduced_costs(lp, integer, ceiling - lp.objective());
  if (applies_) find_choices(lp, integer);
  applies_ = applies_ && std::ranges::count(is_choice_row_, false) <= threshold::enumeration_rows;
  if (!applies_) return;
  std::vector<Term> reduced_costs;
  double budget = ceiling - lp.objective();
  for (int column = 0; column < lp.columns(); ++column) {
    if (!is_option_[column] || lp.reduced_costs()[column] == 0) continue;
    reduced_costs.push_back({column, lp.reduced_costs()[column]});
    budget += lp.reduced_costs()[column] * lp.values()[column];
  }
  add_capacity(reduced_costs, 1, budget);
  add_capacity(sparse(lp.costs()), 1, ceiling);
  for (int row = 0; row < lp.rows(); ++row) {
    if (is_choice_row_[row]) continue;
    add_capacity(lp.terms(row), 1, bounds_[lp.columns() + row].upper);
    add_capacity(lp.terms(row), -1, -bounds_[lp.columns() + row].lower);
  }
  while (!is_empty_ && drop_unfit_options()) {
  }
  if (!is_empty_) lay_out(lp);
}

void Enumeration::narrow_by_reduced_costs(const LpSolver& lp, std::span<const char> integer, double room) {
  for (int variable = 0; variable < lp.variables(); ++variable) {
    Interval bounds = lp.bounds(variable);
    const double cost = lp.reduced_costs()[variable];
    const double reach = (room + kernel_tolerance::dual) / std::abs(cost) * (1 + tolerance::wide_margin);
    if (cost > 0 && lp.basis()[variable] == Place::lower) bounds.upper = std::min(bounds.upper, bounds.lower + reach);
    if (cost < 0 && lp.basis()[variable] == Place::upper) bounds.lower = std::max(bounds.lower, bounds.upper - reach);
    if (variable < lp.columns() && integer[variable] != 0) {
      bounds = rounded_inwards(bounds);
      applies_ &= bounds.upper - bounds.lower <= 1;
    }
    bounds_.push_back(bounds);
  }
}

void Enumeration::find_choices(const LpSolver& lp, std::span<const char> integer) {
  const auto is_open = [&](int column) { return bounds_[column].lower < bounds_[column].upper; };
  for (int row = 0; row < lp.rows(); ++row) {
    Choice choice;
    double coefficient = 0;
    Interval left = lp.bounds(lp.columns() + row);
    const bool is_uniform = std::ranges::all_of(lp.terms(row), [&](const Term& term) {
      left = {left.lower - term.coefficient * bounds_[term.column].lower,
              left.upper - term.coefficient * bounds_[term.column].lower};
      if (!is_open(term.column)) return true;
      choice.push_back(term.column);
      if (coefficient == 0) coefficient = term.coefficient;
      return integer[term.column] != 0 && !is_option_[term.column] && term.coefficient == coefficient;
    });
    if (!is_uniform || coefficient == 0) continue;
    const Interval count = rounded_inwards({(coefficient > 0 ? left.lower : left.upper) / coefficient,
                                            (coefficient > 0 ? left.upper : left.lower) / coefficient});
    if (count.upper < 0 || count.upper > 1 || count.lower > count.upper) continue;
    is_choice_row_[row] = true;
    for (const int column : choice) {
      is_option_[column] = count.upper == 1;
      if (count.upper == 0) bounds_[column].upper = bounds_[column].lower;
    }
    if (count.lower <= 0) choice.push_back(-1);
    if (count.upper == 1) choices_.push_back(std::move(choice));
  }
  for (int column = 0; column < lp.columns(); ++column) {
    if (integer[column] == 0 || is_option_[column] || !is_open(column)) continue;
    is_option_[column] = true;
    choices_.push_back({column, -1});
  }
}

/// sign * terms <= limit
void Enumeration::add_capacity(std::span<const Term> terms, double sign, double limit) {
  if (limit == infinity) return;
  std::vector<double> uses(is_option_.size());
  double magnitude = std::abs(limit);
  for (const auto& [column, coefficient] : terms) {
    const double slope = sign * coefficient;
    if (slope == 0) continue;
    if (is_option_[column]) uses[column] = slope;
    const double least = slope * (is_option_[column] || slope > 0 ? bounds_[column].lower : bounds_[column].upper);
    limit -= least;
    magnitude += std::abs(least) + std::abs(uses[column]);
  }
  if (limit == infinity) return;
  uses_.push_back(std::move(uses));
  rooms_.push_back(limit + tolerance::feasibility + tolerance::farkas * magnitude);
}

/// Drops the options that a capacity cannot afford even alone, and the capacities that nothing can fill. Returns
/// whether it dropped an option.
bool Enumeration::drop_unfit_options() {
  bool has_dropped = false;
  std::vector<int> idle;
  for (int capacity = 0; capacity < std::ssize(rooms_) && !is_empty_; ++capacity) {
    const auto use = [&](int column) { return column < 0 ? 0 : uses_[capacity][column]; };
    double room = rooms_[capacity];
    double most = 0;
    for (const Choice& choice : choices_) room -= use(std::ranges::min(choice, {}, use));
    is_empty_ = room < 0;
    for (std::size_t k = 0; k < choices_.size() && !is_empty_; ++k) {
      const double least = use(std::ranges::min(choices_[k], {}, use));
      has_dropped |= std::erase_if(choices_[k], [&](int column) { return use(column) - least > room; }) > 0;
      most += use(std::ranges::max(choices_[k], {}, use)) - least;
    }
    if (most <= room) idle.push_back(capacity);
  }
  erase_at(uses_, idle);
  erase_at(rooms_, idle);
  return has_dropped;
}

/// Weighty choices come first, and within a choice what the LP took, so that the search varies the small ones.
void Enumeration::lay_out(const LpSolver& lp) {
  width_ = (rooms_.size() + lanes - 1) / lanes * lanes;
  const auto use = [&](std::size_t capacity, int column) { return column < 0 ? 0 : uses_[capacity][column]; };
  const auto least = [&](std::size_t capacity, const Choice& choice) {
    return use(capacity, std::ranges::min(choice, {}, [&](int column) { return use(capacity, column); }));
  };
  for (std::size_t capacity = 0; capacity < rooms_.size(); ++capacity) {
    for (const Choice& choice : choices_) rooms_[capacity] -= least(capacity, choice);
  }
  struct Laid {
    double weight = 0;
    Choice columns;
    std::vector<float> uses;
  };
  std::vector<Laid> laid;
  for (Choice& choice : choices_) {
    double none = 1;
    for (const int column : choice) none -= column < 0 ? 0 : lp.values()[column] - bounds_[column].lower;
    std::ranges::sort(choice, {}, [&](int column) {
      return column < 0 ? std::pair(-none, 0.0)
                        : std::pair(bounds_[column].lower - lp.values()[column], lp.reduced_costs()[column]);
    });
    Laid entry{choice.size() == 1 ? infinity : 0, choice, std::vector<float>(choice.size() * width_)};
    for (std::size_t capacity = 0; capacity < rooms_.size(); ++capacity) {
      const double base = least(capacity, choice);
      for (std::size_t option = 0; option < choice.size(); ++option) {
        const double share =
            (use(capacity, choice[option]) - base) / std::max(rooms_[capacity], kernel_tolerance::least_room);
        entry.uses[option * width_ + capacity] = static_cast<float>(share);
        entry.weight += share / static_cast<double>(choice.size());
      }
    }
    laid.push_back(std::move(entry));
  }
  std::ranges::stable_sort(laid, std::greater(), &Laid::weight);
  first_option_ = {0};
  for (const Laid& entry : laid) {
    option_columns_.insert(option_columns_.end(), entry.columns.begin(), entry.columns.end());
    option_uses_.insert(option_uses_.end(), entry.uses.begin(), entry.uses.end());
    first_option_.push_back(static_cast<int>(option_columns_.size()));
  }
}

bool Enumeration::run(long& effort, const Visitor& visit) {
  if (is_empty_) return true;
  const int depth = static_cast<int>(choices_.size());
  std::vector<float> rooms((depth + 1) * width_, full + kernel_tolerance::float_rounding * static_cast<float>(depth));
  std::vector<int> next(first_option_);
  std::vector<double> point(is_option_.size());
  for (int level = 0; level >= 0;) {
    if (level == depth) {
      for (std::size_t column = 0; column < point.size(); ++column) point[column] = bounds_[column].lower;
      for (int k = 0; k < depth; ++k) {
        if (option_columns_[next[k] - 1] >= 0) point[option_columns_[next[k] - 1]] += 1;
      }
      if (!visit(point)) return false;
      --level;
    } else if (next[level] == first_option_[level + 1]) {
      next[level] = first_option_[level];
      --level;
    } else {
      effort -= static_cast<long>(width_) + 8;
      if (effort < 0) return false;
      float* const room = rooms.data() + level * width_;
      const int option = next[level]++;
      if (fits(room, option_uses_.data() + option * width_, room + width_, width_)) ++level;
    }
  }
  return true;
}

}  // namespace mlv
