#include "model.hpp"

#include "assembly.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/materials.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

std::vector<Option> materialProperties() {
    return {option::complex("conductivity", "S/m",
                            "σ, or σ + iωε. With \"im\": 0, a complex image starts from a real background.")
                .atLeast(0)
                .byDefault(0)};
}

double depthOf(const Options& options, const Mesh& mesh) {
    if (mesh.dimension() == 3 && options["depth"].given())
        throw options["depth"].error("is for 2D meshes, and this one is 3D.");
    return options["depth"].numberOr(1);
}

/// Air conducts a trace, which keeps its potential defined and changes the data by about as little.
ComplexVector cellConductivity(const Options& options, const Mesh& mesh, const Options& inclusions) {
    constexpr double trace = 1e-9;
    const auto conductivity = [&](const Options& shapes) {
        return CellMaterials(mesh, options["materials"], shapes, materialProperties()).property("conductivity", 0);
    };
    const double background = conductivity({}).cwiseAbs().maxCoeff();
    if (background == 0) throw options["materials"].error("no region conducts.");
    ComplexVector values = conductivity(inclusions);
    values.real() = values.real().cwiseMax(trace * background);
    return values;
}

ComplexVector perElectrode(const Options& given, Index electrodes) {
    const std::vector<Options> items = given.items();
    if (given.isList() && std::ssize(items) != electrodes) {
        throw given.error(fmt::format("has {} values, but the mesh has {} electrodes.", items.size(), electrodes));
    }
    ComplexVector values(electrodes);
    for (Index i = 0; i < electrodes; ++i) values[i] = items[given.isList() ? i : 0].complex();
    return values;
}

std::optional<Amplifiers> amplifiersOf(const Options& gain, const Protocol& protocol) {
    if (!gain.given()) return std::nullopt;
    if (!protocol.channels.tables.empty()) throw gain.error("is for quadrupoles, and these patterns are not pairs.");
    return Amplifiers(protocol);
}

} // namespace

template <class Scalar> struct Model::Potentials final : Solution {
    DenseVector<Scalar> coefficients;
    Vector gains;
    ComplexVector readings;
    /// A column for each electrode but the last: 1 A goes in by it, and out by the last.
    DenseMatrix<Scalar> byElectrode;

    DenseMatrix<Scalar> of(const Matrix& patterns) const {
        return byElectrode * DenseMatrix<Scalar>(patterns.topRows(byElectrode.cols()).template cast<Scalar>());
    }
};

std::vector<Option> Model::options() {
    return {materialsOption(materialProperties()),
            option::complex("contact_impedance", "Ω·m²", "One value, or one for each electrode.")
                .positive()
                .oneOrList()
                .byDefault(0.01),
            option::number(
                "gain", "",
                "Of each electrode's amplifier, whose earth is the current's sink. Give 1 to be able to estimate it.")
                .positive()
                .oneOrList()
                .optional(),
            option::number("depth", "m", "Of a 2D body and its electrodes; by default, 1.").positive().optional(),
            option::integer("order", "Of the finite elements.").between(1, 2).byDefault(2),
            protocolOption(),
            option::component("real_solver", "For real systems.", LinearSolver<double>::kind).optional(),
            option::component("complex_solver", "For complex systems.", LinearSolver<Complex>::kind).optional()};
}

Model::Model(const Options& options, const ModelContext& context)
    : mesh_(context.mesh({})), electrodes_(findElectrodes(*mesh_, options)),
      protocol_(makeProtocol(options["protocol"], context, static_cast<int>(electrodes_.size()))),
      amplifiers_(amplifiersOf(options["gain"], protocol_)), responses_(independentResponses(readings())),
      system_(assembleSystem(*mesh_, electrodes_, options["order"].integer(), depthOf(options, *mesh_))) {
    declareParameters(options, cellConductivity(options, *mesh_, context.inclusions()));
    if (protocol_.channels.complex) {
        protocol_.channels.quantity = "transfer impedance";
        complexSolver_ = context.registry.create<LinearSolver<Complex>>(options["complex_solver"]);
    } else {
        realSolver_ = context.registry.create<LinearSolver<double>>(options["real_solver"]);
    }
}

void Model::declareParameters(const Options& options, const ComplexVector& conductivity) {
    const ComplexVector contact = perElectrode(options["contact_impedance"], std::ssize(electrodes_));
    const auto writtenComplex = [](const auto& region) { return region.second["conductivity"].isObject(); };
    const bool resistive =
        conductivity.imag().isZero(0) && std::ranges::none_of(options["materials"].members(), writtenComplex);
    protocol_.channels.complex = !resistive || !contact.imag().isZero(0);

    const auto field = std::make_shared<const Field>(cellField(mesh_));
    const double typical = field->weights.dot(conductivity.cwiseAbs()) / field->weights.sum();
    const double typicalContact = contact.cwiseAbs().mean();
    parameters_.add({.name = "conductivity",
                     .unit = "S/m",
                     .start = conductivity.real(),
                     .lower = Vector::Zero(conductivity.size()),
                     .scale = typical,
                     .parametrization = "log",
                     .field = field});
    parameters_.add({.name = "contact_impedance",
                     .unit = "Ω·m²",
                     .role = Role::Fixed,
                     .start = contact.real(),
                     .lower = Vector::Zero(contact.size()),
                     .scale = typicalContact,
                     .parametrization = "log"});
    if (protocol_.channels.complex) {
        parameters_.add({.name = "susceptivity",
                         .unit = "S/m",
                         .role = resistive ? Role::Fixed : Role::Image,
                         .start = conductivity.imag(),
                         .scale = typical,
                         .field = field});
        parameters_.add({.name = "contact_reactance",
                         .unit = "Ω·m²",
                         .role = Role::Fixed,
                         .start = contact.imag(),
                         .scale = typicalContact});
    }
    if (amplifiers_) {
        parameters_.add({.name = "gain",
                         .role = Role::Fixed,
                         .start = perElectrode(options["gain"], contact.size()).real(),
                         .spread = 0.02});
    }
}

std::shared_ptr<const Solution> Model::solve(ConstVectorView parameters) const {
    const Index terms = system_.termCount();
    if ((parameters.head(terms).array() <= 0).any())
        throw Infeasible("a conductivity or contact impedance is not above 0.");
    const auto gains = parameters.tail(amplifiers_ ? std::ssize(electrodes_) : 0);
    if (realSolver_) return solveWith<double>(*realSolver_, parameters.head(terms), gains);
    return solveWith<Complex>(*complexSolver_, unstack(parameters.head(2 * terms), true), gains);
}

template <class Scalar>
std::shared_ptr<const Solution> Model::solveWith(const LinearSolver<Scalar>& solver, DenseVector<Scalar> coefficients,
                                                 ConstVectorView gains) const {
    using Dense = DenseMatrix<Scalar>;
    const Index electrodes = std::ssize(electrodes_);
    const Index driven = electrodes - 1;
    coefficients.tail(electrodes) = coefficients.tail(electrodes).cwiseInverse();
    Dense currents = Dense::Zero(system_.size(), driven);
    currents.bottomRows(driven).setIdentity();

    auto solution = std::make_shared<Potentials<Scalar>>();
    solution->byElectrode = solver.factorize(system_.assemble(coefficients))->solve(currents);
    solution->coefficients = std::move(coefficients);
    solution->gains = gains;
    const Dense voltages =
        solution->byElectrode.bottomRows(driven) * Dense(protocol_.drives.topRows(driven).cast<Scalar>());
    solution->readings.resize(std::ssize(readings().uses));
    Index next = 0;
    for (const auto& [drive, meter] : readings().uses) {
        solution->readings[next++] = readings().meters.col(meter).head(driven).dot(voltages.col(drive));
    }
    solution->data = amplifiers_ ? amplifiers_->amplify(solution->readings, gains) : solution->readings;
    return solution;
}

std::shared_ptr<const Jacobian> Model::derivative(const std::shared_ptr<const Solution>& solution) const {
    return realSolver_ ? derivativeOf<double>(*solution) : derivativeOf<Complex>(*solution);
}

template <class Scalar> std::shared_ptr<const Jacobian> Model::derivativeOf(const Solution& solution) const {
    const auto& potentials = dynamic_cast<const Potentials<Scalar>&>(solution);
    const Index parts = protocol_.channels.complex ? 2 : 1;

    // A cell's coefficient is its parameter. An electrode's is 1/z, whose derivative is −1/z².
    ComplexVector slopes = -potentials.coefficients.array().square();
    slopes.head(mesh_->cellCount()).setOnes();
    SparseMatrix chain = stackedDiagonal(slopes, protocol_.channels.complex);
    chain.conservativeResize(chain.rows(), parameters_.size());

    const SparseMatrix& single = responses_.mixing;
    Entries mixing;
    for (Index part = 0; part < parts; ++part) appendBlock(mixing, single, part * single.rows(), part * single.cols());
    const auto responses = system_.responseDerivative(potentials.of(responses_.patterns), responses_.pairs);
    auto jacobian =
        product(product(sparseMatrix(parts * single.rows(), parts * single.cols(), mixing), responses), chain);
    if (!amplifiers_) return jacobian;
    return amplifiers_->derivative(jacobian, potentials.readings, potentials.gains, protocol_.channels.complex);
}

MeshFields Model::fields(const Solution& solution) const {
    return realSolver_ ? fieldsOf<double>(solution) : fieldsOf<Complex>(solution);
}

template <class Scalar> MeshFields Model::fieldsOf(const Solution& solution) const {
    constexpr Index mostDrives = 32;
    const Matrix drives = protocol_.drives.leftCols(std::min(mostDrives, protocol_.drives.cols()));
    const DenseMatrix<Scalar> potentials = dynamic_cast<const Potentials<Scalar>&>(solution).of(drives);
    MeshFields result{.mesh = mesh_};
    for (Index drive = 0; drive < drives.cols(); ++drive) {
        // Against the mean of the electrodes, of which the last is at zero.
        const Scalar mean = potentials.col(drive).tail(drives.rows() - 1).sum() / static_cast<double>(drives.rows());
        const ComplexVector nodal = potentials.col(drive).head(mesh_->nodeCount()).array() - mean;
        const std::string name = fmt::format("potential_{}", drive + 1);
        result.atNodes.emplace_back(complexSolver_ ? name + "_re" : name, nodal.real().transpose());
        if (complexSolver_) result.atNodes.emplace_back(name + "_im", nodal.imag().transpose());
    }
    return result;
}

double Model::memory() const {
    // Under nested dissection a factor has about 5 n log₂n entries in 2D, and 12 n^(4/3) in 3D.
    const auto size = static_cast<double>(system_.size());
    const double factor = mesh_->dimension() == 2 ? 5 * size * std::log2(size) : 12 * std::pow(size, 4.0 / 3);
    const double potentials = 4 * size * static_cast<double>(electrodes_.size());
    return (factor + potentials + 6 * static_cast<double>(system_.entryCount())) * (complexSolver_ ? 16 : 8);
}

} // namespace lenz::ert
