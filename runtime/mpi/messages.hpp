#pragma once

#include <variant>

#include "runtime/algorithms/dual_decomposition/block_share.hpp"
#include "runtime/analysis/fresh_sample.hpp"
#include "runtime/analysis/jobs.hpp"
#include "runtime/analysis/replications.hpp"
#include "runtime/analysis/verification_share.hpp"
#include "runtime/second_stage/reaction_share.hpp"
#include "runtime/second_stage/recourse_share.hpp"

// What the first rank and the others say to each other.

namespace mlv::mpi {

template <class... Share>
struct Catalogue {
  using Setup = std::variant<typename Share::Setup...>;
  using Question = std::variant<typename Share::Question...>;
  using Answer = std::variant<typename Share::Answer...>;
  using Held = std::variant<std::unique_ptr<Share>...>;
};

/// Every kind of share. wire.cpp lists their fields.
using Shares = Catalogue<RecourseShare, ReactionShare, BlockShare, VerificationShare, JobShare<ReplicationJob>,
                         JobShare<BatchJob>>;

struct Open {
  long share = 0;
  Shares::Setup setup;
  std::vector<Lane> lanes;
  int first = 0;
  int threads = 0;
  Engine engine = Engine::automatic;
  Switches switches;
};

struct Ask {
  long share = 0;
  Shares::Question question;
};

struct Close {
  long share = 0;
};

struct Quit {};

using Order = std::variant<Quit, Open, Ask, Close>;

/// What a share threw: a limit, or else a fault.
struct Failure {
  std::optional<Limit> limit;
  Diagnostic fault;
  bool is_internal = false;
};

using Outcome = std::variant<Failure, Shares::Answer>;

/// All ranks run one program on one kind of machine, so numbers travel as they lie in memory.
[[nodiscard]] std::string encode(const Order& order);
[[nodiscard]] std::string encode(const Outcome& outcome);
[[nodiscard]] Order decode_order(std::string bytes);
[[nodiscard]] Outcome decode_outcome(std::string bytes);

}  // namespace mlv::mpi
