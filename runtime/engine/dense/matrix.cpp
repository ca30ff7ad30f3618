#include "runtime/engine/dense/matrix.hpp"

#include "compiler/problem/realise.hpp"
#include "runtime/engine/erase_at.hpp"

namespace mlv {

Matrix::Matrix(const LpModel& model, const Loops& loops) : model_(model), loops_(loops) { rebuild(); }

void Matrix::settle(Line& line, int length) {
  // A vector loop does about six numbers in the time of one scattered one.
  if (std::ssize(line.entries) * 6 < length) return;
  line.numbers.assign(length, 0);
  for (const Term& entry : line.entries) line.numbers[entry.column] = entry.coefficient;
  line.entries = {};
}

void Matrix::rebuild() {
  const int height = static_cast<int>(model_.rows.size());
  cuts_.clear();
  rows_.assign(height, {});
  columns_.assign(model_.columns(), {});
  std::vector<int> counts(model_.columns());
  for (const SharedRow& row : model_.rows) {
    for (const Term& term : row->terms) ++counts[term.column];
  }
  for (int column = 0; column < model_.columns(); ++column) columns_[column].entries.reserve(counts[column]);
  for (int row = 0; row < height; ++row) {
    rows_[row].entries = model_.rows[row]->terms;
    for (const Term& term : rows_[row].entries) columns_[term.column].entries.push_back({row, term.coefficient});
    settle(rows_[row], model_.columns());
  }
  for (Line& column : columns_) settle(column, height);
}

void Matrix::set(int row, Term term) {
  const auto set_in = [&](Line& line, int index) {
    if (line.numbers.empty()) {
      set_coefficient(line.entries, index, term.coefficient);
    } else {
      line.numbers[index] = term.coefficient;
    }
  };
  if (is_cut(row)) {
    cuts_[row - rows_.size()][term.column] = term.coefficient;
    return;
  }
  set_in(rows_[row], term.column);
  set_in(columns_[term.column], row);
}

void Matrix::add_cut(std::span<const Term> terms) {
  if (spare_cuts_.empty()) spare_cuts_.emplace_back();
  cuts_.push_back(std::move(spare_cuts_.back()));
  spare_cuts_.pop_back();
  cuts_.back().assign(model_.columns(), 0);
  for (const Term& term : terms) cuts_.back()[term.column] = term.coefficient;
}

void Matrix::remove_cuts(std::span<const int> rows) {
  const int first = static_cast<int>(rows_.size());
  for (const int row : rows) spare_cuts_.push_back(std::move(cuts_[row - first]));
  erase_at(cuts_, rows, -first);
}

inline void Matrix::gather(const Line& line, double weight, double* out) {
  if (!line.numbers.empty()) dense_lines_.push_back({line.numbers.data(), weight});
  for (const Term& entry : line.entries) out[entry.column] += weight * entry.coefficient;
}

void Matrix::add_rows(std::span<const Term> weights, double* out) {
  dense_lines_.clear();
  for (const auto& [row, weight] : weights) {
    if (is_cut(row)) {
      dense_lines_.push_back({cuts_[row - rows_.size()].data(), weight});
    } else {
      gather(rows_[row], weight, out);
    }
  }
  loops_.combine(out, model_.columns(), dense_lines_.data(), static_cast<int>(dense_lines_.size()));
}

void Matrix::add_columns(std::span<const Term> weights, double* out) {
  if (weights.empty()) return;
  dense_lines_.clear();
  for (const auto& [column, weight] : weights) gather(columns_[column], weight, out);
  loops_.combine(out, static_cast<int>(rows_.size()), dense_lines_.data(), static_cast<int>(dense_lines_.size()));
  out += rows_.size();
  std::size_t cut = 0;
  for (; cut + 4 <= cuts_.size(); cut += 4) {
    const double *a = cuts_[cut].data(), *b = cuts_[cut + 1].data();
    const double *c = cuts_[cut + 2].data(), *d = cuts_[cut + 3].data();
    double sum_a = 0, sum_b = 0, sum_c = 0, sum_d = 0;
    for (const auto& [column, weight] : weights) {
      sum_a += weight * a[column];
      sum_b += weight * b[column];
      sum_c += weight * c[column];
      sum_d += weight * d[column];
    }
    out[cut] += sum_a;
    out[cut + 1] += sum_b;
    out[cut + 2] += sum_c;
    out[cut + 3] += sum_d;
  }
  for (; cut < cuts_.size(); ++cut) {
    double sum = 0;
    for (const auto& [column, weight] : weights) sum += weight * cuts_[cut][column];
    out[cut] += sum;
  }
}

}  // namespace mlv
