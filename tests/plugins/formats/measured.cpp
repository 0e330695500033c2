#include "files.hpp"

#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

// The measured files, against their notes and against what they themselves say twice.

namespace lenz::test {
namespace {

std::string measured(const std::string& name) { return sharedPath("data/" + name); }

/// The median, over reciprocal pairs, of their relative difference.
double reciprocityError(const Dataset& data) {
    std::vector<double> errors;
    for (Index i = 0; i < data.channels.size(); ++i) {
        const Eigen::RowVector4d swapped = data.channels.labels(i, {2, 3, 0, 1});
        const double error = std::abs(valueOf(data, swapped) / data.values(i) - 1.0);
        if (!std::isnan(error)) errors.push_back(error);
    }
    return errors.empty() ? 1 : median(Vector::Map(errors.data(), std::ssize(errors)));
}

/// The sample where an image is least, or greatest if `sign` is 1, of those that `region` accepts.
Vector extremeOf(const State& state, double sign, const std::function<bool(const Vector&)>& region = {}) {
    const Field& field = *state.layout.blocks()[0].field;
    Vector values = sign * state.layout.part(state.parameters, 0);
    for (Index i = 0; i < values.size(); ++i) values[i] = !region || region(field.points.col(i)) ? values[i] : -1e9;
    Index sample = 0;
    values.maxCoeff(&sample);
    return field.points.col(sample).head(2);
}

State imageOf(const std::string& name, const std::string& file, Settings settings) {
    settings.insert(settings.begin(), {"truth=null", "data.reference=null", "data.file=" + measured(file)});
    return config(name, settings).run().methods.at(0).state;
}

TEST_SUITE("measured" * doctest::skip(!exists(sharedPath("data")))) {

    TEST_CASE("the surveys have the electrodes, the data and the apparent resistivities that their files state") {
        struct Note {
            std::string file;
            Index electrodes;
            Index data;
            double firstApparent;
        };
        for (const auto& [file, electrodes, data, firstApparent] :
             {Note{"syscal_flat.csv", 24, 344, 45.68}, Note{"syscal_topo.csv", 24, 636, 210.33},
              Note{"syscal-new-format.csv", 24, 142, 57.55}, Note{"sting_2D_noIP.stg", 32, 712, 111.083},
              Note{"res2dinv-ga.dat", 47, 540, 7366.8}}) {
            CAPTURE(file);
            const Dataset survey = readFile(measured("ert_formats/" + file));
            const Matrix positions = survey.channels.tables.at("positions").transpose();
            CHECK(positions.cols() == electrodes);
            CHECK(survey.channels.size() == data);
            const double factor = HalfSpace(positions).factor(survey.channels.labels.row(0).cast<int>()).value_or(0);
            CHECK(factor * survey.values(0).real() == within(firstApparent, 1e-3));
        }
        const Dataset dipoles = readFile(measured("ert_formats/res2dinv-dd.dat"));
        CHECK(dipoles.channels.size() == 591);
        CHECK(dipoles.channels.tables.at("positions").rows() == 61);
        CHECK(dipoles.channels.tables.at("positions")(60, 1) == 114.488);
        CHECK(readFile(measured("ert_formats/protocol_borehole.dat")).channels.labels.maxCoeff() == 32);
        CHECK(readFile(measured("ert_formats/protocol_ip.dat")).errors.size() == 371);
        const Dataset log = readFile(measured("ert_formats/ohmpi.csv"));
        CHECK(log.channels.size() == 128);
        CHECK(log.channels.labels.maxCoeff() == 31);

        const Dataset mine =
            readFile(measured("eidors/pont_pean/Mine_20FEV2004_LI.tomel"),
                     R"({"type": "abmn", "positions": ")" + measured("eidors/pont_pean/Mine_20FEV2004.gps") + "\"}");
        CHECK(mine.channels.size() == 519);
        CHECK(valueOf(mine, {1, 4, 2, 3}) == 2.67741);
        CHECK(mine.channels.tables.at("positions").col(0) == Vector::LinSpaced(64, 320, 5));
    }

    TEST_CASE("the recordings have the frames that their notes give, and are reciprocal in the order that is read") {
        const Dataset pail = readFile(measured("eidors/ottawa_goemf2/vitro041005_ph3t1_001.get"));
        CHECK(pail.values.cols() == 750);
        CHECK(reciprocityError(pail) < 0.04);
        CHECK(reciprocityError(readFile(measured("eidors/manchester_lct/water_1.txt"))) < 0.07);

        const Dataset pig = readFile(measured("eidors/sheffield_mk1/1-control.RAW"));
        CHECK(pig.values.cols() == 241);
        CHECK(std::abs(valueOf(pig, {1, 2, 3, 4})) > 10 * std::abs(valueOf(pig, {1, 2, 9, 10})));

        const Dataset cup = readFile(measured("sciospec/adjacent"));
        CHECK(cup.values.cols() == 14);
        CHECK(cup.times[4] == within(19 / 20.0, 0.02)); // Frame 20, at 20 a second.
        CHECK(reciprocityError(cup) < 0.05);
        CHECK((cup.values.col(4) - cup.values.col(0)).norm() < 5e-4 * cup.values.col(0).norm());
        CHECK(readFile(measured("sciospec/skip2")).channels.labels.row(16) == Eigen::RowVector4d(2, 5, 1, 2));
    }

    TEST_CASE("the pail's balls appear where its notes put them") {
        const auto pail = [](const std::string& variable) {
            return imageOf("eit-pail.json", "eidors/ottawa_goemf2/avgdata_ph3t2.mat",
                           {R"(data.format={"type": "matlab", "voltages": ["vvRef", ")" + variable + "\"]}",
                            "data.order=eidors", "data.frame=2", "data.reference_frame=1"});
        };
        const auto inner = [](const Vector& point) {
            return point.head(2).norm() < 0.11 && std::abs(point[2] - 0.1) < 0.02;
        };
        CHECK(extremeOf(pail("vvAvg1"), -1, inner).norm() < 0.03);
        const State two = pail("vvAvg3");
        for (const Eigen::Vector2d& ball : {Eigen::Vector2d(0, 0.07), Eigen::Vector2d(-0.07, 0)}) {
            const auto half = [&](const Vector& point) {
                return inner(point) && (point[0] + point[1] > 0) == (ball[1] > 0);
            };
            CHECK((extremeOf(two, -1, half) - ball).norm() < 0.035);
        }
    }

    TEST_CASE("plastic is lower and metal higher, and both of Sciospec's patterns see the cup in one place") {
        const Settings water{"data.use=real", "data.reference=" + measured("eidors/manchester_lct/water_1.txt")};
        for (const auto& [file, sign] : {std::pair("plastic_1.txt", -1), std::pair("metal_1.txt", 1)}) {
            const Vector change =
                valuesOf(imageOf("eit-tank.json", std::string("eidors/manchester_lct/") + file, water), "conductivity")
                    .array()
                    .log();
            CHECK((sign * change).maxCoeff() > 1.5 * (-sign * change).maxCoeff());
        }
        const auto cup = [](const std::string& folder) {
            return extremeOf(imageOf("eit-tank.json", "sciospec/" + folder,
                                     {"data.use=real", "data.frame=9", R"(data.reference_frame={"to": 5})"}),
                             -1);
        };
        CHECK((cup("adjacent") - cup("skip2")).norm() < 0.2);
    }

} // TEST_SUITE

TEST_CASE("every survey with a geometry goes from its file to an image" * doctest::test_suite("full") *
          doctest::skip(!exists(sharedPath("data")))) {
    const auto placed = [](const std::string& format, const std::string& positions) {
        return Settings{"data.format=" + format, "data.format.positions=" + measured(positions)};
    };
    const std::map<std::string, Settings> surveys{
        {"ert_formats/syscal_flat.csv", {}},
        {"ert_formats/syscal-new-format.csv", {}},
        {"ert_formats/syscal_topo.csv", placed("syscal", "ert_formats/syscal_topo_elec.csv")},
        {"ert_formats/res2dinv-dd.dat", {}},
        {"ert_formats/res2dinv-ga.dat", {}},
        {"ert_formats/sting_2D_noIP.stg",
         {R"(data.format={"type": "sting", "reciprocals": {}})", "data.error.absolute=0.001"}},
        {"ert_formats/protocol_borehole.dat", placed("protocol", "ert_formats/protocol_borehole_elec.csv")},
        {"eidors/pont_pean/Mine_20FEV2004_LI.tomel", placed("abmn", "eidors/pont_pean/Mine_20FEV2004.gps")}};
    for (auto [file, settings] : surveys) {
        settings.push_back("data.file=" + measured(file));
        const Results results = config("ert-field.json", settings).run();
        const MethodResult& method = results.methods.at(0);
        MESSAGE(file, ": chi2 from ", method.history.at(0).chi2, " to ", method.chi2, " in ", method.work.seconds,
                " s");
        CHECK(method.chi2 < method.history.at(0).chi2 / 10);
        CHECK(fmt::to_string(fmt::join(results.warnings, "\n")).find("seems dead") == std::string::npos);
    }
}

} // namespace
} // namespace lenz::test
