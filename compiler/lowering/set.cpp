#include "compiler/lowering/set.hpp"

#include <algorithm>
#include <numeric>

namespace mlv::lowering {

std::size_t Set::bucket_of(const Value* tuple) const {
  std::uint64_t hash = 0;
  for (int k = 0; k < arity_; ++k) {
    hash ^= tuple[k].bits();
    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15;
  }
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t bucket = hash >> std::countl_zero<std::uint64_t>(mask);; bucket = (bucket + 1) & mask) {
    const int position = buckets_[bucket];
    if (position < 0 || is_at(position, tuple)) return bucket;
  }
}

int Set::insert(const Value* tuple) {
  if (2 * static_cast<std::size_t>(size_) >= buckets_.size()) {
    buckets_.assign(std::max<std::size_t>(8, 2 * buckets_.size()), -1);
    for (int position = 0; position < size_; ++position) {
      buckets_[bucket_of(&parts_[static_cast<std::size_t>(position) * arity_])] = position;
    }
  }
  int& position = buckets_[bucket_of(tuple)];
  if (position < 0) {
    position = size_++;
    parts_.insert(parts_.end(), tuple, tuple + arity_);
  }
  return position;
}

Set::ColumnIndex Set::index_column(int column) const {
  ColumnIndex index{std::make_shared<Set>(1), {}, std::vector<int>(size_)};
  std::vector<int> groups(size_);
  Key tuple;
  for (int position = 0; position < size_; ++position) {
    get(position, tuple.data());
    groups[position] = index.values->insert(&tuple[column]);
  }
  index.starts.assign(index.values->size() + 1, 0);
  for (const int group : groups) ++index.starts[group];
  std::partial_sum(index.starts.begin(), index.starts.end(), index.starts.begin());
  for (int position = size_; position-- > 0;) index.positions[--index.starts[groups[position]]] = position;
  return index;
}

std::span<const int> Set::matching(int column, Value value) const {
  if (size_ == 0) return {};
  columns_.resize(arity_);
  ColumnIndex& index = columns_[column];
  if (!index.values) index = index_column(column);
  const int group = index.values->find(&value);
  if (group < 0) return {};
  return std::span(index.positions).subspan(index.starts[group], index.starts[group + 1] - index.starts[group]);
}

std::span<const Value> Domain::key(int position, Key& room) const {
  std::size_t arity = 0;
  int stride = size;
  for (const SharedSet& factor : factors) {
    stride /= factor->size();
    factor->get(position / stride, &room[arity]);
    position %= stride;
    arity += factor->arity();
  }
  return {room.data(), arity};
}

}  // namespace mlv::lowering
