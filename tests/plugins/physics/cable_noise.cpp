#include "cable_cases.hpp"

#include <random>
#include <sstream>

namespace lenz::test::cable {
namespace {

/// One row of the noise study: uniform noise on the real part, in proportion to the modulus, or on each part.
class NoiseStudy {
public:
    explicit NoiseStudy(const Json& inputs)
        : inputs_(inputs), truth_{{inputs["a_m"].get<double>(), inputs["width_m"].get<double>()}},
          level_(inputs["noise_half_width"]),
          pipeline_(ringPipeline(inputs, Json::array({Json::array({truth_[0], truth_.sum()})}))),
          flux_(pipeline(pipeline_).simulate().data.values) {}

    /// The relative root mean square errors of the inner radius and of the width.
    Vector monteCarlo(int samples) const {
        std::mt19937_64 random(1); // NOLINT(bugprone-random-generator-seed): the study must repeat.
        std::uniform_real_distribution<double> uniform(-level_, level_);
        Vector squares = Vector::Zero(2);
        for (int sample = 0; sample < samples; ++sample) {
            const Vector radii = fit([&] { return uniform(random); }).state.parameters.head(2);
            squares += (Vector{{radii[0], radii[1] - radii[0]}} - truth_).cwiseAbs2();
        }
        return (squares / samples).cwiseSqrt().cwiseQuotient(truth_);
    }

    /// The same from the covariance of one fit without noise.
    Vector linearized() const {
        const Matrix factor = fit([] { return 0.0; }).covarianceFactor;
        return Vector{{factor.row(0).norm(), (factor.row(1) - factor.row(0)).norm()}}.cwiseQuotient(truth_);
    }

private:
    MethodResult fit(const std::function<double()>& draw) const {
        const bool weighted = inputs_["weighted"];
        std::ostringstream table;
        table.precision(17);
        table << (weighted ? "frequency,re,im,error_re,error_im\n" : "frequency,re,im\n");
        for (Index i = 0; i < flux_.size(); ++i) {
            const Complex exact = flux_[i];
            const Complex scale = inputs_["data"] == "complex" ? Complex(1, 1) * std::abs(exact) : exact;
            table << inputs_["frequencies_Hz"][i] << ',' << exact.real() + scale.real() * draw() << ','
                  << exact.imag() + scale.imag() * draw();
            // At 0 Hz every cable has a real flux, so any error serves for that imaginary part.
            const auto deviation = [&](double part) {
                return part == 0 ? 1 : std::abs(part) * level_ / std::numbers::sqrt3;
            };
            if (weighted) table << ',' << deviation(scale.real()) << ',' << deviation(scale.imag());
            table << '\n';
        }
        const Settings settings{"truth=null", "data.file=" + scratch_.write("flux.csv", table.str()),
                                inputs_["data"] == "real" ? "data.use=real" : "data.use=complex",
                                R"(methods=[{"name": "grid", "algorithm": {"type": "grid-search", "points": 20}},
                                            {"algorithm": "levenberg-marquardt", "start": "grid"}])"};
        return pipeline(pipeline_, settings).run().methods.back();
    }

    Json inputs_;
    Vector truth_;
    double level_;
    std::string pipeline_;
    ComplexVector flux_;
    Scratch scratch_;
};

void checkScatter(const Json& item, int samples, double tolerance) {
    const Vector found = NoiseStudy(item["inputs"]).monteCarlo(samples);
    const Json& wanted = item["expected"]["monte_carlo_rel_rms_a_width"];
    MESSAGE(item["name"], ": ", found[0], " and ", found[1], ", against ", wanted);
    CHECK(worstError(found, complexList(wanted)) < tolerance);
}

TEST_CASE("the standard errors of a ring are those of an independent linearization") {
    for (const Json& item : cases("stability")) {
        if (!item["inputs"]["weighted"].get<bool>()) continue;
        const ComplexVector wanted = complexList(item["expected"]["linearised_rel_rms_a_width"]);
        CHECK_MESSAGE(worstError(NoiseStudy(item["inputs"]).linearized(), wanted) < 1e-6, item["name"]);
    }
}

TEST_CASE("a short noise study scatters as an independent one does") {
    // The root mean square of 200 samples has a standard error of 5%.
    checkScatter(cases("stability_real_1pct").front(), 200, 0.15);
}

TEST_CASE("the whole noise study scatters as an independent one does" * doctest::test_suite("full")) {
    for (const Json& item : cases("stability"))
        checkScatter(item, 2000, item["monte_carlo_suggested_rel_tol_2000_samples"]);
}

} // namespace
} // namespace lenz::test::cable
