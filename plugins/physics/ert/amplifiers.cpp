#include "amplifiers.hpp"

namespace lenz::ert {

Amplifiers::Amplifiers(const Protocol& protocol) : readings_{.drives = protocol.drives} {
    const Matrix& labels = protocol.channels.labels;
    std::map<std::pair<int, int>, int> meters;
    for (const Index column : {2, 3}) {
        for (Index channel = 0; channel < labels.rows(); ++channel) {
            const std::pair pair(static_cast<int>(labels(channel, column)) - 1,
                                 static_cast<int>(labels(channel, 1)) - 1);
            electrodes_.push_back(pair.first);
            readings_.uses.emplace_back(protocol.uses[channel].first,
                                        meters.emplace(pair, meters.size()).first->second);
        }
    }
    readings_.meters.setZero(protocol.drives.rows(), std::ssize(meters));
    for (const auto& [pair, meter] : meters) {
        readings_.meters(pair.first, meter) += 1;
        readings_.meters(pair.second, meter) -= 1;
    }
}

ComplexVector Amplifiers::amplify(const ComplexVector& readings, ConstVectorView gains) const {
    const ComplexVector amplified = readings.cwiseProduct(gains(electrodes_));
    return amplified.head(readings.size() / 2) - amplified.tail(readings.size() / 2);
}

std::shared_ptr<const Jacobian> Amplifiers::derivative(std::shared_ptr<const Jacobian> ofReadings,
                                                       const ComplexVector& readings, ConstVectorView gains,
                                                       bool complex) const {
    // The channels are a function of the readings and the gains, so the gains join the readings as further rows.
    const Vector stacked = stack(readings, complex);
    const Index channels = readings.size() / 2;
    Entries outer;
    for (Index row = 0; row < stacked.size(); ++row) {
        const Index reading = row % readings.size();
        const Index channel = row / readings.size() * channels + reading % channels;
        const double sign = reading < channels ? 1 : -1;
        outer.emplace_back(channel, row, sign * gains[electrodes_[reading]]);
        outer.emplace_back(channel, stacked.size() + electrodes_[reading], sign * stacked[row]);
    }
    const Index parameters = ofReadings->columns();
    Entries pick;
    for (Index i = 0; i < gains.size(); ++i) pick.emplace_back(i, parameters - gains.size() + i, 1);
    return product(sparseMatrix(stacked.size() / 2, stacked.size() + gains.size(), outer),
                   appendRows(std::move(ofReadings), sparseMatrix(gains.size(), parameters, pick)));
}

} // namespace lenz::ert
