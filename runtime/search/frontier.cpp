#include "runtime/search/frontier.hpp"

#include <algorithm>
#include <thread>

namespace mlv {
namespace {

/// Among equal bounds the deeper node goes first, being nearer to a point.
bool comes_later(const OpenNode& a, const OpenNode& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.depth < b.depth;
}

}  // namespace

// A loop, since a chain may be longer than the stack is deep. It only reads the links, which other threads may share.
Trail::~Trail() {
  std::shared_ptr<Trail> next = std::move(parent);
  while (next && next.use_count() == 1) next = std::shared_ptr<Trail>(next->parent);
}

Frontier::Frontier(Run& run, int workers) : run_(run), held_(workers) {}

// Freeing the nodes of a long search takes seconds, which the answer after a limit must not wait for.
Frontier::~Frontier() {
  constexpr std::size_t many_nodes = 20'000;
  try {
    if (heap_.size() > many_nodes) std::thread([nodes = std::move(heap_)] {}).detach();
  } catch (const std::exception&) {  // There was no thread to be had, and they have been freed here.
  }
}

double Frontier::least_held() const {
  double least = infinity;
  for (const Held& held : held_) least = std::min(least, held.bound.load(std::memory_order_relaxed));
  return least;
}

void Frontier::note_least_open() {
  least_open_.store(heap_.empty() ? infinity : heap_.front().bound, std::memory_order_relaxed);
}

void Frontier::publish() {
  if (!is_abandoned()) run_.raise_bound(std::min({least_open(), least_held(), least_settled_}));
}

void Frontier::drop_above(double cutoff) {
  if (least_settled_ > cutoff) least_settled_ = infinity;
  if (cutoff >= cutoff_ && least_open() <= cutoff) return;
  cutoff_ = cutoff;
  if (std::erase_if(heap_, [&](const OpenNode& node) { return node.bound > cutoff; }) == 0) return;
  std::ranges::make_heap(heap_, comes_later);
  note_least_open();
}

void Frontier::push(OpenNode node) {
  const std::scoped_lock lock(mutex_);
  // A gap above 1 can open again as the incumbent falls.
  if (run_.gap() <= 1 && run_.within_gap(node.bound)) {
    least_settled_ = std::min(least_settled_, node.bound);
    return;
  }
  heap_.push_back(std::move(node));
  std::ranges::push_heap(heap_, comes_later);
  note_least_open();
  changed_.notify_one();
}

std::optional<OpenNode> Frontier::pop(int worker, const std::function<double()>& cutoff) {
  std::unique_lock lock(mutex_);
  held_[worker].bound.store(infinity, std::memory_order_relaxed);
  while (!is_abandoned()) {
    drop_above(cutoff());
    publish();
    if (!heap_.empty() && !run_.within_gap(least_open())) {
      std::ranges::pop_heap(heap_, comes_later);
      OpenNode node = std::move(heap_.back());
      heap_.pop_back();
      note_least_open();
      held_[worker].bound.store(node.bound, std::memory_order_relaxed);
      return node;
    }
    if (least_held() == infinity) break;
    changed_.wait(lock);
  }
  changed_.notify_all();
  return std::nullopt;
}

double Frontier::hold(int worker, double bound) {
  const double before = held_[worker].bound.load(std::memory_order_relaxed);
  held_[worker].bound.store(bound, std::memory_order_relaxed);
  if (before < bound && before < least_open()) {
    if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) publish();
  }
  return least_open();
}

bool Frontier::has_branches() {
  const std::scoped_lock lock(mutex_);
  return !heap_.empty() && heap_.front().depth > 0;
}

void Frontier::abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  changed_.notify_all();
}

}  // namespace mlv
