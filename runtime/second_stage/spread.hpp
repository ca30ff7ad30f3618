#pragma once

#include <algorithm>
#include <memory>

#include "runtime/second_stage/ranks.hpp"

namespace mlv {

/// Lanes of work on a pool. Each process holds one *share* of consecutive lanes, with all their solvers and bases, and
/// runs it on its threads. Without other processes there is one share, and nothing is copied.
///
/// A Share has the plain types Setup, Question and Answer, is made from a Setup and a Portion, and has
/// `Answer answer(const Question&)`. runtime/mpi/messages.hpp lists every kind.
template <class Share>
class Spread {
 public:
  using Question = typename Share::Question;
  using Answer = typename Share::Answer;
  /// Gives the setup for a range of scenarios. The range that starts at 0 stays in this process.
  using Prepare = std::function<typename Share::Setup(Lane range)>;

  /// Nothing is made before the first question.
  Spread(const Pool& pool, const std::vector<Lane>& lanes, const Stop& stop, Prepare prepare)
      : ranks_(pool.ranks), stop_(stop), prepare_(std::move(prepare)) {
    const std::size_t shares = std::min<std::size_t>(lanes.size(), ranks_ == nullptr ? 1 : ranks_->size());
    for (std::size_t share = 0; share < shares; ++share) {
      const std::size_t begin = share * lanes.size() / shares;
      Portion& portion = portions_.emplace_back(Portion{{}, lanes[begin].begin, pool.threads, stop});
      for (std::size_t lane = begin; lane < (share + 1) * lanes.size() / shares; ++lane)
        portion.lanes.push_back({lanes[lane].begin - portion.first, lanes[lane].end - portion.first});
    }
  }
  Spread(const Spread&) = delete;
  Spread& operator=(const Spread&) = delete;

  ~Spread() {
    if (remote_.empty()) return;
    const std::scoped_lock lock(ranks_->turn);
    for (int rank = 1; const long share : remote_) ranks_->close(rank++, share);
  }

  [[nodiscard]] int shares() const { return static_cast<int>(portions_.size()); }
  [[nodiscard]] Lane range(int share) const { return portions_[share].range(); }

  /// Puts `question_for(share)` to all shares at once. Returns their answers in order, or throws what one threw.
  template <class QuestionFor>
  [[nodiscard]] std::vector<Answer> ask_each(const QuestionFor& question_for) {
    std::vector<Answer> answers;
    if (portions_.empty()) return answers;
    const std::unique_lock lock = shares() > 1 ? std::unique_lock(ranks_->turn) : std::unique_lock<std::mutex>();
    try {
      for (int rank = 1; rank < shares(); ++rank) {
        if (rank > std::ssize(remote_)) remote_.push_back(ranks_->open(rank, prepare_(range(rank)), portions_[rank]));
        ranks_->ask(rank, remote_[rank - 1], Question(question_for(rank)));
      }
      if (!own_) own_ = std::make_unique<Share>(prepare_(range(0)), portions_.front());
      answers.push_back(own_->answer(question_for(0)));
      for (int rank = 1; rank < shares(); ++rank) answers.push_back(std::any_cast<Answer>(ranks_->await(rank, stop_)));
    } catch (...) {
      if (lock) ranks_->abandon();
      throw;
    }
    return answers;
  }

  [[nodiscard]] std::vector<Answer> ask(const Question& question) {
    return ask_each([&](int /*share*/) -> const Question& { return question; });
  }

 private:
  Ranks* ranks_;
  Stop stop_;
  Prepare prepare_;
  std::vector<Portion> portions_;
  std::unique_ptr<Share> own_;
  std::vector<long> remote_;  ///< The numbers of the shares on ranks 1, 2 and so on.
};

/// What a share needs of some data. This process's share refers to the whole; another's gets what `cut` returns.
template <class Whole, class Cut>
[[nodiscard]] std::shared_ptr<const Whole> part_for(Lane range, const Whole& whole, const Cut& cut) {
  return range.begin == 0 ? std::shared_ptr<const Whole>(std::shared_ptr<void>(), &whole)
                          : std::make_shared<const Whole>(cut());
}

template <class Item>
[[nodiscard]] std::vector<Item> items_in(Lane range, const std::vector<Item>& all) {
  return {all.begin() + range.begin, all.begin() + range.end};
}

/// A problem whose first scenarios are those of the range, with the probabilities that they have in the whole.
[[nodiscard]] std::shared_ptr<const Problem> problem_for(Lane range, const Problem& problem);

/// Moves items to the end of a list.
template <class Item>
void gather(std::vector<Item>& all, std::vector<Item>& some) {
  all.insert(all.end(), std::make_move_iterator(some.begin()), std::make_move_iterator(some.end()));
}

}  // namespace mlv
