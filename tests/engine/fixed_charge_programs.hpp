#pragma once

#include "runtime/engine/linear_program.hpp"
#include "tests/support/draw.hpp"

namespace mlv::testing {

/// Lot sizing with stock balances and big-M links. Several items share a capacity, with dear overtime.
inline LinearProgram random_lot_sizing(Draw& draw, int items, int periods) {
  const double unit = draw.one_of({1.0, 0.1, 7.0});
  LinearProgram program;
  std::vector<Constraint> capacities(periods, {.upper = 7 * unit * items});
  for (int item = 0; item < items; ++item) {
    int stock = -1;
    for (int period = 0; period < periods; ++period) {
      const int make = program.add_column({0, infinity}, draw.between(0, 2) / unit);
      const int run = program.add_column({0, 1}, draw.between(5, 40), true);
      const int left = program.add_column({0, infinity}, draw.between(1, 3) / unit);
      const double demand = unit * draw.between(0, 9);
      Constraint balance{{{make, 1}, {left, -1}}, demand, demand};
      if (stock >= 0) balance.terms.insert(balance.terms.begin(), {stock, 1});
      program.add_row(std::move(balance));
      program.add_row({.terms = {{make, 1}, {run, -9 * unit * (periods - period)}}, .upper = 0});
      capacities[period].terms.insert(capacities[period].terms.end(), {{make, 1}, {run, unit * draw.between(1, 3)}});
      stock = left;
    }
  }
  if (items == 1) return program;
  for (Constraint& capacity : capacities) {
    capacity.terms.push_back({program.add_column({0, infinity}, 10 / unit), -1});
    program.add_row(std::move(capacity));
  }
  return program;
}

/// Flows with gains between a few nodes, around a hidden flow. Arcs may have a least flow, also a negative one, and
/// binaries, which they may share, open or close them.
inline LinearProgram random_fixed_charge_network(Draw& draw) {
  LinearProgram program;
  std::vector<double> hidden;
  const int binaries = draw.between(2, 6);
  for (int k = 0; k < binaries; ++k) {
    program.add_column({0, 1}, draw.between(-3, 30), true);
    hidden.push_back(draw.between(0, 1));
  }
  const int nodes = draw.between(1, 4);
  std::vector<Constraint> balances(nodes);
  for (int arcs = draw.between(3, 9); arcs > 0; --arcs) {
    const double least = draw.one_of({0.0, 0.0, 0.0, -2.0, 1.5});
    const double width = draw.between(2, 30) * draw.one_of({1.0, 0.7});
    const int flow = program.add_column({least, least + width}, draw.between(-2, 4));
    double open = 1;
    if (draw.chance(0.7)) {
      const int gate = draw.between(0, binaries - 1);
      const bool closes = draw.chance(0.2);
      program.add_row({.terms = {{gate, closes ? width : -width}, {flow, 1}}, .upper = least + (closes ? width : 0)});
      if (!closes && draw.chance(0.2)) program.add_row({.terms = {{gate, -0.1 * width}, {flow, 1}}, .lower = least});
      open = closes ? 1 - hidden[gate] : hidden[gate];
    }
    hidden.push_back(least + open * width * draw.between(1, 6) / 10);
    const int from = draw.between(-1, nodes - 1);
    const int to = draw.between(-1, nodes - 1);
    if (from >= 0) balances[from].terms.push_back({flow, -1});
    if (to >= 0 && to != from) balances[to].terms.push_back({flow, draw.one_of({1.0, 1.0, 0.9, 2.0})});
  }
  for (Constraint& balance : balances) {
    if (draw.chance(0.2)) balance.terms.insert(balance.terms.begin(), {0, 1.0 * draw.one_of({-3, 2})});
    double activity = 0;
    for (const Term& term : balance.terms) activity += term.coefficient * hidden[term.column];
    if (draw.chance(0.8)) balance.lower = activity;
    if (draw.chance(0.8)) balance.upper = activity;
    program.add_row(std::move(balance));
  }
  return program;
}

}  // namespace mlv::testing
