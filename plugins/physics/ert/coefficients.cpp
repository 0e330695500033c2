#include "coefficients.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ert {
namespace {

ComplexVector perElectrode(const Options& given, Index electrodes) {
    const std::vector<Options> items = given.items();
    if (given.isList() && std::ssize(items) != electrodes) {
        throw given.error(fmt::format("has {} values, but the mesh has {} electrodes.", items.size(), electrodes));
    }
    ComplexVector values(electrodes);
    for (Index i = 0; i < electrodes; ++i) values[i] = items[given.isList() ? i : 0].complex();
    return values;
}

Block positiveBlock(std::string name, std::string unit, const Vector& start, double scale) {
    return {.name = std::move(name),
            .unit = std::move(unit),
            .start = start,
            .lower = Vector::Zero(start.size()),
            .scale = scale,
            .parametrization = "log"};
}

} // namespace

Coefficients::Coefficients(const Options& model, const Body& body, const Electrodes& electrodes) {
    const bool plates = !electrodes.plates.empty();
    const ComplexVector& conductivity = body.conductivity;
    const ComplexVector contact =
        plates ? perElectrode(model["contact_impedance"], electrodes.count()) : ComplexVector();
    const auto writtenComplex = [](const auto& region) { return region.second["conductivity"].isObject(); };
    const bool resistive = conductivity.imag().isZero(0) &&
                           std::ranges::none_of(model["materials"].members(), writtenComplex) &&
                           std::ranges::all_of(body.groups, [](const auto& group) { return group.ratio.imag() == 0; });
    const bool resistivity = model["image"].text() == "resistivity";
    complex_ = !resistive || !contact.imag().isZero(0);
    if (resistivity && complex_) throw model["image"].error("must be \"conductivity\", since the model is complex.");
    count_ = conductivity.size() + contact.size();
    impedances_ = resistivity ? count_ : contact.size();

    const double typical = body.image->weights.dot(conductivity.cwiseAbs()) / body.image->weights.sum();
    const double typicalContact = plates ? contact.cwiseAbs().mean() : 1;
    Block image = resistivity ? positiveBlock("resistivity", "Ω·m", conductivity.real().cwiseInverse(), 1 / typical)
                              : positiveBlock("conductivity", "S/m", conductivity.real(), typical);
    image.field = body.image;
    layout_.add(image);
    Block contacts = positiveBlock("contact_impedance", "Ω·m²", contact.real(), typicalContact);
    contacts.role = Role::Fixed;
    if (plates) layout_.add(contacts);
    if (complex_) {
        layout_.add({.name = "susceptivity",
                     .unit = "S/m",
                     .role = resistive ? Role::Fixed : Role::Image,
                     .start = conductivity.imag(),
                     .scale = typical,
                     .field = body.image});
    }
    if (complex_ && plates) {
        layout_.add({.name = "contact_reactance",
                     .unit = "Ω·m²",
                     .role = Role::Fixed,
                     .start = contact.imag(),
                     .scale = typicalContact});
    }
    if (model["gain"].given()) {
        layout_.add({.name = "gain",
                     .role = Role::Fixed,
                     .start = perElectrode(model["gain"], electrodes.count()).real(),
                     .spread = 0.02});
    }

    ratios_.setOnes(std::ssize(body.groups) + contact.size());
    for (const Body::Group& group : body.groups) {
        ratios_[std::ssize(source_)] = group.ratio;
        source_.push_back(group.sample);
    }
    for (Index value = conductivity.size(); value < count_; ++value) source_.push_back(static_cast<int>(value));
}

ComplexVector Coefficients::valuesOf(ConstVectorView parameters) const {
    if ((parameters.head(count_).array() <= 0).any())
        throw Infeasible("a conductivity or contact impedance is not above 0.");
    ComplexVector values = unstack(parameters.head(complex_ ? 2 * count_ : count_), complex_);
    values.tail(impedances_) = values.tail(impedances_).cwiseInverse();
    return values;
}

ComplexVector Coefficients::at(ConstVectorView parameters) const {
    return ratios_.cwiseProduct(valuesOf(parameters)(source_));
}

SparseMatrix Coefficients::derivative(ConstVectorView parameters) const {
    // The derivative of 1/z is −1/z².
    ComplexVector slopes = -valuesOf(parameters).array().square();
    slopes.head(count_ - impedances_).setOnes();
    const Index terms = ratios_.size();
    const Index parts = complex_ ? 2 : 1;
    Entries picks;
    for (Index row = 0; row < parts * terms; ++row)
        picks.emplace_back(row, row / terms * count_ + source_[row % terms], 1);
    return stackedDiagonal(ratios_.cwiseProduct(slopes(source_)), complex_) *
           sparseMatrix(parts * terms, layout_.size(), picks);
}

} // namespace lenz::ert
