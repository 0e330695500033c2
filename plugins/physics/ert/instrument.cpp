#include "instrument.hpp"

#include "coefficients.hpp"

#include <lenz/composable.hpp>

namespace lenz::ert {
namespace {

/// inner + block · picks, where the inner Jacobian's rows are not mixed.
class AddedColumns final : public Jacobian, public Composable {
public:
    AddedColumns(std::shared_ptr<const Jacobian> inner, Matrix block, const SparseMatrix& picks)
        : inner_(std::move(inner)), block_(std::move(block)), picks_(picks) {}

    Index rows() const override { return inner_->rows(); }
    Index columns() const override { return inner_->columns(); }
    Vector apply(ConstVectorView change) const override { return inner_->apply(change) + block_ * (picks_ * change); }

    Vector applyTransposed(ConstVectorView weights) const override {
        return inner_->applyTransposed(weights) + picks_.transpose() * (block_.transpose() * weights);
    }

    Factors factors() const override {
        Factors parts = inner_->factors();
        parts.core.noalias() += block_ * picks_;
        return parts;
    }

    std::shared_ptr<const Jacobian> times(const SparseMatrix& right) const override {
        return std::make_shared<AddedColumns>(product(inner_, right), block_, picks_ * right);
    }

private:
    std::shared_ptr<const Jacobian> inner_;
    Matrix block_;
    SparseMatrix picks_;
};

/// Of the responses between pairs of basic states, by the leads' resistances and then by their leaks.
Matrix leadDerivative(const Circuit& circuit, const std::vector<MatrixSum::Pair>& pairs, bool complex) {
    ComplexMatrix columns(2 * circuit.currents().rows(), std::ssize(pairs));
    for (Index p = 0; p < columns.cols(); ++p) {
        const auto [i, j] = pairs[p];
        columns.col(p) << circuit.currents().col(i).cwiseProduct(circuit.currents().col(j)),
            -circuit.voltages().col(i).cwiseProduct(circuit.voltages().col(j));
    }
    return complex ? stackedJacobian(columns.transpose())->dense() : Matrix(columns.real().transpose());
}

} // namespace

Option Instrument::declaration() {
    const auto each = [](const char* name, const char* unit, const char* help) {
        return option::number(name, unit, help).atLeast(0).oneOrList();
    };
    return option::object(
               "instrument",
               "Leads and amplifiers whose earth is the current's sink: one value, or one for each. "
               "Give {} to be able to estimate them.",
               {each("lead_resistance", "Ω", "In series with each electrode.").byDefault(0),
                each("leakage", "S",
                     "From each lead to the earth. One value stays common to all. To estimate it, start above 0.")
                    .byDefault(0),
                each("gain", "", "Of each electrode's amplifier.").byDefault(1),
                each("drive_amplitude", "", "Each drive's current over the nominal one.").byDefault(1)})
        .optional();
}

Instrument::Instrument(const Options& options, const Setup& setup, Layout& layout)
    : electrodes_(setup.electrodes.count()), pairNumbers_(IndexMatrix::Constant(electrodes_ + 1, electrodes_ + 1, -1)) {
    const Protocol& protocol = setup.protocol;
    if (!protocol.hasQuadrupoles()) throw options.error("is for quadrupoles, and these patterns are not pairs.");
    if (!setup.electrodes.sites.empty()) throw options.error("needs the sink's voltage, which at a point is infinite.");
    if (setup.body.unbounded()) throw options.error("is for a bounded body, whose only earth is the instrument's.");

    const auto start = [&](const char* name) -> Vector {
        return complexForEach(options[name], electrodes_, "the mesh has {} electrodes").real();
    };
    const Vector leaks = start("leakage").head(options["leakage"].isList() ? electrodes_ : 1);
    Entries settings;
    for (Index lead = 0; lead < electrodes_; ++lead) {
        settings.emplace_back(lead, layout.size() + lead, 1);
        settings.emplace_back(electrodes_ + lead, layout.size() + electrodes_ + lead % leaks.size(), 1);
    }
    firstGain_ = layout.size() + electrodes_ + leaks.size();
    firstAmplitude_ = firstGain_ + electrodes_;
    layout.add({.name = "lead_resistance",
                .unit = "Ω",
                .role = Role::Fixed,
                .start = start("lead_resistance"),
                .spread = 100});
    layout.add({.name = "leakage",
                .unit = "S",
                .role = Role::Fixed,
                .start = leaks,
                .lower = Vector::Zero(leaks.size()),
                .scale = leaks.maxCoeff() > 0 ? leaks.mean() : 1e-6,
                .spread = 2,
                .parametrization = "log"});
    layout.add({.name = "gain", .role = Role::Fixed, .start = start("gain"), .spread = 0.02});
    layout.add(
        {.name = "drive_amplitude",
         .role = Role::Fixed,
         .start = complexForEach(options["drive_amplitude"], protocol.drives.cols(), "there are {} drives").real(),
         .spread = 0.02});
    leadSettings_ = sparseMatrix(2 * electrodes_, layout.size(), settings);

    const IndexMatrix labels = protocol.channels.labels.cast<int>().array() - 1;
    const auto lift = static_cast<int>(electrodes_);
    for (Index row = 0; row < labels.rows(); ++row) {
        const auto label = labels.row(row);
        channels_.push_back({protocol.uses[row].first, label[0], label[1], {label[2], label[3]}});
        for (const int i : {label[0], label[1], lift}) {
            for (const int j : {label[1], label[2], label[3], lift}) {
                if (pairNumbers_(i, j) >= 0) continue;
                pairNumbers_(i, j) = pairNumbers_(j, i) = static_cast<int>(pairs_.size());
                pairs_.emplace_back(i, j);
            }
        }
    }
}

Circuit Instrument::circuit(const ComplexMatrix& resistances, ConstVectorView parameters) const {
    const Vector settings = leadSettings_ * parameters;
    return {resistances, settings.head(electrodes_), settings.tail(electrodes_)};
}

ComplexVector Instrument::measure(const ComplexMatrix& resistances, ConstVectorView parameters) const {
    const Circuit leads = circuit(resistances, parameters);
    ComplexVector data(std::ssize(channels_));
    Index row = 0;
    for (const Channel& channel : channels_) {
        const Circuit::State driven = leads.fed(channel.source, channel.sink);
        const auto reading = [&](int lead) { return parameters[firstGain_ + lead] * leads.voltage(driven, lead); };
        data[row++] =
            parameters[firstAmplitude_ + channel.drive] * (reading(channel.sensors[0]) - reading(channel.sensors[1]));
    }
    return data;
}

/// The channels are a function of the responses, the gains and the amplitudes, so these two join as further rows.
std::shared_ptr<const Jacobian> Instrument::derivative(const ComplexMatrix& resistances, ConstVectorView parameters,
                                                       bool complex, const BodyDerivative& ofBody) const {
    const Circuit leads = circuit(resistances, parameters);
    const Index count = std::ssize(channels_);
    const Index parts = complex ? 2 : 1;
    const Index responses = parts * std::ssize(pairs_);
    Entries outer;
    const auto add = [&](Index row, Index column, Complex slope) {
        outer.emplace_back(row, column, slope.real());
        if (complex) outer.emplace_back(count + row, column, slope.imag());
    };
    for (Index row = 0; row < count; ++row) {
        const Channel& channel = channels_[row];
        const Circuit::State driven = leads.fed(channel.source, channel.sink);
        const double amplitude = parameters[firstAmplitude_ + channel.drive];
        for (const auto& [sensor, sign] : {std::pair(channel.sensors[0], 1.0), {channel.sensors[1], -1.0}}) {
            const double gain = sign * parameters[firstGain_ + sensor];
            add(row, responses + sensor, sign * amplitude * leads.voltage(driven, sensor));
            add(row, responses + electrodes_ + channel.drive, gain * leads.voltage(driven, sensor));
            for (const auto& [j, sensed] : leads.fed(sensor, channel.sink)) {
                for (const auto& [i, fed] : driven) {
                    const Complex slope = amplitude * gain * fed * sensed;
                    add(row, pairNumbers_(i, j), slope);
                    if (complex) add(row, std::ssize(pairs_) + pairNumbers_(i, j), Complex(0, 1) * slope);
                }
            }
        }
    }
    const SparseMatrix all = sparseDiagonal(Vector::Ones(parameters.size()));
    const SparseMatrix amplifiers = all.rightCols(parameters.size() - firstGain_).transpose();
    const auto ofResponses = std::make_shared<AddedColumns>(ofBody(leads.currents(), pairs_),
                                                            leadDerivative(leads, pairs_, complex), leadSettings_);
    return product(sparseMatrix(parts * count, responses + amplifiers.rows(), outer),
                   appendRows(ofResponses, amplifiers));
}

} // namespace lenz::ert
