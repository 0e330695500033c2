#include "coefficients.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/one_for_each.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

Block positiveBlock(std::string name, std::string unit, const Vector& start, double scale) {
    return {.name = std::move(name),
            .unit = std::move(unit),
            .start = start,
            .lower = Vector::Zero(start.size()),
            .scale = scale,
            .parametrization = "log"};
}

/// The growth of all plates' widths; then the outward shifts of each plate's two edges, in the order of its track.
void addEdgeBlocks(const std::vector<Track>& tracks, Layout& layout) {
    const double width = std::ranges::min(tracks, {}, &Track::width).width();
    layout.add({.name = "electrode_widening",
                .unit = "m",
                .role = Role::Fixed,
                .start = Vector::Zero(1),
                .scale = width,
                .spread = 0.3});
    layout.add({.name = "electrode_edges",
                .unit = "m",
                .role = Role::Fixed,
                .start = Vector::Zero(2 * std::ssize(tracks)),
                .scale = width,
                .spread = 0.03});
}

} // namespace

ComplexVector complexForEach(const Options& given, Index count, std::string_view what) {
    ComplexVector values(count);
    std::ranges::transform(oneForEach(given, count, fmt::format(fmt::runtime(what), count)), values.begin(),
                           &Options::complex);
    return values;
}

Coefficients::Coefficients(const Options& model, const Body& body, const Electrodes& electrodes, Layout& layout)
    : tracks_(electrodes.tracks), firstContact_(std::ssize(body.groups)) {
    const bool plates = !electrodes.plates.empty();
    const ComplexVector& conductivity = body.conductivity;
    const ComplexVector contact =
        plates ? complexForEach(model["contact_impedance"], electrodes.count(), "the mesh has {} electrodes")
               : ComplexVector();
    const auto writtenComplex = [](const auto& region) { return region.second["conductivity"].isObject(); };
    const bool resistive = conductivity.imag().isZero(0) &&
                           std::ranges::none_of(model["materials"].members(), writtenComplex) &&
                           std::ranges::all_of(body.groups, [](const auto& group) { return group.ratio.imag() == 0; });
    const bool resistivity = model["image"].text() == "resistivity";
    complex_ = !resistive || !contact.imag().isZero(0);
    if (resistivity && complex_) throw model["image"].error("must be \"conductivity\", since the model is complex.");
    count_ = conductivity.size() + contact.size();
    impedances_ = resistivity ? count_ : contact.size();

    const double typical = mean(*body.image, conductivity.cwiseAbs());
    const double typicalContact = plates ? contact.cwiseAbs().mean() : 1;
    Block image = resistivity ? positiveBlock("resistivity", "Ω·m", conductivity.real().cwiseInverse(), 1 / typical)
                              : positiveBlock("conductivity", "S/m", conductivity.real(), typical);
    image.field = body.image;
    layout.add(image);
    Block contacts = positiveBlock("contact_impedance", "Ω·m²", contact.real(), typicalContact);
    contacts.role = Role::Fixed;
    if (plates) layout.add(contacts);
    if (complex_) {
        layout.add({.name = "susceptivity",
                    .unit = "S/m",
                    .role = resistive ? Role::Fixed : Role::Image,
                    .start = conductivity.imag(),
                    .scale = typical,
                    .field = body.image});
    }
    if (complex_ && plates) {
        layout.add({.name = "contact_reactance",
                    .unit = "Ω·m²",
                    .role = Role::Fixed,
                    .start = contact.imag(),
                    .scale = typicalContact});
    }
    if (!tracks_.empty()) {
        widening_ = layout.size();
        addEdgeBlocks(tracks_, layout);
    }
    if (model["drift"].boolean()) {
        drift_ = layout.size();
        Block drift = positiveBlock("drift", "", Vector::Ones(1), 1);
        drift.role = Role::Nuisance;
        drift.spread = 0.1;
        layout.add(drift);
    }

    for (const Body::Group& group : body.groups) source_.push_back(group.sample);
    for (Index plate = 0; plate < contact.size(); ++plate) {
        source_.insert(source_.end(), tracks_.empty() ? 1 : tracks_[plate].samples().size(),
                       static_cast<int>(conductivity.size() + plate));
    }
    ratios_.setOnes(std::ssize(source_));
    for (Index term = 0; term < firstContact_; ++term) ratios_[term] = body.groups[term].ratio;
}

ComplexVector Coefficients::valuesOf(ConstVectorView parameters) const {
    if ((parameters.head(count_).array() <= 0).any())
        throw Infeasible("a conductivity or contact impedance is not above 0.");
    ComplexVector values = unstack(parameters.head(complex_ ? 2 * count_ : count_), complex_);
    values.tail(impedances_) = values.tail(impedances_).cwiseInverse();
    return values;
}

Vector Coefficients::weightsOf(ConstVectorView parameters, Entries* slopes) const {
    Vector weights = Vector::Ones(ratios_.size());
    Index term = firstContact_;
    Index edge = widening_ + 1;
    for (const Track& track : tracks_) {
        const Track::Cover cover = track.cover(parameters.segment<2>(edge).array() + parameters[widening_] / 2);
        weights.segment(term, cover.weights.size()) = cover.weights;
        for (Index i = 0; slopes != nullptr && i < cover.weights.size(); ++i) {
            if (cover.slopes.row(i).isZero(0)) continue;
            slopes->emplace_back(term + i, widening_, cover.slopes.row(i).mean());
            for (const int side : {0, 1}) slopes->emplace_back(term + i, edge + side, cover.slopes(i, side));
        }
        term += cover.weights.size();
        edge += 2;
    }
    return weights;
}

ComplexVector Coefficients::at(ConstVectorView parameters) const {
    return driftOf(parameters) * ratios_.array() * valuesOf(parameters)(source_).array() *
           weightsOf(parameters, nullptr).array();
}

SparseMatrix Coefficients::derivative(ConstVectorView parameters) const {
    const ComplexVector values = valuesOf(parameters);
    const Index terms = ratios_.size();
    const Index parts = complex_ ? 2 : 1;
    Entries ofFactors;
    const Vector weights = weightsOf(parameters, &ofFactors);
    for (Index term = 0; drift_ && term < terms; ++term)
        ofFactors.emplace_back(term, *drift_, weights[term] / driftOf(parameters));
    Entries ofValues;
    for (Index row = 0; row < parts * terms; ++row)
        ofValues.emplace_back(row, row / terms * count_ + source_[row % terms], weights[row % terms]);

    // The derivative of 1/z is −1/z².
    ComplexVector slopes = -values.array().square();
    slopes.head(count_ - impedances_).setOnes();
    const auto times = [&](const ComplexVector& factors, const Entries& entries) -> SparseMatrix {
        return stackedDiagonal(driftOf(parameters) * ratios_.cwiseProduct(factors(source_)), complex_) *
               sparseMatrix(parts * terms, parameters.size(), entries);
    };
    return times(slopes, ofValues) + times(values, ofFactors);
}

} // namespace lenz::ert
