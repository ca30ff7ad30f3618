#include "runtime/search/frontier.hpp"

#include <algorithm>

namespace mlv {
namespace {

/// Among equal bounds the deeper node goes first, being nearer to a point.
bool comes_later(const OpenNode& a, const OpenNode& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.depth < b.depth;
}

}  // namespace

// A loop, since a chain may be longer than the stack is deep.
Trail::~Trail() {
  std::shared_ptr<Trail> next = std::move(parent);
  while (next && next.use_count() == 1) next = std::shared_ptr<Trail>(next->parent);
}

Frontier::Frontier(Run& run, int workers) : run_(run), held_(workers, infinity) {}

void Frontier::publish() {
  if (!is_abandoned()) run_.raise_bound(std::min(least_open(), std::ranges::min(held_)));
}

void Frontier::push(OpenNode node) {
  const std::scoped_lock lock(mutex_);
  heap_.push_back(std::move(node));
  std::ranges::push_heap(heap_, comes_later);
  changed_.notify_one();
}

std::optional<OpenNode> Frontier::pop(int worker, const std::function<double()>& cutoff) {
  std::unique_lock lock(mutex_);
  held_[worker] = infinity;
  while (!is_abandoned()) {
    if (least_open() > cutoff()) heap_.clear();
    publish();
    if (!heap_.empty() && !run_.within_gap(least_open())) {
      std::ranges::pop_heap(heap_, comes_later);
      OpenNode node = std::move(heap_.back());
      heap_.pop_back();
      held_[worker] = node.bound;
      return node;
    }
    if (std::ranges::min(held_) == infinity) break;
    changed_.wait(lock);
  }
  changed_.notify_all();
  return std::nullopt;
}

double Frontier::hold(int worker, double bound) {
  const std::scoped_lock lock(mutex_);
  held_[worker] = bound;
  publish();
  return least_open();
}

void Frontier::abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  changed_.notify_all();
}

}  // namespace mlv
