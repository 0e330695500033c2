#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/series.hpp>
#include <lenz/study_results.hpp>
#include <lenz/version.hpp>

#include <nlohmann/json.hpp>
#include <sha2.h>

namespace lenz {
namespace {

Json listOf(const Vector& values) { return std::vector<double>(values.begin(), values.end()); }

Json objectOf(const Quantities& quantities) {
    Json object = Json::object();
    for (const Quantity& quantity : quantities) {
        std::visit([&](const auto& value) { object[quantity.name] = value; }, quantity.value);
    }
    return object;
}

/// The figures under `key`, and their units among the object's.
void addFigures(Json& object, const char* key, const Quantities& quantities) {
    object[key] = objectOf(quantities);
    for (const Quantity& quantity : quantities) object["units"][quantity.name] = quantity.unit;
}

/// Plain blocks in full. A field is in the image files, and has a summary here.
void addState(Json& object, const State& state) {
    object["values"] = Json::object();
    for (std::size_t b = 0; state.parameters.size() > 0 && b < state.layout.blocks().size(); ++b) {
        const Block& block = state.layout.blocks()[b];
        const Vector values = state.layout.part(state.parameters, b);
        object["units"][block.name] = block.unit;
        if (!block.field) {
            object["values"][block.name] = listOf(values);
            continue;
        }
        object["images"][block.name] = {
            {"min", values.minCoeff()}, {"mean", mean(*block.field, values)}, {"max", values.maxCoeff()}};
    }
    addFigures(object, "derived", state.derived);
}

/// Of the plain values that the method estimated.
void addUncertainty(Json& object, const MethodResult& method) {
    if (method.covarianceFactor.size() == 0) return;
    const Layout& layout = method.state.layout;
    std::vector<Index> rows;
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        const Block& block = layout.blocks()[b];
        if (block.field || block.role == Role::Fixed) continue;
        object["standard_errors"][block.name] =
            listOf(method.covarianceFactor.middleRows(layout.offset(b), block.size()).rowwise().norm());
        for (Index i = 0; i < block.size(); ++i) rows.push_back(layout.offset(b) + i);
    }
    const Matrix factor = method.covarianceFactor(rows, Eigen::all);
    for (const auto& row : factor.rowwise()) object["covariance"].push_back(listOf(factor * row.transpose()));
}

Json objectOf(const Object& body) {
    Json object{{"class", labelName(body.label)},
                {"value", body.value},
                {body.centre.size() == 3 ? "volume" : "area", body.size},
                {"center", listOf(body.centre)}};
    for (const Matrix& outline : body.outlines) {
        Json& vertices = object["outlines"].emplace_back();
        for (const auto& vertex : outline.colwise()) vertices.push_back(listOf(vertex));
    }
    return object;
}

Json methodOf(const MethodResult& method) {
    Json object{{"name", method.name},
                {"algorithm", method.algorithm},
                {"status", statusName(method.status)},
                {"reason", method.reason},
                {"iterations", method.iterations()},
                {"chi2", method.chi2},
                {"seconds", method.work.seconds},
                {"solves", method.work.solves},
                {"jacobians", method.work.jacobians}};
    if (method.weight) object["weight"] = *method.weight;
    object["history"] = Json::array();
    for (const MethodResult::Step& step : method.history) {
        object["history"].push_back({{"iteration", step.iteration}, {"chi2", step.chi2}, {"seconds", step.seconds}});
    }
    addState(object, method.state);
    addUncertainty(object, method);
    if (!method.labels.empty()) object["objects"] = Json::array();
    for (const Object& body : method.objects) object["objects"].push_back(objectOf(body));
    addFigures(object, "metrics", method.metrics);
    addFigures(object, "details", method.details);
    return object;
}

Json objectOf(const Quality& quality) {
    Json object = objectOf(quality.figures);
    object["left_out"] = Json::array();
    for (const Omission& row : quality.omissions)
        object["left_out"].push_back({{"place", row.place}, {"reason", row.reason}});
    return object;
}

Json hashOf(const std::filesystem::path& file) {
    std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
    if (!is_regular_file(file) || SHA256File(file.c_str(), digest.data()) == nullptr) return nullptr;
    return digest.data();
}

/// A folder stands for the files in it.
Json hashesOf(const std::vector<std::filesystem::path>& inputs) {
    std::map<std::string, Json> hashes;
    for (const std::filesystem::path& input : inputs) {
        if (!is_directory(input)) {
            hashes[input]["sha256"] = hashOf(input);
            continue;
        }
        for (const auto& entry : std::filesystem::directory_iterator(input)) {
            if (entry.is_regular_file()) hashes[entry.path()]["sha256"] = hashOf(entry);
        }
    }
    return hashes;
}

Json objectOf(const Results& results) {
    Json object{{"version", version()},
                {"format", 1},
                {"pipeline", results.pipeline.json()},
                {"inputs", hashesOf(results.inputs)}};
    object["warnings"] = results.warnings;
    if (!results.methods.empty()) object["quality"] = objectOf(results.quality);
    if (results.truth) addState(results.methods.empty() ? object : object["truth"], *results.truth);
    object["methods"] = Json::array();
    for (const MethodResult& method : results.methods) object["methods"].push_back(methodOf(method));
    return object;
}

Json objectOf(const StudyResults& study) {
    Json rows = Json::array();
    for (const StudyResults::Row& row : study.rows) {
        Json figures = Json::object();
        for (const auto& [name, statistic] : row.figures)
            figures[name] = {{"mean", statistic.mean}, {"spread", statistic.spread}};
        rows.push_back({{"point", objectOf(study.points[row.point])},
                        {"method", row.method},
                        {"runs", row.runs},
                        {"failed", row.failed},
                        {"figures", figures}});
    }
    return {
        {"version", version()},
        {"format", 1},
        {"pipeline", study.pipeline.json()},
        {"warnings", study.warnings},
        {"study", {{"jobs", study.jobs}, {"unfinished", study.unfinished}, {"units", study.units}, {"rows", rows}}}};
}

void save(const Json& object, Folder& folder) { folder.write("result.json", jsonText(object, 2) + '\n'); }

/// The run that set a stream up, and the counts of its frames.
class StreamRecord final : public SeriesSink {
public:
    StreamRecord(const Results& setup, Folder& folder) : setup_(setup), folder_(folder) {}

    void add(const Batch& /*batch*/) override {}

    void finish(const FrameCount& count) override {
        Json object = objectOf(setup_);
        object["stream"] = {{"frames", count.all}, {"skipped", count.skipped}};
        save(object, folder_);
    }

private:
    const Results& setup_;
    Folder& folder_;
};

class JsonWriter final : public Writer, public WritesSeries, public WritesStudies {
public:
    void write(const Results& results, Folder& folder) const override { save(objectOf(results), folder); }
    void writeStudy(const StudyResults& study, Folder& folder) const override { save(objectOf(study), folder); }

    std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const override {
        return std::make_unique<StreamRecord>(setup, folder);
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    // It writes first, so result.json is the last file to appear: where it is, the results are whole.
    registrar.add<Writer, JsonWriter>("json", "result.json: the pipeline, its inputs' hashes, and every figure.")
        .priority = 100;
}

} // namespace lenz
