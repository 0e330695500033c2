#pragma once

#include <lenz/registry.hpp>
#include <lenz/results.hpp>
#include <lenz/transform.hpp>

namespace lenz {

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

    [[nodiscard]] Index size() const { return fit_.measured.size(); }
    [[nodiscard]] bool noiseKnown() const { return noiseKnown_; }

    [[nodiscard]] Vector residual(const ComplexVector& modelData) const;
    /// Of the residual by the model's stacked data.
    [[nodiscard]] SparseMatrix derivative(const ComplexVector& modelData) const;
    [[nodiscard]] DataFit fit(const ComplexVector& modelData) const;

private:
    [[nodiscard]] Vector predict(const ComplexVector& modelData) const;
    void append(std::shared_ptr<const Transform> transform);
    void checkErrors(const Dataset& data);

    bool modelComplex_;
    bool noiseKnown_;
    SparseMatrix selection_;
    std::vector<std::shared_ptr<const Transform>> transforms_;
    DataFit fit_;
};

} // namespace lenz
