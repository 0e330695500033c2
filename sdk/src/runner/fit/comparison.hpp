#pragma once

#include <lenz/noise.hpp>
#include <lenz/registry.hpp>
#include <lenz/results.hpp>
#include <lenz/transform.hpp>

namespace lenz {

class Account;

/// The links from a model's data to the residual: pick the measured channels, transform, subtract and whiten.
class Comparison {
public:
    struct Inputs {
        const Channels& model;
        const std::vector<Index>& channels; ///< The model's channel for each row of `data`.
        const Dataset& data;
        Options use;
        /// To compare changes: the reference frames, the model's data for each, and the transform.
        std::vector<Dataset> references;
        std::vector<ComplexVector> backgrounds;
        Options change;
    };

    Comparison(const Registry& registry, const Inputs& inputs);

    /// Whitens by what a noise model finds at `parameters`, in place of dividing by the errors.
    void adopt(const NoiseModel& noise, const Registry& registry, Account& account, const Vector& parameters);

    /// The rows of the residual.
    [[nodiscard]] Index size() const;
    [[nodiscard]] bool noiseKnown() const { return noiseKnown_; }
    [[nodiscard]] const Whitening& whitening() const { return *whitening_; }

    /// The compared data, and those that another frame with the same rows would give.
    [[nodiscard]] const Vector& measured() const { return fit_.measured; }
    [[nodiscard]] Vector measure(const ComplexVector& values) const;
    /// Takes such a frame in place of its own. The errors stay.
    void setFrame(const ComplexVector& values) { fit_.measured = measure(values); }

    [[nodiscard]] Vector residual(const ComplexVector& modelData) const;
    /// That of the residual, from that of the model's stacked data.
    [[nodiscard]] std::shared_ptr<const Jacobian> derivative(const ComplexVector& modelData,
                                                             std::shared_ptr<const Jacobian> ofModel) const;
    [[nodiscard]] DataFit fit(const ComplexVector& modelData) const;

private:
    [[nodiscard]] Vector predict(const ComplexVector& modelData) const;
    /// The derivative of the transforms, times `input`.
    [[nodiscard]] SparseMatrix transformed(const ComplexVector& modelData, SparseMatrix input) const;
    [[nodiscard]] NoiseSource inEachRepeat(const NoiseSource& source) const;
    void append(std::shared_ptr<const Transform> transform);
    void checkErrors(const Dataset& data);

    bool modelComplex_;
    bool dataComplex_;
    bool noiseKnown_;
    SparseMatrix selection_;
    std::vector<std::shared_ptr<const Transform>> transforms_;
    std::vector<std::shared_ptr<const Transform>> dataTransforms_; ///< Those that the measurements pass.
    DataFit fit_;
    std::shared_ptr<const Whitening> whitening_;
};

} // namespace lenz
