// Components of several kinds, all called "wayward". Each is sound, but for the fault that its option "fault" names.

#include <lenz/algorithm.hpp>
#include <lenz/capabilities.hpp>
#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>
#include <lenz/reciprocity.hpp>
#include <lenz/sensitivity.hpp>
#include <lenz/writer.hpp>

#include <atomic>
#include <thread>

namespace lenz {
namespace {

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

// NOLINTBEGIN(bugprone-std-exception-baseclass): throwing anything is among the faults.
class Faulty {
public:
    explicit Faulty(const Options& options) : fault_(options["fault"].text()) {
        if (has("construction")) throw 42;
    }

    bool has(const char* fault) const { return fault_ == fault; }
    Index size(Index right) const { return has("size") ? right - 1 : right; }
    double factor(const char* fault, double wrong) const { return has(fault) ? wrong : 1; }

    void throwIfAsked() const {
        if (has("int")) throw 42;
        if (has("text")) throw std::string("a bare text");
        if (has("exception")) throw std::out_of_range("beyond the end");
    }

private:
    std::string fault_;
};
// NOLINTEND(bugprone-std-exception-baseclass)

class Slopes final : public Jacobian {
public:
    Slopes(const Faulty& faulty, Matrix matrix) : faulty_(faulty), matrix_(std::move(matrix)) {}

    Index rows() const override { return matrix_.rows(); }
    Index columns() const override { return matrix_.cols() - (faulty_.has("slopes-size") ? 1 : 0); }
    Vector apply(ConstVectorView change) const override { return matrix_ * change; }
    Vector applyTransposed(ConstVectorView weights) const override { return spoilt("transpose").transpose() * weights; }
    Factors factors() const override { return {sparseDiagonal(Vector::Ones(rows())), spoilt("dense")}; }

private:
    Matrix spoilt(const char* fault) const {
        Matrix matrix = matrix_;
        matrix(2, 4) *= faulty_.factor(fault, 1.001);
        return faulty_.has("products-size") ? Matrix(matrix.leftCols(2)) : matrix;
    }

    Faulty faulty_;
    Matrix matrix_;
};

/// The data are gain · Σ weights[k]² cos(k t) at t = 0 ... 7.
class Model final : public ForwardModel, public Differentiable, public Reciprocal, public Faulty {
public:
    Model(const Options& options, const Context& context) : Faulty(options) {
        if (has("meshed")) context.mesh({});
        channels_ = {.columns = {"t"}, .labels = Vector::LinSpaced(8, 0, 7)};
        if (has("labels")) channels_.labels(1) = 0;
        parameters_.add({.name = "gain", .role = Role::Fixed, .start = Vector::Ones(1)});
        parameters_.add({.name = "weights", .start = Vector::Ones(5)});
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::vector<Twin> reciprocalsOf(ConstVectorView labels) const override {
        return {{labels.array() - (has("reciprocity") ? 1 : 0)}};
    }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        throwIfAsked();
        auto answer = std::make_shared<Answer>();
        answer->slopes = Matrix::Zero(8, 6);
        for (int t = 0; t < 8; ++t) {
            for (int k = 0; k < 5; ++k) {
                answer->slopes(t, 0) += std::pow(parameters[1 + k], 2) * std::cos(k * t);
                answer->slopes(t, 1 + k) = 2 * parameters[0] * parameters[1 + k] * std::cos(k * t);
            }
        }
        answer->data = gainFrom(parameters[0]) * answer->slopes.col(0).head(size(8));
        answer->data[5] *= factor("nan", notANumber) * factor("noise", 1 + 1e-3 * std::sin(1e12 * parameters[1]));
        answer->slopes(2, 4) *= factor("slope", 1.01) * factor("slope-nan", notANumber);
        return answer;
    }

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override {
        return std::make_shared<Slopes>(*this, dynamic_cast<const Answer&>(*solution).slopes);
    }

private:
    struct Answer : Solution {
        Matrix slopes;
    };

    double gainFrom(double gain) const {
        if (has("memory")) return gain + 1e-5 * ++calls_;
        if (!has("race")) return gain;
        scratch_ = gain;
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return scratch_;
    }

    Layout parameters_;
    Channels channels_;
    mutable std::atomic<int> calls_ = 0;
    mutable std::atomic<double> scratch_ = 0;
};

struct Squares final : Regularizer, Faulty {
    using Faulty::Faulty;

    Penalty evaluate(ConstVectorView deviation) const override {
        throwIfAsked();
        Penalty penalty{factor("nan", notANumber) * deviation.squaredNorm() / 2, deviation.head(size(deviation.size())),
                        sparseDiagonal(Vector::Ones(deviation.size()))};
        penalty.gradient[3] *= factor("slope", 2);
        if (has("triangle") || has("indefinite")) penalty.curvature.coeffRef(1, 0) = 2;
        if (has("indefinite")) penalty.curvature.coeffRef(0, 1) = 2;
        return penalty;
    }
};

struct Exact final : Sensitivity, Faulty {
    Exact(const Options& options, const Context& context) : Faulty(options), inner(context.create({})) {}

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        throwIfAsked();
        Matrix matrix = inner->jacobian(point)->dense().topRows(size(8));
        matrix(2, 3) *= factor("slope", 2) * factor("nan", notANumber);
        return denseJacobian(matrix);
    }

    std::shared_ptr<Sensitivity> inner;
};

struct Identity final : Parametrization, Faulty {
    using Faulty::Faulty;

    Block unknowns() const override { return {.start = Vector::Ones(5)}; }
    Vector fit(ConstVectorView values) const override { return values; }
    SparseMatrix derivative(ConstVectorView /*unknowns*/) const override {
        return sparseDiagonal(Vector::Constant(5, factor("slope", 2)));
    }
    Vector values(ConstVectorView unknowns) const override {
        throwIfAsked();
        return factor("nan", notANumber) * unknowns.head(size(5));
    }
};

struct Idle final : Algorithm, Faulty {
    using Faulty::Faulty;

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        throwIfAsked();
        Iterate best = problem.evaluate(problem.start());
        for (int i = 0; i < (has("deaf") ? 100 : 1); ++i) monitor.record(best);
        best.unknowns.conservativeResize(size(best.unknowns.size()));
        best.unknowns[0] *= factor("stale", 2) * factor("nan", notANumber);
        return {Status::Converged, "", best};
    }
};

struct Triangle final : MeshSource, Faulty {
    Triangle(const Options& options, const Context& context)
        : Faulty(options), side(context.simulation && !has("crime") ? 2 : 1) {}

    Mesh mesh(const MeshRequest& /*request*/) const override {
        throwIfAsked();
        return {.nodes = Matrix{{0, side, 0}, {0, 0, factor("flat", 0) * factor("nan", notANumber)}}.leftCols(size(3)),
                .cells = IndexMatrix{{0}, {1}, {2}},
                .regions = {0},
                .regionNames = {"domain"},
                .boundaries = {{"edge", IndexMatrix{{0}, {has("boundary") ? 0 : 1}}}}};
    }

    double side;
};

struct Ones final : Reader, Faulty {
    using Faulty::Faulty;

    bool recognizes(const std::filesystem::path& /*file*/) const override { return !has("blind"); }
    Dataset read(const std::filesystem::path& file) const override {
        throwIfAsked();
        return {.source = file,
                .channels = {.columns = {"t"}, .labels = Vector::LinSpaced(8, 0, 7)},
                .values = ComplexVector::Ones(size(8))};
    }
};

struct Silent final : Writer, Faulty {
    using Faulty::Faulty;

    void write(const Results& /*results*/, Folder& /*folder*/) const override { throwIfAsked(); }
};

} // namespace

LENZ_PLUGIN(registrar) {
    const std::vector<Option> options{option::text("fault", "").byDefault("")};
    registrar.add<ForwardModel, Model>("wayward", "", options);
    registrar.add<Regularizer, Squares>("wayward", "", options);
    registrar.add<Sensitivity, Exact>("wayward", "", options);
    registrar.add<Parametrization, Identity>("wayward", "", options);
    registrar.add<Algorithm, Idle>("wayward", "", options);
    registrar.add<MeshSource, Triangle>("wayward", "", options);
    registrar.add<Reader, Ones>("wayward", "", options);
    registrar.add<Writer, Silent>("wayward", "", options);

    const char* variable = std::getenv("WAYWARD_DECLARATION"); // NOLINT(concurrency-mt-unsafe): nothing sets it.
    const std::string declaration = variable != nullptr ? variable : "";
    if (declaration == "twice") registrar.add<Writer, Silent>("wayward", "", options);
    if (declaration == "throws") throw std::runtime_error("no licence file.");
}

} // namespace lenz
