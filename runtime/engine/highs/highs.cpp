// The only source that differs between the builds with and without HiGHS. MLV_HIGHS_LIBRARY is the library's path.
#include "runtime/engine/highs/highs.hpp"

#include <stdexcept>

#ifdef MLV_HIGHS_LIBRARY

#include <algorithm>
#include <filesystem>
#include <thread>

#include <dlfcn.h>
#include <interfaces/highs_c_api.h>

#include "runtime/engine/highs/relay.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// HiGHS's functions. The library is loaded at its first use, since that takes as long as a small solve, and is looked
/// for where the build found it, then by its name.
struct Functions {
  static void* open() {
    void* const found = dlopen(MLV_HIGHS_LIBRARY, RTLD_LAZY);
    return found != nullptr ? found : dlopen(std::filesystem::path(MLV_HIGHS_LIBRARY).filename().c_str(), RTLD_LAZY);
  }
  void* find(const char* name) {
    void* const function = library != nullptr ? dlsym(library, name) : nullptr;
    is_whole &= function != nullptr;
    return function;
  }
  /// The callbacks' records may differ between minor versions.
  [[nodiscard]] bool is_usable() const {
    return is_whole && versionMajor() == HIGHS_VERSION_MAJOR && versionMinor() == HIGHS_VERSION_MINOR;
  }

  void* library = open();
  bool is_whole = true;

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define MLV_FUNCTION(name) \
  decltype(&Highs_##name) name = reinterpret_cast<decltype(&Highs_##name)>(find("Highs_" #name))
  MLV_FUNCTION(versionMajor);
  MLV_FUNCTION(versionMinor);
  MLV_FUNCTION(create);
  MLV_FUNCTION(destroy);
  MLV_FUNCTION(run);
  MLV_FUNCTION(setBoolOptionValue);
  MLV_FUNCTION(setIntOptionValue);
  MLV_FUNCTION(setDoubleOptionValue);
  MLV_FUNCTION(setStringOptionValue);
  MLV_FUNCTION(passMip);
  MLV_FUNCTION(addRow);
  MLV_FUNCTION(changeColsBoundsByRange);
  MLV_FUNCTION(changeRowsBoundsByRange);
  MLV_FUNCTION(changeColsCostByRange);
  MLV_FUNCTION(setBasis);
  MLV_FUNCTION(setSolution);
  MLV_FUNCTION(setCallback);
  MLV_FUNCTION(startCallback);
  MLV_FUNCTION(getModelStatus);
  MLV_FUNCTION(getIntInfoValue);
  MLV_FUNCTION(getInt64InfoValue);
  MLV_FUNCTION(getDoubleInfoValue);
  MLV_FUNCTION(getSolution);
  MLV_FUNCTION(getBasis);
  MLV_FUNCTION(getDualRay);
#undef MLV_FUNCTION
};

const Functions& api() {
  static const Functions functions;
  return functions;
}

/// Rows in HiGHS's packed form.
struct RowArrays {
  std::vector<HighsInt> starts;
  std::vector<HighsInt> columns;
  std::vector<double> coefficients;

  void add(std::span<const Term> terms) {
    starts.push_back(nonzeros());
    for (const Term& term : terms) {
      if (term.coefficient == 0) continue;
      columns.push_back(term.column);
      coefficients.push_back(term.coefficient);
    }
  }
  [[nodiscard]] HighsInt nonzeros() const { return static_cast<HighsInt>(columns.size()); }
};

/// Passes HiGHS's callbacks on to an observer, for one run. No exception may pass through a C interface, so one is kept
/// here and ends the run.
struct Listener {
  Highs::Observer observer;
  long period = 1;
  Highs::Progress last;
  bool goes_on = true;
  std::exception_ptr failure;

  void hear(int type, const HighsCallbackDataOut& data) {
    if (type == kHighsCallbackSimplexInterrupt) {
      if (data.simplex_iteration_count < last.iterations + period) return;
      last.iterations = data.simplex_iteration_count;
    } else if (type == kHighsCallbackMipImprovingSolution) {
      last.objective = data.objective_function_value;
      last.point.assign(data.mip_solution, data.mip_solution + data.mip_solution_size);
    } else {
      const bool lifts_root = data.mip_node_count == 0 && data.mip_dual_bound > last.bound;
      if (!lifts_root && data.mip_total_lp_iterations + data.mip_node_count < last.iterations + last.nodes + period)
        return;
      last.iterations = data.mip_total_lp_iterations;
      last.nodes = data.mip_node_count;
      last.bound = data.mip_dual_bound;
    }
    goes_on = observer(last);
    last.point.clear();
  }

  static void callback(int type, const char* /*message*/, const HighsCallbackDataOut* data, HighsCallbackDataIn* answer,
                       void* self) {
    Listener& listener = *static_cast<Listener*>(self);
    try {
      if (listener.goes_on) listener.hear(type, *data);
    } catch (...) {
      listener.failure = std::current_exception();
      listener.goes_on = false;
    }
    if (type != kHighsCallbackMipImprovingSolution) answer->user_interrupt = listener.goes_on ? 0 : 1;
  }

  void run(void* highs, bool is_milp) {
    api().setCallback(highs, callback, this);
    api().startCallback(highs, is_milp ? kHighsCallbackMipInterrupt : kHighsCallbackSimplexInterrupt);
    if (is_milp) api().startCallback(highs, kHighsCallbackMipImprovingSolution);
    api().run(highs);
    api().setCallback(highs, nullptr, nullptr);
    if (failure) std::rethrow_exception(failure);
  }
};

class LoadedHighs final : public Highs {
 public:
  LoadedHighs() : highs_(api().create(), api().destroy) {
    api().setBoolOptionValue(highs(), "output_flag", 0);
    api().setIntOptionValue(highs(), "threads", 1);
    api().setDoubleOptionValue(highs(), "small_matrix_value", tolerance::cancellation);
  }

  void set_option(const char* name, int value) override { expect(api().setIntOptionValue(highs(), name, value), name); }
  void set_option(const char* name, double value) override {
    expect(api().setDoubleOptionValue(highs(), name, value), name);
  }
  void set_option(const char* name, const char* value) override {
    expect(api().setStringOptionValue(highs(), name, value), name);
  }

  bool load(const LpModel& model, std::span<const char> integer, double offset) override {
    columns_ = model.columns();
    rows_ = static_cast<HighsInt>(model.rows.size());
    is_milp_ = !integer.empty();
    RowArrays rows;
    for (const SharedRow& row : model.rows) rows.add(row->terms);
    const std::vector<HighsInt> types(integer.begin(), integer.end());
    const std::vector<double> costs(columns_);
    return keeps_bounds(model.lower) && keeps_bounds(model.upper) &&
           api().passMip(highs(), columns_, rows_, rows.nonzeros(), kHighsMatrixFormatRowwise, kHighsObjSenseMinimize,
                         offset, costs.data(), model.lower.data(), model.upper.data(), model.lower.data() + columns_,
                         model.upper.data() + columns_, rows.starts.data(), rows.columns.data(),
                         rows.coefficients.data(), is_milp_ ? types.data() : nullptr) == kHighsStatusOk;
  }

  bool add_row(const Constraint& row) override {
    RowArrays added;
    added.add(row.terms);
    ++rows_;
    return api().addRow(highs(), -infinity, infinity, added.nonzeros(), added.columns.data(),
                        added.coefficients.data()) == kHighsStatusOk;
  }

  bool set_bounds(std::span<const double> lower, std::span<const double> upper) override {
    return keeps_bounds(lower) && keeps_bounds(upper) &&
           api().changeColsBoundsByRange(highs(), 0, columns_ - 1, lower.data(), upper.data()) == kHighsStatusOk &&
           (rows_ == 0 || api().changeRowsBoundsByRange(highs(), 0, rows_ - 1, lower.data() + columns_,
                                                        upper.data() + columns_) == kHighsStatusOk);
  }

  bool set_costs(std::span<const double> costs, double scale) override {
    std::vector<double> scaled(costs.begin(), costs.end());
    for (double& cost : scaled) cost *= scale;
    return keeps_bounds(scaled) &&
           api().changeColsCostByRange(highs(), 0, columns_ - 1, scaled.data()) == kHighsStatusOk;
  }

  void set_basis(const LpState& state) override {
    std::vector<HighsInt> statuses(state.place.size());
    for (std::size_t k = 0; k < statuses.size(); ++k) {
      const bool has_lower = state.lower[k] > -infinity;
      const bool at_upper = state.upper[k] < infinity && (state.place[k] == Place::upper || !has_lower);
      statuses[k] = state.place[k] == Place::basic ? kHighsBasisStatusBasic
                    : at_upper                     ? kHighsBasisStatusUpper
                    : has_lower                    ? kHighsBasisStatusLower
                                                   : kHighsBasisStatusZero;
    }
    api().setBasis(highs(), statuses.data(), statuses.data() + columns_);
  }

  void set_start(std::span<const double> point) override {
    api().setSolution(highs(), point.data(), nullptr, nullptr, nullptr);
  }

  Status run(const Observer& observer, long period) override {
    Listener{observer, period}.run(highs(), is_milp_);
    return status();
  }

  Status run_watched(const Observer& observer, long period, const Stop& stop) override {
    const auto relay = std::make_shared<Relay>();
    std::thread([relay, highs = highs_, period, is_milp = is_milp_] {
      std::exception_ptr failure;
      try {
        Listener{[&](const Progress& progress) { return relay->report(progress); }, period}.run(highs.get(), is_milp);
      } catch (...) {
        failure = std::current_exception();
      }
      relay->finish(std::move(failure));
    }).detach();
    relay->observe(observer, stop);
    return status();
  }

  [[nodiscard]] Progress outcome() const override {
    Progress progress{.iterations = std::max<long>(0, info("simplex_iteration_count"))};
    if (!is_milp_) return progress;
    std::int64_t nodes = 0;
    api().getInt64InfoValue(highs(), "mip_node_count", &nodes);
    progress.nodes = std::max<long>(0, nodes);
    api().getDoubleInfoValue(highs(), "mip_dual_bound", &progress.bound);
    if (info("primal_solution_status") != kHighsSolutionStatusFeasible) return progress;
    api().getDoubleInfoValue(highs(), "objective_function_value", &progress.objective);
    progress.point.resize(columns_);
    api().getSolution(highs(), progress.point.data(), nullptr, nullptr, nullptr);
    return progress;
  }

  bool read_solution(LpState& state) const override {
    if (info("basis_validity") != kHighsBasisValidityValid ||
        info("primal_solution_status") == kHighsSolutionStatusNone ||
        info("dual_solution_status") == kHighsSolutionStatusNone)
      return false;
    api().getSolution(highs(), state.value.data(), state.reduced_cost.data(), state.value.data() + columns_,
                      state.reduced_cost.data() + columns_);
    std::vector<HighsInt> statuses(state.place.size());
    api().getBasis(highs(), statuses.data(), statuses.data() + columns_);
    std::ranges::transform(statuses, state.place.begin(), [](HighsInt status) {
      return status == kHighsBasisStatusBasic   ? Place::basic
             : status == kHighsBasisStatusUpper ? Place::upper
             : status == kHighsBasisStatusZero  ? Place::free
                                                : Place::lower;
    });
    return true;
  }

  std::vector<double> dual_ray() override {
    HighsInt has_ray = 0;
    // Asked for the values of a ray that it does not have, HiGHS solves the LP again.
    api().getDualRay(highs(), &has_ray, nullptr);
    std::vector<double> ray(rows_);
    if (has_ray != 0) api().getDualRay(highs(), &has_ray, ray.data());
    return has_ray != 0 ? ray : std::vector<double>{};
  }

 private:
  [[nodiscard]] void* highs() const { return highs_.get(); }

  static void expect(HighsInt status, const char* option) {
    if (status == kHighsStatusError) throw std::logic_error(std::string("HiGHS refuses the option ") + option);
  }

  /// HiGHS takes a number from this size on for infinite.
  static bool keeps_bounds(std::span<const double> numbers) {
    constexpr double highs_infinity = 1e20;
    return std::ranges::all_of(numbers, [](double x) { return std::abs(x) < highs_infinity || std::isinf(x); });
  }

  [[nodiscard]] HighsInt info(const char* name) const {
    HighsInt value = 0;
    return api().getIntInfoValue(highs(), name, &value) == kHighsStatusOk ? value : 0;
  }

  [[nodiscard]] Status status() const {
    const HighsInt code = api().getModelStatus(highs());
    if (code == kHighsModelStatusOptimal) return Status::optimal;
    if (code == kHighsModelStatusInfeasible) return Status::infeasible;
    if (code == kHighsModelStatusIterationLimit) return Status::iteration_limit;
    if (code == kHighsModelStatusSolutionLimit) return Status::node_limit;
    return code == kHighsModelStatusInterrupt ? Status::interrupted : Status::undecided;
  }

  std::shared_ptr<void> highs_;  ///< Shared with a thread that may outlive this object.
  HighsInt columns_ = 0;
  HighsInt rows_ = 0;
  bool is_milp_ = false;
};

}  // namespace

bool has_highs() { return api().is_usable(); }

std::unique_ptr<Highs> make_highs() { return std::make_unique<LoadedHighs>(); }

}  // namespace mlv

#else

namespace mlv {

bool has_highs() { return false; }

std::unique_ptr<Highs> make_highs() { throw std::logic_error("this build has no HiGHS"); }

}  // namespace mlv

#endif
