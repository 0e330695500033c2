#include "model.hpp"

#include "noise.hpp"
#include "pseudosection.hpp"
#include "solution.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/factor_size.hpp>
#include <lenz/sdk/survey.hpp>

#include <omp.h>

#include <algorithm>

namespace lenz::ert {

Model::Model(const Options& options, const ModelContext& context)
    : setup_(readSetup(options, context)), coefficients_(options, setup_.body, setup_.electrodes, layout_),
      system_(assembleSystem(setup_.body, setup_.electrodes, setup_.modes, options["order"].integer())) {
    if (options["instrument"].given()) {
        instrument_.emplace(options["instrument"], setup_, layout_);
    } else {
        responses_ = independentResponses(setup_.protocol);
    }
    Channels& channels = setup_.protocol.channels;
    channels.complex = coefficients_.complex();
    const Options solver = options["solver"].as(
        option::component("solver", "", channels.complex ? LinearSolver<Complex>::kind : LinearSolver<double>::kind));
    const SolverContext systems{system_.matrix.size(), setup_.body.mesh->dimension(), solver.given()};
    if (channels.complex) {
        if (channels.unit == "Ω") channels.quantity = "transfer impedance";
        complexSolver_ = context.registry.create<LinearSolver<Complex>>(solver, systems);
    } else {
        realSolver_ = context.registry.create<LinearSolver<double>>(solver, systems);
    }
}

std::shared_ptr<const Solution> Model::solve(ConstVectorView parameters) const {
    const ComplexVector coefficients = coefficients_.at(parameters);
    std::shared_ptr<Readings> solution;
    if (realSolver_) {
        solution = solveWith<double>(*realSolver_, coefficients.real());
    } else {
        solution = solveWith<Complex>(*complexSolver_, coefficients);
    }
    solution->parameters = parameters;
    if (instrument_) solution->data = instrument_->measure(solution->resistances, parameters);
    // Solves that run side by side leave no guess, or the results would depend on their order.
    if (solution->iterations > 0 && omp_get_num_threads() == 1) {
        const std::scoped_lock lock(mutex_);
        latest_ = solution;
    }
    return solution;
}

template <class Scalar>
std::shared_ptr<Model::Potentials<Scalar>> Model::solveWith(const LinearSolver<Scalar>& solver,
                                                            const DenseVector<Scalar>& coefficients) const {
    using Dense = DenseMatrix<Scalar>;
    const auto guess = [&] {
        const std::scoped_lock lock(mutex_);
        return std::dynamic_pointer_cast<const Potentials<Scalar>>(latest_);
    }();
    const Sparse<Scalar> ports = system_.ports.cast<Scalar>();
    auto answer = solveFrom(*solver.factorize(system_.matrix.assemble(coefficients)), Dense(ports),
                            guess ? guess->byElectrode : Dense());

    auto solution = std::make_shared<Potentials<Scalar>>();
    solution->byElectrode = std::move(answer.solutions);
    solution->iterations = answer.iterations;
    const Index driven = ports.cols();
    const Protocol& protocol = setup_.protocol;
    const Dense resistances = ports.transpose() * solution->byElectrode;
    solution->resistances.setZero(setup_.electrodes.count(), setup_.electrodes.count());
    solution->resistances.topLeftCorner(driven, driven) = resistances;
    const Dense voltages = resistances * Dense(protocol.drives.topRows(driven).template cast<Scalar>());
    solution->data = setup_.factors;
    Index next = 0;
    for (const auto& [drive, meter] : protocol.uses)
        solution->data[next++] *= protocol.meters.col(meter).head(driven).dot(voltages.col(drive));
    return solution;
}

/// An instrument's gains and earth are not reciprocal, and other patterns than pairs have no channel to swap with.
std::vector<Reciprocal::Twin> Model::reciprocalsOf(ConstVectorView labels) const {
    if (instrument_ || !setup_.protocol.hasQuadrupoles()) return {};
    const auto [a, b, m, n] = std::array{labels[0], labels[1], labels[2], labels[3]};
    return {{Eigen::Vector4d(m, n, a, b), 1},
            {Eigen::Vector4d(n, m, b, a), 1},
            {Eigen::Vector4d(n, m, a, b), -1},
            {Eigen::Vector4d(m, n, b, a), -1}};
}

std::vector<int> Model::sensorsOf(ConstVectorView labels) const {
    std::vector<int> electrodes;
    for (const double label : labels) {
        if (setup_.protocol.hasQuadrupoles() && label > 0) electrodes.push_back(static_cast<int>(label));
    }
    return electrodes;
}

std::vector<NoiseSource> Model::noiseSources(const Solution& solution) const { return noiseOf(setup_, solution.data); }

Quantities Model::derived(const Estimate& estimate) const {
    const int iterations = dynamic_cast<const Readings&>(estimate.solution).iterations;
    if (iterations == 0) return {};
    return {{"unknowns", static_cast<double>(system_.matrix.size())},
            {"solver_iterations", static_cast<double>(iterations)}};
}

std::vector<Plot> Model::plots(const Estimate& estimate, const Vector* /*truth*/) const {
    const Matrix& points = setup_.electrodes.points;
    if (!setup_.body.unbounded() || points.rows() != 2 || setup_.measured.size() == 0 ||
        std::ranges::count(inBoreholes(points), true) > 0) {
        return {};
    }
    // Against uniform ground of the same shape, so that the topography does not show.
    const Vector ones = coefficients_.uniform();
    const Vector uniform =
        (realSolver_ ? solveWith<double>(*realSolver_, ones)->data : solveWith<Complex>(*complexSolver_, ones)->data)
            .real();
    return pseudosections(channels(), points, setup_.measured.cwiseQuotient(uniform),
                          estimate.solution.data.real().cwiseQuotient(uniform));
}

double Model::memory() const {
    const double bytes = complexSolver_ ? 16 : 8;
    const auto size = static_cast<double>(system_.matrix.size());
    const double factors = (complexSolver_ ? factorBytes<Complex> : factorBytes<double>)(system_.matrix.size(),
                                                                                         setup_.body.mesh->dimension());
    const double matrix = 1.5 * bytes * static_cast<double>(system_.matrix.entryCount());
    const double potentials = 4 * bytes * size * setup_.electrodes.count();
    return 3 * matrix + potentials +
           (realSolver_ ? solverMemory(*realSolver_, matrix, factors) : solverMemory(*complexSolver_, matrix, factors));
}

} // namespace lenz::ert
