#include <lenz/plugin.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/transform.hpp>

namespace lenz {
namespace {

/// The data as they are.
class Whole final : public Transform {
public:
    Vector apply(ConstVectorView data) const override { return data; }
    SparseMatrix derivative(ConstVectorView data) const override { return sparseDiagonal(Vector::Ones(data.size())); }
    std::string quantity(const std::string& input) const override { return input; }
};

/// One real number from each datum z.
class Part : public Transform {
public:
    Part(const Options& /*options*/, const Context& context)
        : complex_(context.complex), measured_(unstack(context.measured, complex_)) {}

    Vector apply(ConstVectorView data) const final {
        const ComplexVector values = unstack(data, complex_);
        Vector parts(values.size());
        for (Index i = 0; i < values.size(); ++i) parts[i] = value(values[i], measured(i));
        return parts;
    }

    SparseMatrix derivative(ConstVectorView data) const final {
        const ComplexVector values = unstack(data, complex_);
        Entries entries;
        for (Index i = 0; i < values.size(); ++i) {
            const Complex slope = gradient(values[i], measured(i));
            entries.emplace_back(i, i, slope.real());
            if (complex_) entries.emplace_back(i, values.size() + i, slope.imag());
        }
        return sparseMatrix(values.size(), data.size(), entries);
    }

protected:
    void requireComplex() const {
        if (!complex_) throw Unsupported("both the model and the data are real.");
    }

private:
    virtual double value(Complex z, Complex measured) const = 0;
    /// ∂/∂(Re z) + i ∂/∂(Im z)
    virtual Complex gradient(Complex z, Complex measured) const = 0;

    /// 1 where the file holds only the part.
    Complex measured(Index i) const { return measured_.size() > 0 ? measured_[i] : 1; }

    bool complex_;
    ComplexVector measured_;
};

class RealPart final : public Part {
public:
    using Part::Part;
    std::string quantity(const std::string& input) const override { return "real part of " + input; }

private:
    double value(Complex z, Complex /*measured*/) const override { return z.real(); }
    Complex gradient(Complex /*z*/, Complex /*measured*/) const override { return 1; }
};

class ImaginaryPart final : public Part {
public:
    ImaginaryPart(const Options& options, const Context& context) : Part(options, context) { requireComplex(); }
    std::string quantity(const std::string& input) const override { return "imaginary part of " + input; }

private:
    double value(Complex z, Complex /*measured*/) const override { return z.imag(); }
    Complex gradient(Complex /*z*/, Complex /*measured*/) const override { return {0, 1}; }
};

class Amplitude final : public Part {
public:
    using Part::Part;
    std::string quantity(const std::string& input) const override { return "amplitude of " + input; }

private:
    double value(Complex z, Complex /*measured*/) const override { return std::abs(z); }

    /// At the kink z = 0, the slope towards the measurement, so that a fit can start from no signal.
    Complex gradient(Complex z, Complex measured) const override {
        return std::polar(1.0, std::arg(z == 0.0 ? measured : z));
    }
};

/// In degrees, within half a turn of the measurement, so that the residual does not jump at ±180°.
class Phase final : public Part {
public:
    Phase(const Options& options, const Context& context) : Part(options, context) { requireComplex(); }
    std::string quantity(const std::string& input) const override { return "phase of " + input; }
    std::string unit(const std::string& /*input*/) const override { return "°"; }

private:
    static constexpr double degrees = 1 / radiansPerDegree;

    double value(Complex z, Complex measured) const override {
        if (measured == 0.0) return std::numeric_limits<double>::quiet_NaN();
        return degrees * (std::arg(measured) + std::arg(z / measured));
    }

    Complex gradient(Complex z, Complex /*measured*/) const override {
        return z == 0.0 ? 0 : Complex(0, degrees) / std::conj(z);
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Transform, Whole>("complex", "Both the real and the imaginary parts.");
    registrar.add<Transform, RealPart>("real", "The real part.");
    registrar.add<Transform, ImaginaryPart>("imag", "The imaginary part.");
    registrar.add<Transform, Amplitude>("amplitude", "The modulus: blind to an error of phase.");
    registrar.add<Transform, Phase>("phase", "The angle in degrees: blind to an error of gain.");
}

} // namespace lenz
