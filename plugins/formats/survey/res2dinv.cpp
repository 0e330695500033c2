#include "electrodes.hpp"
#include "profile.hpp"
#include "res2dinv_rows.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <algorithm>

namespace lenz::survey {
namespace res2dinv {
namespace {

/// The first line is the title, whatever it holds.
void skipTitle(Records& records) {
    if (records.peek() != nullptr && records.peek()->line == 1) records.take("");
    records.skipWords();
}

/// `distances` are along the ground if `alongGround`.
void putOn(const Profile& profile, const Vector& distances, bool alongGround, Survey& survey) {
    Matrix electrodes(2, distances.size());
    for (Index i = 0; i < distances.size(); ++i)
        electrodes.col(i) = alongGround ? profile.atDistance(distances[i]) : profile.above(distances[i]);
    setElectrodes(survey, inSpace(electrodes), true, inSpace(profile.points()));
}

/// A flag for the type of x, a count, the points, and the number of the point at the first electrode.
void readTopography(Records& records, bool alongGround, Survey& survey) {
    records.skipWords();
    if (records.peek() == nullptr) return;
    const int type = records.count("the flag for topography");
    if (type == 0) return;
    if (type > 2) throw records.error("the flag for topography must be 0, 1 or 2.");
    const TextTable points = records.table(records.count("the number of topography points"), "topography points");
    if (points.size() == 0 || points.width() != 2) throw records.error("the topography needs rows of x and height.");
    const Profile profile(points.required(0, {}), points.required(1, {}), type == 2, records.source());
    const int first = records.peek() != nullptr ? records.count("the point at the first electrode") : 1;
    if (first > points.size()) throw records.error("the topography has no point of this number.");

    Vector distances = survey.electrodes.row(0);
    if (alongGround && type == 1 && first > 0) distances.array() += profile.distance(first - 1) - double{distances[0]};
    putOn(profile, distances, alongGround, survey);
}

class Res2dinvReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    /// Several settings, each alone on its line, stand above the rows.
    bool recognizes(const std::filesystem::path& file) const override {
        Records records = Records::opening(file);
        skipTitle(records);
        int settings = 0;
        for (; records.peek() != nullptr; records.take("")) {
            const Records::Record& record = *records.peek();
            if (!record.isSetting() && settings < 3) return false;
            if (record.isSetting() && ++settings > 12) return false;
            if (std::ranges::count_if(record.cells, tokens::holdsNumber) >= 3) return settings >= 5;
        }
        return false;
    }

private:
    Survey parse(const std::filesystem::path& file) const override {
        Records records(file);
        skipTitle(records);
        const Heading heading(records);
        Survey survey = readRows(records, heading);
        const bool alongGround = heading.array != generalArray || heading.location == 2;
        const Matrix written = survey.electrodes;
        Matrix reckoned = written;
        if (alongGround) reckoned.row(1).setZero();
        if (survey.apparent) survey.makeResistances(reckoned);

        if (alongGround && !written.row(1).isZero(0))
            putOn({written.row(0), written.row(1), true, survey.source}, written.row(0), true, survey);
        if (written.row(1).isZero(0)) readTopography(records, alongGround, survey);
        while (records.peek() != nullptr && tokens::parseNumber(records.peek()->cells[0]) == 0) records.take("");
        if (records.peek() != nullptr) {
            records.take("");
            logWarning(records.error("this and what follows is not read.").what());
        }
        return survey;
    }
};

} // namespace
} // namespace res2dinv

void declareRes2dinv(Registrar& registrar) {
    SurveyReader::declare<res2dinv::Res2dinvReader>(registrar, "res2dinv",
                                                    "A line in Res2DInv's format: a standard or the general array.");
}

} // namespace lenz::survey
