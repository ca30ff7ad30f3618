#include "runtime/algorithms/common/recourse_cuts/projection.hpp"

#include <cmath>
#include <numeric>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

using Vector = std::vector<double>;

double inner(const Vector& a, const Vector& b) { return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0); }

void add_scaled(Vector& to, const Vector& from, double factor) {
  for (std::size_t k = 0; k < from.size(); ++k) to[k] += factor * from[k];
}

/// The normals of the active rows as Q R, with their multipliers.
class ActiveSet {
 public:
  /// Moves the point onto normal . point >= limit, for a normal of length 1, and drops rows that stop binding on the
  /// way.
  bool enforce(const Vector& normal, double limit, Vector& point) {
    for (double multiplier = 0;;) {
      Vector rest = normal;
      Vector along = split(rest);
      const Vector shares = back_substitute(along);
      const double length = inner(rest, rest);
      double step = length > tolerance::dependence ? (limit - inner(normal, point)) / length : infinity;
      int blocking = -1;
      for (int k = 0; k < std::ssize(shares); ++k) {
        if (shares[k] <= tolerance::cancellation || multipliers_[k] >= step * shares[k]) continue;
        step = multipliers_[k] / shares[k];
        blocking = k;
      }
      if (step == infinity) return false;
      add_scaled(point, rest, step);
      add_scaled(multipliers_, shares, -step);
      multiplier += step;
      if (blocking >= 0) {
        drop(blocking);
        continue;
      }
      along.push_back(std::sqrt(length));
      for (double& entry : rest) entry /= along.back();
      q_.push_back(std::move(rest));
      r_.push_back(std::move(along));
      multipliers_.push_back(multiplier);
      return true;
    }
  }

 private:
  /// Takes the part in the span of Q out of a vector, and returns its coordinates.
  Vector split(Vector& rest) const {
    Vector along(q_.size());
    for (int pass = 0; pass < 2 && (pass == 0 || inner(rest, rest) < 0.01); ++pass) {
      for (std::size_t k = 0; k < q_.size(); ++k) {
        const double share = inner(q_[k], rest);
        along[k] += share;
        if (share != 0) add_scaled(rest, q_[k], -share);
      }
    }
    return along;
  }

  [[nodiscard]] Vector back_substitute(Vector along) const {
    for (std::size_t k = along.size(); k-- > 0;) {
      along[k] /= r_[k][k];
      for (std::size_t i = 0; i < k; ++i) along[i] -= along[k] * r_[k][i];
    }
    return along;
  }

  /// Removes a column of R, and makes R triangular again by Givens rotations.
  void drop(int index) {
    r_.erase(r_.begin() + index);
    multipliers_.erase(multipliers_.begin() + index);
    for (std::size_t k = index; k < r_.size(); ++k) {
      const double radius = std::hypot(r_[k][k], r_[k][k + 1]);
      const auto rotate = [cosine = r_[k][k] / radius, sine = r_[k][k + 1] / radius](double& a, double& b) {
        const double first = cosine * a + sine * b;
        b = cosine * b - sine * a;
        a = first;
      };
      for (std::size_t column = k; column < r_.size(); ++column) rotate(r_[column][k], r_[column][k + 1]);
      for (std::size_t i = 0; i < q_[k].size(); ++i) rotate(q_[k][i], q_[k + 1][i]);
      r_[k].pop_back();
    }
    q_.pop_back();
  }

  std::vector<Vector> q_;
  std::vector<Vector> r_;  ///< By column.
  Vector multipliers_;
};

}  // namespace

std::optional<std::vector<double>> project(std::vector<double> point, const SeparationOracle& separate) {
  ActiveSet active;
  for (std::size_t round = 0; round < 100 + 10 * point.size(); ++round) {
    const std::optional<Constraint> row = separate(point);
    if (!row) return point;
    const double sign = dot(row->terms, point) < row->lower ? 1 : -1;
    Vector normal(point.size());
    for (const Term& term : row->terms) normal[term.column] = term.coefficient;
    const double length = std::sqrt(inner(normal, normal));
    if (length == 0) return std::nullopt;
    for (double& entry : normal) entry *= sign / length;
    if (!active.enforce(normal, (sign > 0 ? row->lower : -row->upper) / length, point)) return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace mlv
