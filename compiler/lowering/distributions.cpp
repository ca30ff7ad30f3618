#include "compiler/lowering/distributions.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "compiler/problem/data_tolerances.hpp"

namespace mlv::lowering {
namespace {

/// Calls `visit` for each item of a list, and counts those of a generator among the numbers that are kept.
template <class Visit>
void for_each_item(Evaluator& evaluator, const Expr& list, const Visit& visit) {
  evaluator.for_each_item(list, [&](const Expr& item) {
    if (list.op == Op::list_over) evaluator.keep(1, list.span);
    visit(item);
  });
}

}  // namespace

void check_probability(const Evaluator& evaluator, double probability, Span place) {
  if (probability >= 0 && probability <= 1) return;
  evaluator.fail({place, "probability", fmt::format("the probability {} is not between 0 and 1", probability),
                  "write 30 % as 0.3"});
}

void check_total(const Evaluator& evaluator, std::span<const double> probabilities, Span place) {
  const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (std::abs(total - 1) <= data_tolerance::shares + data_tolerance::summation) return;
  evaluator.fail({place, "probability", fmt::format("the probabilities sum to {:.9g}, not to 1", total),
                  "correct them (a fraction such as 1/3 is exact enough), or leave them all out to make them equal"});
}

Distribution::Distribution(Evaluator& evaluator, const Expr& law) : kind_(law.op) {
  if (kind_ == Op::discrete) {
    read_discrete(evaluator, law);
    return;
  }
  first_ = evaluator.number(law.operands.front());
  second_ = evaluator.number(law.operands.back());
  const auto require = [&](bool holds, std::string_view rule) {
    if (holds) return;
    const std::string given =
        law.operands.size() == 1 ? fmt::format("{}", first_) : fmt::format("{} and {}", first_, second_);
    evaluator.fail(
        {law.span, "distribution", fmt::format("this distribution cannot take {}", given), std::string(rule)});
  };
  require(std::isfinite(second_ - first_), "give it finite numbers");
  switch (kind_) {
    case Op::bernoulli:
      check_probability(evaluator, first_, law.operands[0].span);
      list_outcomes(std::array{Value(0.0), Value(1.0)}, std::array{1 - first_, first_});
      break;
    case Op::integer_uniform:
      require(Value(first_).is_integer() && Value(second_).is_integer(), "give it whole numbers");
      [[fallthrough]];
    case Op::uniform: require(first_ <= second_, "give the lower end first"); break;
    case Op::poisson:
      require(first_ >= 0 && first_ <= RandomStream::max_poisson_mean, "give it a mean from 0 to 1e9");
      break;
    default: require(second_ >= 0, "the second argument is a standard deviation, which is at least 0");
  }
}

void Distribution::read_discrete(Evaluator& evaluator, const Expr& law) {
  std::vector<Value> values;
  for_each_item(evaluator, law.operands[0], [&](const Expr& item) { values.push_back(evaluator.scalar(item)); });
  if (values.empty())
    evaluator.fail({law.span, "distribution", "this distribution has no values", "list at least one"});
  if (law.operands.size() == 1) return list_outcomes(values, std::vector<double>(values.size(), 1));
  std::vector<double> weights;
  for_each_item(evaluator, law.operands[1], [&](const Expr& item) {
    check_probability(evaluator, weights.emplace_back(evaluator.number(item)), item.span);
  });
  if (weights.size() != values.size()) {
    evaluator.fail({law.operands[1].span, "distribution",
                    fmt::format("there are {}, but this list has {}", counted(values.size(), "value"), weights.size()),
                    "give one probability for each value"});
  }
  check_total(evaluator, weights, law.operands[1].span);
  list_outcomes(values, weights);
}

void Distribution::list_outcomes(std::span<const Value> values, std::span<const double> weights) {
  std::vector<double> positive;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (weights[k] == 0) continue;
    values_.push_back(values[k]);
    positive.push_back(weights[k]);
  }
  drops_outcome_ = positive.size() < values.size();
  listed_.emplace(std::move(positive));
}

double Distribution::outcome_count() const {
  if (listed_) return listed_->size();
  return kind_ == Op::integer_uniform ? second_ - first_ + 1 : infinity;
}

Factor Distribution::factor() const {
  return listed_ ? *listed_ : Factor(std::vector<double>(static_cast<std::size_t>(outcome_count()), 1));
}

Value Distribution::outcome(int number) const { return listed_ ? values_[number] : Value(first_ + number); }

Value Distribution::draw(RandomStream& stream) const {
  switch (kind_) {
    case Op::integer_uniform:
      return Value(static_cast<double>(stream.integer_uniform(std::llround(first_), std::llround(second_))));
    case Op::uniform: return Value(stream.uniform(first_, second_));
    case Op::normal: return Value(stream.normal(first_, second_));
    case Op::lognormal: return Value(stream.lognormal(first_, second_));
    case Op::poisson: return Value(stream.poisson(first_));
    default: return values_[listed_->draw(stream)];
  }
}

}  // namespace mlv::lowering
