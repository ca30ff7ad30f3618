#pragma once

#include "runtime/algorithms/common/recourse_cuts/master_heuristics.hpp"
#include "runtime/search/node.hpp"

namespace mlv {

/// The one tree over an integer first stage. At an integer point it takes cuts from the scenarios' LPs. Where those are
/// not the whole truth (`is_exact` is false) and cut nothing off, it evaluates the point exactly (Angulo, Ahmed and
/// Dey), and then removes it by a no-good cut or by branching. That needs every first-stage column that
/// bears on the scenarios' own costs to be integer.
/// `centre` lies within the relaxation's first stage.
[[nodiscard]] std::unique_ptr<Plugin> make_master_plugin(Candidates& candidates, MasterHeuristics& heuristics,
                                                         std::vector<double> centre, Run& run);

}  // namespace mlv
