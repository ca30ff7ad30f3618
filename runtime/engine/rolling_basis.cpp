#include "runtime/engine/rolling_basis.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "runtime/engine/lp_solver.hpp"

namespace mlv {
namespace {

/// A window has at least so many rows, and so many breadth-first levels. Shorter ones would make too many seams.
constexpr int least_window_rows = 1500;
constexpr int least_window_levels = 24;
/// With fewer windows, the whole is hardly dearer than they are.
constexpr int least_windows = 5;
/// Each seam costs pivots of the whole. So a longer LP gets longer windows, which in turn start from windows.
constexpr int most_windows = 16;
/// A seam lies between these shares of its window. The rows after it only look ahead.
constexpr double earliest_seam = 0.6;
constexpr double latest_seam = 0.85;
/// A longer row, such as a budget over all periods, is left to the whole.
constexpr std::size_t longest_band_row = 1000;

/// The rows in breadth-first order, from an end of each connected part.
class BandOrder {
 public:
  explicit BandOrder(const LpModel& model)
      : model_(model), starts_(model.columns() + 2), row_search_(model.rows.size()), column_search_(model.columns()) {
    for_each_entry([&](int /*row*/, int column) { ++starts_[column + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    rows_of_.resize(starts_.back());
    for_each_entry([&](int row, int column) { rows_of_[starts_[column + 1]++] = row; });
    for (int row = 0; row < std::ssize(model.rows); ++row) {
      if (row_search_[row] != 0 || !is_in_band(row)) continue;
      const int one_end = search_from(row).back();
      // Time mostly runs with the rows, and a plan is better made forwards.
      const int start = std::min(one_end, search_from(one_end).back());
      const std::vector<int>& part = search_from(start);
      rows.insert(rows.end(), part.begin(), part.end());
      width = std::max(width, last_width_);
    }
  }

  std::vector<int> rows;
  long width = 0;  ///< The most rows in one level.

 private:
  [[nodiscard]] bool is_in_band(int row) const { return model_.rows[row]->terms.size() <= longest_band_row; }

  template <class Visit>
  void for_each_entry(const Visit& visit) const {
    for (int row = 0; row < std::ssize(model_.rows); ++row) {
      if (!is_in_band(row)) continue;
      for (const Term& term : model_.rows[row]->terms) {
        if (model_.lower[term.column] < model_.upper[term.column]) visit(row, term.column);
      }
    }
  }

  const std::vector<int>& search_from(int start) {
    queue_.assign(1, start);
    row_search_[start] = ++searches_;
    last_width_ = 1;
    for (long next = 0, level_end = 1; next < std::ssize(queue_); ++next) {
      if (next == level_end) {
        level_end = std::ssize(queue_);
        last_width_ = std::max(last_width_, level_end - next);
      }
      for (const Term& term : model_.rows[queue_[next]]->terms) {
        if (std::exchange(column_search_[term.column], searches_) == searches_) continue;
        for (std::size_t k = starts_[term.column]; k < starts_[term.column + 1]; ++k) {
          if (std::exchange(row_search_[rows_of_[k]], searches_) != searches_) queue_.push_back(rows_of_[k]);
        }
      }
    }
    return queue_;
  }

  const LpModel& model_;
  std::vector<std::size_t> starts_;  ///< Of each column's rows.
  std::vector<int> rows_of_;
  std::vector<int> row_search_;  ///< The last search that has reached each row, and each column.
  std::vector<int> column_search_;
  std::vector<int> queue_;
  int searches_ = 0;
  long last_width_ = 0;
};

class RollingHorizon {
 public:
  RollingHorizon(const LpModel& model, std::span<const int> order)
      : place(model.place),
        value(model.value),
        model_(model),
        order_(order),
        first_(model.columns(), -1),
        last_(model.columns()),
        own_(model.columns()) {
    for (int position = 0; position < std::ssize(order); ++position) {
      for (const Term& term : model.rows[order[position]]->terms) {
        if (first_[term.column] < 0) first_[term.column] = position;
        last_[term.column] = position;
      }
    }
  }

  /// Settles the rows from `begin` to a seam, and the columns that first stand in them. Returns the seam.
  std::optional<int> settle_window(int begin, int end, const Stop& stop) {
    LpSolver lp(window(begin, end), stop, Method::coin);
    if (lp.solve() != LpStatus::optimal) return std::nullopt;
    const int seam = end == std::ssize(order_) ? end : seam_of(lp, begin, end);
    const auto take = [&](int variable, int own) {
      place[variable] = lp.basis()[own];
      value[variable] = lp.values()[own];
    };
    for (const int column : columns_) {
      if (first_[column] < seam) take(column, own_[column]);
    }
    for (int position = begin; position < seam; ++position)
      take(model_.columns() + order_[position], lp.columns() + position - begin);
    return seam;
  }

  Basis place;
  std::vector<double> value;

 private:
  /// A column that has rows beyond the window costs nothing, since it might otherwise gain without end.
  LinearProgram window(int begin, int end) {
    LinearProgram program;
    columns_.clear();
    for (int position = begin; position < end; ++position) {
      const int variable = model_.columns() + order_[position];
      Constraint row{{}, model_.lower[variable], model_.upper[variable]};
      for (const auto& [column, coefficient] : model_.rows[order_[position]]->terms) {
        if (first_[column] < begin) {
          row.lower -= coefficient * value[column];
          row.upper -= coefficient * value[column];
          continue;
        }
        if (first_[column] == position) {
          columns_.push_back(column);
          own_[column] = program.add_column({model_.lower[column], model_.upper[column]},
                                            last_[column] < end ? model_.cost[column] : 0);
        }
        row.terms.push_back({own_[column], coefficient});
      }
      std::ranges::sort(row.terms, {}, &Term::column);
      program.add_row(std::move(row));
    }
    return program;
  }

  /// Where the rows so far have just as many basic variables, the windows' bases join into a triangle of blocks.
  [[nodiscard]] int seam_of(const LpSolver& lp, int begin, int end) const {
    int best = end;
    int least_surplus = INT_MAX;
    int surplus = 0;
    std::size_t own = 0;
    for (int position = begin; position < begin + latest_seam * (end - begin); ++position) {
      for (; own < columns_.size() && first_[columns_[own]] == position; ++own)
        surplus += lp.basis()[own] == Place::basic ? 1 : 0;
      surplus -= lp.basis()[lp.columns() + position - begin] == Place::basic ? 0 : 1;
      if (position < begin + earliest_seam * (end - begin) || surplus > least_surplus) continue;
      least_surplus = surplus;
      best = position + 1;
    }
    return best;
  }

  const LpModel& model_;
  std::span<const int> order_;
  std::vector<int> first_;  ///< For each column, the positions of its first and its last row.
  std::vector<int> last_;
  std::vector<int> own_;      ///< Its place in the window.
  std::vector<int> columns_;  ///< Those of the window.
};

long window_of(const BandOrder& order) {
  return std::max({long{least_window_rows}, least_window_levels * order.width, std::ssize(order.rows) / most_windows});
}

/// Nothing where the LP is too short or too wide for several windows.
std::optional<BandOrder> band_of(const LpModel& model) {
  if (std::ssize(model.rows) < long{least_windows} * least_window_rows) return std::nullopt;
  BandOrder order(model);
  if (std::ssize(order.rows) < least_windows * window_of(order)) return std::nullopt;
  return order;
}

}  // namespace

bool is_banded(const LpModel& model) { return band_of(model).has_value(); }

bool take_rolling_basis(LpModel& model, const Stop& stop) {
  const std::optional<BandOrder> order = band_of(model);
  if (!order) return false;
  const long rows = std::ssize(order->rows);
  const long window = window_of(*order);
  RollingHorizon horizon(model, order->rows);
  for (int begin = 0; begin < rows;) {
    const std::optional<int> seam =
        horizon.settle_window(begin, static_cast<int>(std::min(rows, begin + window)), stop);
    if (!seam) return false;
    begin = *seam;
  }
  model.place = std::move(horizon.place);
  model.value = std::move(horizon.value);
  return true;
}

}  // namespace mlv
