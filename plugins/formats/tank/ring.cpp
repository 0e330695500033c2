#include "ring.hpp"

#include <set>

namespace lenz::tank {

bool touchesDrive(const Eigen::RowVector4d& quadrupole) {
    return (quadrupole.head<2>().array() == quadrupole[2] || quadrupole.head<2>().array() == quadrupole[3]).any();
}

Index RingScheme::size() const {
    const Index count = electrodes;
    if (pairs == Pairs::All) return count * count;
    std::set<int> touching;
    for (const int first : {0, driveStep, -meterStep, driveStep - meterStep})
        touching.insert((first % electrodes + electrodes) % electrodes);
    const Index undriven = count * (count - std::ssize(touching));
    return pairs == Pairs::Independent && driveStep == meterStep ? undriven / 2 : undriven;
}

Channels RingScheme::channels() const {
    Channels result{.columns = {"a", "b", "m", "n"}, .labels = Matrix(size(), 4)};
    Index row = 0;
    for (int a = 0; a < electrodes; ++a) {
        for (int k = 0; k < electrodes; ++k) {
            const int m = rotates ? (a + k) % electrodes : k;
            const Eigen::RowVector4d quadrupole(a + 1, (a + driveStep) % electrodes + 1, m + 1,
                                                (m + meterStep) % electrodes + 1);
            if (pairs != Pairs::All && touchesDrive(quadrupole)) continue;
            if (pairs == Pairs::Independent && driveStep == meterStep && m < a) continue;
            result.labels.row(row++) = quadrupole;
        }
    }
    return result;
}

void dropUnmeasured(Dataset& data, bool (*mayLack)(const Eigen::RowVector4d&)) {
    std::vector<Index> kept;
    for (Index i = 0; i < data.channels.size(); ++i) {
        if (!mayLack(data.channels.labels.row(i)) || !data.values.row(i).isZero(0)) kept.push_back(i);
    }
    if (std::ssize(kept) < data.channels.size()) data = selectRows(std::move(data), kept);
}

} // namespace lenz::tank
