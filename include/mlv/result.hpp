#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mlv/diagnostic.hpp"
#include "mlv/options.hpp"

namespace mlv {

enum class Status { ok, optimal, infeasible, unbounded, limit, error, unsupported, internal_error };

enum class Limit { time, nodes, memory, interrupt };

struct ScenarioCost {
  double objective = 0;           ///< The whole cost in that scenario.
  double follower_objective = 0;  ///< The follower's, or stage 2's.
  /// For each of the `priced_rows`, how that objective changes with its right-hand side.
  std::vector<double> prices;
};

struct Statistics {
  double seconds = 0;
  long nodes = 0;
  std::map<std::string, long> counts;  ///< What else the algorithm counted, such as cuts by family.
  std::vector<Progress> history;       ///< The objective and the bound as they improved, without gaps and nodes.
};

/// How often an interval holds the value that it estimates.
inline constexpr double confidence = 0.95;

/// The mean of `size` independent observations, and its two-sided interval.
struct Estimate {
  long size = 0;
  std::optional<double> mean;        ///< Needs one observation.
  std::optional<double> half_width;  ///< Needs two.
};

/// Intervals for two values that the true optimum of a sampled model lies between.
struct Sampling {
  Estimate lower;  ///< The replications' bound or, where the objective is maximised, the decision's value.
  Estimate upper;  ///< The other of the two.
  int replications = 0;
};

/// What knowledge of the scenarios is worth. A figure is empty where it is infinite, undefined or unfinished.
struct Information {
  std::optional<double> evpi;                ///< How much better than the optimum `wait_and_see` is.
  std::optional<double> vss;                 ///< How much worse than the optimum `mean_value_outcome` is.
  std::optional<double> wait_and_see;        ///< The objective where the scenario is known before the first decision.
  std::optional<double> mean_value_outcome;  ///< The objective of the first decision that is best for mean data.
};

/// What a solve or an evaluation found. Values are in the user's sense, constants included.
struct Result {
  Status status = Status::error;
  std::optional<Limit> limit;  ///< Set exactly where the status is `limit`.
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> gap;
  std::string algorithm;                     ///< Empty where none ran.
  std::string reason;                        ///< Why `auto` picked it.
  std::optional<Point> point;                ///< Integer variables are exact integers.
  std::vector<ScenarioCost> scenario_costs;  ///< One for each scenario, where there is a point.
  bool verified = false;
  Statistics statistics;
  Diagnostics diagnostics;
  std::optional<Sampling> sampling;
  std::optional<Information> information;
};

}  // namespace mlv
