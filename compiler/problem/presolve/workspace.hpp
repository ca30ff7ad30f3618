#pragma once

#include <span>

#include "compiler/problem/checkpoint.hpp"
#include "compiler/problem/hull.hpp"

namespace mlv::presolve {

/// How often each reduction has applied.
struct Reductions {
  long redundant_sides = 0;
  long singleton_sides = 0;
  long duplicate_rows = 0;
  long bounds = 0;
  long coefficients = 0;
  long dual_fixings = 0;
  long dominated_columns = 0;
  long substitutions = 0;

  bool operator==(const Reductions&) const = default;
};

/// column = constant + terms, in every scenario.
struct Substitution {
  int column = 0;
  double constant = 0;
  std::vector<Term> terms;
};

/// A problem while it is being reduced. Columns and rows keep their places. Each reduction leaves a problem that is
/// equivalent to the one before, so that none needs to know of another.
struct Workspace {
  struct Column {
    Range box;  ///< Over all scenarios.
    Range leader_cost;
    Range follower_cost;
    bool is_integer = false;
    bool is_frozen = false;  ///< Its bounds are random, or a helper or a condition rests on it.
    bool has_random_cost = false;
    bool is_substituted = false;

    [[nodiscard]] bool is_fixed() const { return box.low == box.high; }
    /// Whether a reduction may still change it.
    [[nodiscard]] bool is_open() const { return !is_frozen && !is_substituted && !is_fixed(); }
    [[nodiscard]] bool is_gone() const { return is_substituted || (is_fixed() && !is_frozen); }
  };

  struct RowState {
    Range lower;  ///< Over all scenarios. A side that is known to hold is infinite here.
    Range upper;
    RowRole role = RowRole::first_stage;
    bool is_frozen = false;  ///< It has a condition, or defines a helper.
    bool is_random = false;
    bool is_edited = false;  ///< Its sides and terms here replace the problem's.
    std::size_t begin = 0;   ///< Of its terms.
    std::size_t end = 0;

    [[nodiscard]] bool has_lower() const { return lower.high > -infinity; }
    [[nodiscard]] bool has_upper() const { return upper.low < infinity; }
    [[nodiscard]] bool is_live() const { return is_frozen || has_lower() || has_upper(); }
    /// Whether it is live, and the same plain row in every scenario.
    [[nodiscard]] bool is_plain() const { return !is_frozen && !is_random && is_live(); }
    /// The side that says  sign * terms <= limit.
    [[nodiscard]] Range limit(double sign) const { return sign > 0 ? upper : lower.times(-1); }
    void set_limit(double sign, double value) { (sign > 0 ? upper : lower) = {sign * value, sign * value}; }
  };

  Workspace(const Problem& original, const Checkpoint& check);

  [[nodiscard]] std::span<RangeTerm> terms_of(const RowState& row) {
    return std::span(terms).subspan(row.begin, row.end - row.begin);
  }
  [[nodiscard]] bool has_follower() const { return problem.deciders != Deciders::one; }
  /// Whether the column is a follower's, who heeds neither the leader's costs nor the coupling rows.
  [[nodiscard]] bool is_followers(int column) const { return has_follower() && !problem.is_first_stage(column); }

  const Problem& problem;
  const Checkpoint& checkpoint;
  std::vector<Column> columns;
  std::vector<RowState> rows;
  std::vector<RangeTerm> terms;
  std::vector<Substitution> substitutions;  ///< In the order in which they were made.
  double leader_offset = 0;                 ///< What they add to the objectives, as ones to minimise.
  double follower_offset = 0;
  Reductions reductions;
};

/// The least and the greatest value of a row's terms, within the columns' boxes and in any scenario.
struct Activity {
  /// A sum of terms, of which some may be infinite.
  struct Sum {
    long double finite = 0;
    double size = 0;
    int infinite = 0;

    void add(double term);
    /// The sum without one of its terms; nothing where that is infinite.
    [[nodiscard]] std::optional<long double> without(double term) const;
    /// What rounding may have done to the difference between the sum and a limit.
    [[nodiscard]] double noise(double limit) const;
  };

  /// Of  sign * terms.
  Activity(Workspace& workspace, const Workspace::RowState& row, double sign);

  Sum least;
  Sum greatest;
  int unfixed = 0;
};

}  // namespace mlv::presolve
