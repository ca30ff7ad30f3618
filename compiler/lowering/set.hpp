#pragma once

#include <memory>
#include <span>
#include <vector>

#include "compiler/lowering/value.hpp"

namespace mlv::lowering {

/// An ordered set of tuples of one length. A range of integers takes no memory.
class Set {
 public:
  explicit Set(int arity) : arity_(arity) {}
  Set(double first, int size) : arity_(1), size_(size), is_range_(true), first_(first) {}

  [[nodiscard]] int arity() const { return arity_; }
  [[nodiscard]] int size() const { return size_; }

  /// Copies the tuple at a position to `tuple`.
  void get(int position, Value* tuple) const {
    if (is_range_) {
      *tuple = Value(first_ + position);
      return;
    }
    last_ = position;
    for (int k = 0; k < arity_; ++k) tuple[k] = parts_[static_cast<std::size_t>(position) * arity_ + k];
  }

  /// The position of a tuple, or -1.
  [[nodiscard]] int find(const Value* tuple) const {
    if (!is_range_) {
      if (size_ == 0) return -1;
      if (is_at(last_, tuple)) return last_;
      if (last_ + 1 < size_ && is_at(last_ + 1, tuple)) return ++last_;
      const int position = buckets_[bucket_of(tuple)];
      if (position >= 0) last_ = position;
      return position;
    }
    const double offset = tuple->number() - first_;
    if (!(offset >= 0 && offset < size_)) return -1;
    const int position = static_cast<int>(offset);
    return first_ + position == tuple->number() ? position : -1;
  }

  /// Adds a tuple at the end, unless it is there already, and returns its position. Not for ranges.
  int insert(const Value* tuple);

  /// The positions, in order, of the tuples that have this value in this column. The first call for a column indexes
  /// it, after which the set must not grow.
  [[nodiscard]] std::span<const int> matching(int column, Value value) const;

 private:
  struct ColumnIndex {
    std::shared_ptr<Set> values;
    std::vector<int> starts;
    std::vector<int> positions;
  };

  [[nodiscard]] bool is_at(int position, const Value* tuple) const {
    const Value* const stored = &parts_[static_cast<std::size_t>(position) * arity_];
    for (int k = 0; k < arity_; ++k) {
      if (stored[k] != tuple[k]) return false;
    }
    return true;
  }
  [[nodiscard]] std::size_t bucket_of(const Value* tuple) const;
  [[nodiscard]] ColumnIndex index_column(int column) const;

  int arity_;
  int size_ = 0;
  bool is_range_ = false;
  double first_ = 0;
  std::vector<Value> parts_;
  std::vector<int> buckets_;  ///< Open addressing over positions; -1 is free.
  mutable std::vector<ColumnIndex> columns_;
  /// The position that was last read or found. Most look-ups are of it or the next, and so need no hashing.
  mutable int last_ = 0;
};

using SharedSet = std::shared_ptr<const Set>;

/// The keys of a declaration, in order: the product of some sets. Without any, it has the one empty key.
struct Domain {
  std::vector<SharedSet> factors;
  int size = 1;

  /// The position of a key, or -1.
  [[nodiscard]] int find(const Value* key) const {
    std::size_t position = 0;
    for (const SharedSet& factor : factors) {
      const int part = factor->find(key);
      if (part < 0) return -1;
      position = position * factor->size() + part;
      key += factor->arity();
    }
    return static_cast<int>(position);
  }

  /// The key at a position, which is written to `room`.
  [[nodiscard]] std::span<const Value> key(int position, Key& room) const;
};

}  // namespace mlv::lowering
