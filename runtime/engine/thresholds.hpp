#pragma once

#include <cstddef>

/// The numbers that steer a method: which one runs, and how much effort each of its steps gets. They change how long a
/// solve takes, and never its optimum. What counts as zero or feasible is in tolerances.hpp.
namespace mlv::threshold {

// The choice of algorithm, in algorithms/automatic.cpp.

/// So few linear scenarios go into the extensive form, which is then hardly larger than one of them.
inline constexpr long extensive_scenarios = 2;
/// So do more with this many rows in all: one small LP is quicker than rounds of cuts.
inline constexpr long extensive_rows = 300;
/// Scenarios with this many integer variables in all leave one tree little to multiply.
inline constexpr long extensive_integers = 30;
/// They may have this many variables in all, so that the tree's LPs stay small too.
inline constexpr long extensive_columns = 100;
/// Cuts describe a function of so many integer linking variables slowly, so the extensive form starts.
inline constexpr long many_linking_integers = 100;
/// That needs so many of them for each scenario, or the one LP of all scenarios would be the slower.
inline constexpr long linking_integers_of_scenario = 8;
/// With so many columns in all scenarios, one LP of mean data is cheap beside a second solve under other penalties.
inline constexpr double costly_cap_columns = 10'000;
/// With more followers, one relaxation of them all is too slow, and the tree runs over the first stage alone.
inline constexpr std::size_t high_point_scenarios = 4;

// The turns of algorithms/portfolio.cpp. Work is in about seconds.

/// The first choice works alone for so long, so that quick solves pay nothing.
inline constexpr double head_start = 1;
/// A turn is long beside the change of threads, and short beside the head start.
inline constexpr double turn_work = 0.05;
/// What a rival gets for each unit of the best method's work, so that waiting for it takes at most three times as long.
inline constexpr double rival_share = 0.5;
/// What it gets once its bound is known to trail.
inline constexpr double trailing_share = 0.2;
/// Building the extensive form and solving its relaxation takes at least so long for each of its entries.
inline constexpr double flat_work_of_entry = 1e-5;
/// Its copies in the problem, the LP and the engine take about so many bytes for each.
inline constexpr double flat_bytes_of_entry = 400;

// Presolve, and independent parts.

/// An LP with fewer rows is solved whole: its pivots are too cheap for its parts to repay their own solvers.
inline constexpr int split_rows = 400;
/// Small parts are bundled up to so many columns and rows, which share the fixed costs of a solver.
inline constexpr long bundle_variables = 64;
/// A model is solved whole where one part has more than this share of it: the rest hardly weighs on that part.
inline constexpr double dominant_part_share = 0.9;
/// A part's turn is its share of the time that is left, and at least this one, so that a tiny part can end.
inline constexpr double least_turn_share = 0.01;
/// Nodes of each part's first turn, so that all soon have a point. Most parts end within them.
inline constexpr long first_turn_nodes = 200;
/// While some part has no point, its turns grow by this factor, so that all cost little more than the last.
inline constexpr long turn_growth = 8;
/// A part with this share of a model reports each better point. For smaller ones, the copies would cost too much.
inline constexpr double reporting_part_share = 0.05;
/// Columns that hold the parts together are tried at each of their values, where those make at most so many cases.
inline constexpr double linking_cases = 64;
/// No part of such a case may have more than this share of the rows.
inline constexpr double case_part_share = 0.1;
/// The ratio test sorts its candidates after so many passes over them. Nearly all tests end before.
inline constexpr int ratio_test_passes = 8;

// The choice of engine.

/// The dense kernel takes an LP whose inverse has at most this side; beyond it, Clp's sparse factors are quicker.
inline constexpr long dense_side = 1500;
/// It takes a larger one whose inverse has at most so many entries for each non-zero, since sparsity then saves little.
inline constexpr long dense_fill = 8;
/// Nodes times variables that the dense search gets before Cbc takes over, which is a few tenths of a second.
inline constexpr long dense_effort = 4'000'000;
/// A knapsack with more states is left to branch and bound, which needs no memory for them.
inline constexpr std::size_t knapsack_states = 2'000'000;
/// Implicit enumeration tests every row at every step, so it is tried only up to so many.
inline constexpr int enumeration_rows = 100;
/// A denser Gomory cut slows the LP more than it lifts the bound.
inline constexpr int gomory_terms = 300;
/// Rounds of Cgl's cuts outside Cbc. Later ones tail off, and inherit the errors of the earlier.
inline constexpr int integrality_cut_rounds = 10;

// Large LPs and MILPs, in engine/.

/// An LP with so many columns and rows together is presolved before its first solve, which then pays for that.
inline constexpr int presolved_variables = 10'000;
/// A row that is so many times longer than the mean is taken to link blocks.
inline constexpr std::size_t linking_row_length = 10;
/// From scratch, the dense kernel is quicker than Clp on a sparse block with up to so many rows.
inline constexpr long dense_block_rows = 100;
/// The blocks' bases are used where a column became basic for every so many rows; else a presolve is worth more.
inline constexpr long rows_for_a_moved_column = 4;
/// In place of `dense_effort` for a MILP that is the whole solve, where a better search follows.
inline constexpr long whole_dense_effort = 400'000;
/// The work, in the units of work.hpp, that a whole solve's own search gets before HiGHS takes over. HiGHS starts
/// afresh from the incumbent, and is slower on easy MILPs and much quicker on hard ones.
inline constexpr double work_before_highs = 5e9;

// Propagation, dives and neighbourhoods, in engine/mip/.

/// A longer row is not looked at again when a bound changes. It costs much, and seldom implies anything.
inline constexpr long propagated_terms = 1000;
/// A continuous column's bound moves only by this share of its range or more, so that bounds do not creep.
inline constexpr double propagation_gain = 1e-3;
/// One propagation visits at most so many times as many rows as there are.
inline constexpr std::size_t propagation_passes = 10;
/// A step of a dive rounds one of so many parts of the fractional columns, so that few LPs reach a leaf.
inline constexpr std::size_t dive_parts = 8;
/// Rounding down counts as so much further than it is.
inline constexpr double rounding_down_handicap = 0.5;
/// A neighbourhood that fixes a smaller share of the integer columns is hardly easier than the whole.
inline constexpr double least_fixed_share = 0.4;
/// The nodes of a neighbourhood's search. Most of its points come early.
inline constexpr long neighbourhood_nodes = 300;
/// It ends at this share of the gap that the whole search is to close, since it proves nothing anyway.
inline constexpr double neighbourhood_gap_share = 0.25;
/// The share of a tree's pivots that heuristics may spend in vain.
inline constexpr double heuristic_share = 0.15;
/// The least number of nodes between two of their runs, so that the LP's optimum has moved.
inline constexpr long heuristic_period = 50;

// Cuts and the tree, in engine/mip/.

/// Rounds of cuts at the root, unless they stall before.
inline constexpr int root_cut_rounds = 50;
/// The same in a neighbourhood.
inline constexpr int neighbourhood_cut_rounds = 8;
/// A round stalls where it adds less than this share to what cuts have gained.
inline constexpr double least_cut_gain = 0.01;
/// Stalled rounds in a row that end the cutting. A degenerate LP may need a few to move.
inline constexpr int stalled_cut_rounds = 3;
/// A round takes so many cuts, and one more for every `rows_for_a_cut` rows.
inline constexpr std::size_t cuts_a_round = 100;
inline constexpr std::size_t rows_for_a_cut = 10;
/// Of two cuts whose normals have a greater cosine, the second adds little.
inline constexpr double parallel_cosine = 0.9;
/// Rows in the sum behind a rounding cut. Longer sums give dense cuts, and seldom violated ones.
inline constexpr std::size_t aggregated_rows = 6;
/// A longer row goes into no sum.
inline constexpr long aggregated_terms = 500;
/// Columns whose coefficients are tried as the divisor of a rounding cut.
inline constexpr std::size_t mir_divisors = 8;
/// A side that is nearer to a whole number gives a shallow or a steep cut.
inline constexpr double least_mir_fraction = 0.02;
/// Rows of the tableau in a round, of the most fractional columns. Each costs a pass over the LP.
inline constexpr std::size_t gomory_rows = 100;
/// Rows on a path. Stock is seldom kept for more periods.
inline constexpr std::size_t path_rows = 20;
/// Trials after which the tree trusts a pseudocost.
inline constexpr int tree_reliability = 4;
/// A plunge goes on within this share of the way from the best open node to the cutoff, since its LP is warm.
inline constexpr double plunge_share = 0.5;
/// It turns back at most so often before the best open node is taken.
inline constexpr long plunge_backtracks = 10;

// The ladder of engine/dense/depth_first.cpp: a short dive, then turns of enumeration and LP passes on a budget of
// nodes that doubles.

/// The first dive and the first budget. Most MILPs of a second stage end within it.
inline constexpr long first_pass_nodes = 100;
/// One rung's shares. Whichever method settled the last long search gets most of the time, as the next is much alike.
struct Rung {
  long first_dive_nodes;    ///< Before the first rung.
  long enumeration_steps;   ///< For each variable and each node of the budget.
  long ceiling_quarters;    ///< Of the budget, for LP passes under a rising ceiling, which prove bounds.
  long open_dive_quarters;  ///< Of the budget, for an LP pass without a ceiling, which finds points.
};
inline constexpr Rung rung_for_lp{first_pass_nodes, 4, 12, 4};
inline constexpr Rung rung_for_enumeration{first_pass_nodes / 10, 100, 1, 1};
/// What setting up an enumeration is charged, in its steps for each variable.
inline constexpr long enumeration_setup = 200;
/// What completing one of its points by an LP is charged, likewise.
inline constexpr long enumeration_point = 50;
/// The ceiling moves by this share of what has been gained, so that the passes together cost little more than the last.
inline constexpr double ceiling_growth = 0.5;
/// It moves by at least one of so many parts of the gap, so that a search with nothing gained yet gets going.
inline constexpr double ceiling_passes = 256;
/// It lies this share of a step above a value of the objective, so that rounding hides no point with that value.
inline constexpr double ceiling_clearance = 0.01;
/// A dive that is this much deeper than its columns explain is running along one without bounds.
inline constexpr long dive_depth = 200;
/// What each integer column explains.
inline constexpr long dive_depth_of_column = 4;
/// Each level of a dive holds a copy of the kernel's state; together they stay at a few hundred megabytes.
inline constexpr long dive_stack_numbers = 30'000'000;
/// Trials after which a dive trusts a pseudocost. Its nodes are so cheap that more would not pay.
inline constexpr int dive_reliability = 1;

// Branching, and the tree.

/// The first pivots of a trial show most of its rise.
inline constexpr int strong_branching_pivots = 25;
/// Trials in a row that may fail to beat the best. The candidates are sorted, so later ones seldom do.
inline constexpr int strong_branching_lookahead = 4;
/// A shorter move counts as this long, so that noise does not become a huge pseudocost.
inline constexpr double least_branching_distance = 1e-4;
/// In the product rule a child rises by at least this share of the mean, so that the other child still counts.
inline constexpr double least_rise_share = 1e-4;
/// In the rational tree: however near a point is to a child, it is not in it.
inline constexpr double least_exact_distance = 1e-3;
/// A dive goes on within this share of the way from the best open node to the cutoff, since its LP is warm.
inline constexpr double dive_share = 0.5;
/// Looks into the pool for which a cut may go unused. Every look pays for every cut.
inline constexpr long pool_patience = 400;
/// The most violated cuts that one look takes from the pool; they tend to settle the others.
inline constexpr std::size_t recalled_cuts = 20;

// Steps that are rationed by a Backoff: the failures that one success makes up for.

/// A better incumbent prunes the whole tree.
inline constexpr double incumbent_worth = 20;
/// The search for an improving direction solves no MILP, so its failures are cheap.
inline constexpr double direction_worth = 10;
/// A primal function cut takes a short MILP, and bounds a whole subtree.
inline constexpr double primal_function_worth = 4;
/// An improving solution takes as much, and may only cut off one point.
inline constexpr double solution_worth = 2;

// branch-and-cut.

/// Rounds of cuts at the root, where they serve the whole tree.
inline constexpr int bilevel_root_rounds = 20;
/// Rounds at another fractional node, which can branch instead.
inline constexpr int bilevel_fractional_rounds = 2;
/// Rounds at an integral node, whose branches are weaker.
inline constexpr int bilevel_integral_rounds = 5;
/// Rounds of bounds from single disjuncts. They add no row, but may creep.
inline constexpr int bilevel_tightening_rounds = 200;
/// Cuts from one basis are dense and much alike, so a round takes few.
inline constexpr int bilevel_cuts_a_round = 2;
/// After so many nodes a worker judges what makes the problem hard; an easy one has ended by then.
inline constexpr long bilevel_trial_nodes = 1000;
/// With more first decisions than 2 to this power, branching on them first is hopeless, and cuts must do the work.
inline constexpr double linking_bits = 64;
/// Disjunctions that a point takes from the pool: enough to fill a round where some give no cut.
inline constexpr int pooled_disjunctions = 4;
/// Directions that one search looks for: a round takes no more.
inline constexpr int improving_directions = 2;
/// Unit steps in a direction. The search grows with the follower's columns to this power.
inline constexpr int direction_length = 3;
/// Steps of that search, which must stay cheaper than a MILP of the follower.
inline constexpr long direction_effort = 2000;
/// The share of a lattice step by which a point may overshoot. Nearer the whole step, the cut would be shallow.
inline constexpr double direction_overshoot = 0.8;
/// How much harm to the leader counts for a pessimistic follower. It only guides the search.
inline constexpr double harm_weight = 1e-4;

// interdiction.

/// Rounds of cuts at fractional points of the root, which starts with a single row.
inline constexpr int interdiction_root_rounds = 50;
/// Rounds at any other node. Each costs a MILP of the follower.
inline constexpr int interdiction_node_rounds = 2;
/// The first cut only has to bound the master, so its reaction need not be optimal.
inline constexpr double first_reaction_gap = 0.01;
/// So many critical items each give a first decision; those with the least bounds promise most.
inline constexpr std::size_t greedy_starts = 4;
/// Each table has about so many times the entries of the one before, so that all cost little more than the last.
inline constexpr int table_refinement = 4;
/// The search gets through about so many entries in the time that it takes to make one of a table.
inline constexpr long table_search_speed = 4;

// kkt.

/// The most broken pairs that are tried before a branch. Each costs an LP.
inline constexpr std::size_t complementarity_trials = 8;
/// The first pivots of such a trial show most of its rise.
inline constexpr int complementarity_pivots = 20;

// The L-shaped methods, and benders.

/// More clusters save passes over the scenarios, and make the master larger.
inline constexpr int clusters_without_tree = 64;
/// A tree solves its master more often, so it takes fewer.
inline constexpr int clusters_with_tree = 16;
/// The share of the gap that a trial must promise to close. All of it would be the unstable cutting-plane method.
inline constexpr double level_share = 0.7;
/// Beyond so many columns a projection is too dear, and a trial lies on the way to the model's minimum.
inline constexpr int widest_projection = 1000;
/// Projections may take so many seconds of work beyond what the passes have; then trials lie on that way too.
inline constexpr double projection_work = 0.05;
/// The first share of that way. It grows after a trial that gains, and shrinks after one that does not.
inline constexpr double first_in_out_step = 0.5;
inline constexpr double in_out_growth = 1.2;
inline constexpr double in_out_shrinkage = 0.7;
/// Shorter steps would hardly move the bound.
inline constexpr double least_in_out_step = 0.1;
/// From one scenario, where its proof of infeasibility falls into many.
inline constexpr int feasibility_cuts_of_scenario = 30;
/// Where a tree follows, the level method ends at this gap, since branching moves the point anyway.
inline constexpr double relaxation_gap = 1e-3;
/// A trial within this share of the gap of what was promised shows that the model is exact there.
inline constexpr double foreseen_share = 1e-3;
/// The share of the way to the centre at which a Pareto-optimal cut is made: enough to break ties between duals.
inline constexpr double pareto_step = 1e-3;
/// No-good cuts remove one decision each, so after so many rounds a node branches.
inline constexpr int no_good_rounds = 20;
/// A search that ends within so many seconds of work needs no heuristics, and no cuts for its master's integers.
inline constexpr double quick_search_work = 0.3;
/// The heuristics' share of the work, until they fail.
inline constexpr double master_heuristic_share = 0.5;
/// That share halves once they have failed for so many times the work that they had spent before.
inline constexpr double heuristic_patience = 4;
/// With a wider gap the incumbent is a poor centre, so roundings and dives take the turns of neighbourhoods.
inline constexpr double far_gap = 0.05;
/// The share of the fractional columns that one step of a dive in the master rounds.
inline constexpr double master_dive_batch = 0.2;
/// A dive goes on from an integer point whose cuts move it, but tries only so many.
inline constexpr int master_dive_points = 2;
/// A neighbourhood starts with this share of the integer columns, and adapts so that its MILPs just end.
inline constexpr double first_free_share = 0.1;
/// The nodes of each such MILP, and how many of them learn from each other's cuts.
inline constexpr long master_neighbourhood_nodes = 300;
inline constexpr int master_neighbourhood_rounds = 8;
/// It starts with so many cuts of each part from the incumbent, and as many from the centre.
inline constexpr int master_neighbourhood_cuts = 4;
/// A smaller gain is not worth a pass over the scenarios.
inline constexpr double least_heuristic_gain = 1e-4;
/// Rounds of cuts at fractional points of the root, where they serve the whole tree.
inline constexpr int benders_root_rounds = 50;
/// Rounds at any other node. Each costs an LP for every scenario.
inline constexpr int benders_node_rounds = 1;
/// Leaf cuts tail off inside a box, so after so many rounds a node branches where it can.
inline constexpr int leaf_rounds = 30;

// dual-decomposition.

/// A node branches once a round of cuts would close less than this share of its gap.
inline constexpr double tailing_share = 0.25;
/// The supports may fall short of the envelopes by this share of the node's gap, which saves their last MILPs.
inline constexpr double support_slack_share = 0.1;
/// A tender's range is narrowed only where it loses this share, since less would hardly lift an envelope.
inline constexpr double narrowing_share = 0.02;
/// The share of the old range that is kept beyond what an LP allows, against the errors of its cuts.
inline constexpr double narrowing_margin = 1e-4;
/// Narrowing takes two LPs for each tender, which is too dear with more than these.
inline constexpr int narrowed_tenders = 64;
/// More groups save rounds of cuts, and make each of the master's pivots dearer.
inline constexpr int block_groups = 16;
/// Rounds of polishing one point. Each evaluates every block.
inline constexpr int polishing_rounds = 5;
/// With more entries than this, the extensive form would take more time and memory than all the blocks.
inline constexpr long polishing_entries = 50'000;
/// A block with more columns is searched, since it will have too many decisions to list.
inline constexpr int listed_columns = 64;
/// A pass over a longer list costs more than a MILP.
inline constexpr std::size_t listed_decisions = 2000;
/// Steps after which listing gives up, so that a failed attempt costs little.
inline constexpr long listing_steps = 20'000;
/// A slope may cross a block's spread of costs in this share of a tender's range. Branching does steeper cuts' work.
inline constexpr double steepest_share = 1e-3;
/// Slopes stay within this multiple of the largest cost over a tender's range, which the master's arithmetic can bear.
inline constexpr double furthest_reach = 1e7;
/// The box for the slopes shrinks no further than this multiple, so that it can soon grow back.
inline constexpr double least_reach = 1e-6;
/// A tender with a greater whole coefficient counts as continuous, since its steps are too fine to branch on.
inline constexpr double whole_tender_coefficient = 1e4;

}  // namespace mlv::threshold
