#include "runtime/algorithms/dual_decomposition/block_share.hpp"

namespace mlv {

BlockShare::BlockShare(Setup setup, Portion portion)
    : setup_(std::move(setup)), portion_(std::move(portion)), blocks_(portion_.size()) {
  for_each_block([&](int index) {
    portion_.stop.check();
    const BlockProgram& block = (*setup_.blocks)[index];
    blocks_[index] = make_listed_block(block);
    if (!blocks_[index]) blocks_[index] = make_searched_block(block, portion_.first + index, portion_.stop);
  });
}

void BlockShare::for_each_block(const std::function<void(int)>& task) const {
  for_each_task(static_cast<int>(portion_.lanes.size()), portion_.threads, [&](int lane) {
    for (int index = portion_.lanes[lane].begin; index < portion_.lanes[lane].end; ++index) task(index);
  });
}

BlockShare::Answer BlockShare::answer(const Question& question) {
  using Kind = Question::Kind;
  Answer answer;
  if (question.kind == Kind::least_cost || question.kind == Kind::evaluate) {
    answer.values.resize(blocks_.size());
    for_each_block([&](int index) {
      BlockSolver& block = *blocks_[index];
      answer.values[index] = question.kind == Kind::evaluate ? block.evaluate(question.tenders) : block.least_cost();
    });
  } else if (question.kind == Kind::support) {
    const Region region{question.box, question.tenders, question.restrictions};
    std::vector<const Support*> supports(blocks_.size());
    for_each_block([&](int index) { supports[index] = &blocks_[index]->support(region, question.slack); });
    for (int index = 0; const Support* support : supports) {
      answer.kinds.push_back(support->kind);
      answer.values.push_back(support->height);
      const std::size_t end = answer.numbers.size() + (*setup_.blocks)[index++].tenders.size();
      answer.numbers.insert(answer.numbers.end(), support->slopes.begin(), support->slopes.end());
      answer.numbers.resize(end);
    }
  } else if (question.kind == Kind::decision) {
    for (int index = 0; const auto& block : blocks_) {
      const std::span<const double> decision = block->decision().first((*setup_.blocks)[index++].columns.size());
      answer.numbers.insert(answer.numbers.end(), decision.begin(), decision.end());
    }
  } else {
    std::vector<Proposal> own;
    for (int index = portion_.first; const auto& block : blocks_) {
      own.clear();
      block->propose(own);
      gather(answer.proposals, own);
      answer.proposers.resize(answer.proposals.size(), index++);
    }
  }
  return answer;
}

}  // namespace mlv
