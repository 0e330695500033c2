#include "channels.hpp"

#include <set>

namespace lenz::ert {
namespace {

/// Gives a protocol its channels: each distinct row once.
void setLabels(Protocol& protocol, const std::vector<std::string>& columns, std::vector<Labels>& rows) {
    std::set<Labels> seen;
    std::erase_if(rows, [&](const Labels& row) { return !seen.insert(row).second; });
    protocol.channels = {.columns = columns,
                         .labels = Matrix(std::ssize(rows), std::ssize(columns)),
                         .quantity = "transfer resistance",
                         .unit = "Ω"};
    for (Index i = 0; i < std::ssize(rows); ++i) {
        for (Index j = 0; j < std::ssize(columns); ++j) protocol.channels.labels(i, j) = rows[i][j];
    }
}

/// Numbers the distinct pairs of electrodes as they come.
class PairPatterns {
public:
    int numberOf(int plus, int minus) {
        return numbers_.emplace(std::pair(plus, minus), numbers_.size()).first->second;
    }

    Matrix patterns(int electrodes) const {
        Matrix matrix = Matrix::Zero(electrodes, std::ssize(numbers_));
        for (const auto& [pair, number] : numbers_) {
            if (pair.first > 0) matrix(pair.first - 1, number) = 1;
            if (pair.second > 0) matrix(pair.second - 1, number) = -1;
        }
        return matrix;
    }

private:
    std::map<std::pair<int, int>, int> numbers_;
};

} // namespace

Protocol fromQuadrupoles(std::vector<Labels> rows, int electrodes, const Omissions& omissions) {
    Protocol protocol{.omissions = omissions};
    std::erase_if(rows, [&](const Labels& row) { return omissions.cover(Eigen::Vector4i(row.data()).cast<double>()); });
    setLabels(protocol, quadrupoleColumns, rows);
    PairPatterns drives;
    PairPatterns meters;
    for (const Labels& row : rows)
        protocol.uses.emplace_back(drives.numberOf(row[0], row[1]), meters.numberOf(row[2], row[3]));
    protocol.drives = drives.patterns(electrodes);
    protocol.meters = meters.patterns(electrodes);
    return protocol;
}

Protocol fromPatterns(std::vector<Labels> rows, const Matrix& drives, const Matrix& meters) {
    Protocol protocol{.drives = drives.rowwise() - drives.colwise().mean(),
                      .meters = meters.rowwise() - meters.colwise().mean()};
    setLabels(protocol, patternColumns, rows);
    protocol.channels.tables = {{"drives", drives}, {"meters", meters}};
    for (const Labels& row : rows) protocol.uses.emplace_back(row[0] - 1, row[1] - 1);
    return protocol;
}

} // namespace lenz::ert
