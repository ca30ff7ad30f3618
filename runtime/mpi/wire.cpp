#include <bit>
#include <sstream>
#include <stdexcept>

#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>

#include "compiler/formats/model_sampler.hpp"
#include "runtime/mpi/messages.hpp"

// The binding makes the build fail where a type gains a field that is not listed here.
#define MLV_FIELDS(Type, ...)                                                                                  \
  template <class Archive>                                                                                     \
  void serialize(Archive& archive, Type& whole) { /* NOLINT(bugprone-macro-parentheses): a type takes none. */ \
    auto& [__VA_ARGS__] = whole;                                                                               \
    archive(__VA_ARGS__);                                                                                      \
  }

// cereal finds these through the namespace of its archives.
namespace cereal {

using namespace mlv;

template <class Type, class... Listed>
constexpr bool is_among = (std::is_same_v<Type, Listed> || ...);

template <class Archive, class Flat>
requires is_among<Flat, Term, Change, Condition, Definition, Risk::Cvar, Sample, SizeLimits, Lane, Interval,
                  Restriction, Proposal, Replication, FreshBatch, Switches, mpi::Close>
void serialize(Archive& archive, Flat& flat) {
  static_assert(std::is_trivially_copyable_v<Flat>);
  archive(binary_data(&flat, sizeof flat));
}

template <class Archive, class Empty>
requires is_among<Empty, mpi::Quit, VerificationShare::Question, JobShare<ReplicationJob>::Question,
                  JobShare<BatchJob>::Question>
void serialize(Archive& /*archive*/, Empty& /*empty*/) {}

/// Second decisions are most of the traffic, and mostly zeros. So a bit for each value says whether it travels.
template <class Archive>
void save(Archive& archive, const std::vector<std::vector<double>>& decisions) {
  archive(decisions.size());
  std::vector<std::uint8_t> bits;
  std::vector<double> values;
  for (const std::vector<double>& decision : decisions) {
    bits.assign((decision.size() + 7) / 8, 0);
    values.resize(decision.size());
    std::size_t count = 0;
    for (std::size_t k = 0; k < decision.size(); ++k) {
      const unsigned is_used = decision[k] != 0 ? 1 : 0;
      bits[k / 8] |= is_used << k % 8;
      values[count] = decision[k];
      count += is_used;
    }
    values.resize(count);
    archive(decision.size(), bits, values);
  }
}

template <class Archive>
void load(Archive& archive, std::vector<std::vector<double>>& decisions) {
  std::size_t size = 0;
  archive(size);
  decisions.resize(size);
  std::vector<std::uint8_t> bits;
  std::vector<double> values;
  for (std::vector<double>& decision : decisions) {
    archive(size, bits, values);
    decision.assign(size, 0);
    auto next = values.begin();
    for (std::size_t byte = 0; byte < bits.size(); ++byte) {
      for (unsigned left = bits[byte]; left != 0; left &= left - 1)
        decision[8 * byte + std::countr_zero(left)] = *next++;
    }
  }
}

template <class Archive, class Whole>
void save(Archive& archive, const std::shared_ptr<const Whole>& part) {
  archive(*part);
}

template <class Archive, class Whole>
void load(Archive& archive, std::shared_ptr<const Whole>& part) {
  auto read = std::make_shared<Whole>();
  archive(*read);
  part = std::move(read);
}

template <class Archive, std::same_as<Sampler> Function>
void save(Archive& archive, const Function& sampler) {
  const auto* const known = sampler.template target<ModelSampler>();
  if (known == nullptr) throw std::logic_error("only a model's own sampler can go to another rank");
  archive(*known);
}

template <class Archive>
void load(Archive& archive, Sampler& sampler) {
  ModelSampler known;
  archive(known);
  sampler = std::move(known);
}

// Callbacks, and the points that belong to the first solve, stay behind.

template <class Archive>
void serialize(Archive& archive, CompileOptions& options) {
  archive(options.samples, options.seed, options.data, options.settings, options.limits);
}

template <class Archive, class Setup>
requires is_among<Setup, JobShare<ReplicationJob>::Setup, JobShare<BatchJob>::Setup>
void serialize(Archive& archive, Setup& setup) {
  SolveOptions& options = setup.options;
  archive(setup.job, options.algorithm, options.time_limit, options.node_limit, options.memory_limit, options.gap,
          options.threads, options.engine, options.disabled);
}

MLV_FIELDS(Variable, name, lower, upper, integer, helper, line)
MLV_FIELDS(Row, name, role, terms, lower, upper, line, helper, condition)
MLV_FIELDS(Objective, name, sense, terms, constant)
MLV_FIELDS(Scenario, name, probability, changes)
MLV_FIELDS(Risk, expectation, worst_case, cvar)
MLV_FIELDS(Problem, source, deciders, variables, first_stage_size, rows, leader, follower, scenarios, risk, sample,
           definitions, data_files)
MLV_FIELDS(Point, first_stage, second_stage)
MLV_FIELDS(Diagnostic, severity, code, message, hint, file, line, column, length, source_line)
MLV_FIELDS(Affine, constant, slopes)
MLV_FIELDS(ScenarioCost, objective, follower_objective, prices)
MLV_FIELDS(Constraint, terms, lower, upper)
MLV_FIELDS(LinearProgram, cost, lower, upper, integer, rows)
MLV_FIELDS(BlockProgram, scenario, position, columns, tenders, program, budget)
MLV_FIELDS(ModelRequest, path, options, time_file, stoch_file, aux_file, pessimistic, text)
MLV_FIELDS(ModelSampler, request, first_stage, size)
MLV_FIELDS(ReplicationJob, sampler, first)
MLV_FIELDS(BatchJob, sampler, seed, size, draws, first_stage, own_costs)
MLV_FIELDS(RecourseShare::Setup, problem, clusters)
MLV_FIELDS(RecourseShare::Question, first_stage, is_direction, wants_decisions, has_small_steps)
MLV_FIELDS(RecourseShare::Answer, costs, clusters, scenarios, decisions, infeasible, unbounded, pivots)
MLV_FIELDS(ReactionShare::Setup, problem)
MLV_FIELDS(ReactionShare::Question, first_stage, lower_bounds, weights, allowance, resumes)
MLV_FIELDS(ReactionShare::Answer, excess, is_paused, hopeless, unbounded, outcome, costs, decisions)
MLV_FIELDS(BlockShare::Setup, blocks)
MLV_FIELDS(BlockShare::Question, kind, tenders, box, restrictions, slack)
MLV_FIELDS(BlockShare::Answer, values, kinds, numbers, proposals, proposers)
MLV_FIELDS(Strictness, sizes, greatest_cost, is_wide, has_wide_follower)
MLV_FIELDS(VerificationShare::Setup, problem, point, strictness)
MLV_FIELDS(VerificationShare::Answer, faults, costs)
MLV_FIELDS(JobShare<ReplicationJob>::Answer, status, limit, diagnostics, outputs)
MLV_FIELDS(JobShare<BatchJob>::Answer, status, limit, diagnostics, outputs)
MLV_FIELDS(mpi::Open, share, setup, lanes, first, threads, engine, switches)
MLV_FIELDS(mpi::Ask, share, question)
MLV_FIELDS(mpi::Failure, limit, fault, is_internal)

}  // namespace cereal

namespace mlv::mpi {
namespace {

template <class Message>
std::string bytes_of(const Message& message) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(message);
  return std::move(stream).str();
}

template <class Message>
Message message_in(std::string bytes) {
  std::istringstream stream(std::move(bytes));
  cereal::BinaryInputArchive archive(stream);
  Message message;
  archive(message);
  return message;
}

}  // namespace

std::string encode(const Order& order) { return bytes_of(order); }
std::string encode(const Outcome& outcome) { return bytes_of(outcome); }
Order decode_order(std::string bytes) { return message_in<Order>(std::move(bytes)); }
Outcome decode_outcome(std::string bytes) { return message_in<Outcome>(std::move(bytes)); }

}  // namespace mlv::mpi
