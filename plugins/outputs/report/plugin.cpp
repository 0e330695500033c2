#include "chart.hpp"
#include "diagnostics.hpp"
#include "film.hpp"
#include "image.hpp"
#include "page.hpp"
#include "study.hpp"

#include <lenz/plugin.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/writer.hpp>

namespace lenz::report {
namespace {

using Place = Picture::Place;

/// Lists the pictures of some results, each with the way to draw it.
class Album {
public:
    explicit Album(const Results& results) : results_(results) {
        addChart(Place::Overview, nullptr, "", dataPlot(results.data));
        if (!results.methods.empty())
            addChart(Place::Overview, nullptr, "", convergencePlot(results.methods, results.data.errors.size() > 0));
        if (results.truth) {
            addImages(*results.truth, "truth", folderOf(nullptr) / "image");
            addPlotsAndMaps(Place::Truth, nullptr, *results.truth);
        }
        for (const MethodResult& method : results.methods) {
            if (method.state.parameters.size() == 0) continue;
            addImages(method.state, method.name, folderOf(&method) / "image", method.objects);
            for (std::size_t b = 0; b < method.state.layout.blocks().size(); ++b) {
                if (isPlotted(method.state.layout.blocks()[b]))
                    addChart(Place::Method, &method, "", valuePlot(method.state, b));
            }
            addPlotsAndMaps(Place::Method, &method, method.state);
            addChart(Place::Method, &method, "", fitPlot(results.data.channels, method.fit));
            addChart(Place::Method, &method, "", residualPlot(results.data.channels, method.fit));
        }
    }

    std::vector<Picture> pictures;

private:
    void addChart(Place place, const MethodResult* method, const std::string& file, const Plot& plot) {
        pictures.push_back({place, method, file, plot.title, [plot] { return drawChart(plot); }});
    }

    void addPlotsAndMaps(Place place, const MethodResult* method, const State& state) {
        const auto fileOf = [&](const std::string& name) { return (folderOf(method) / (name + ".png")).string(); };
        for (const Plot& plot : state.plots) addChart(place, method, fileOf(plot.name), plot);
        for (const Map& map : state.maps) {
            const auto draw = [&map] { return drawImage(map.name, *map.field, map.values, ownScale(map), nullptr); };
            pictures.push_back({place, method, fileOf(map.name), map.name, draw});
        }
    }

    /// The first image is STEM.png, and any other STEM_BLOCK.png.
    void addImages(const State& state, const std::string& title, const std::string& stem,
                   const std::vector<Object>& objects = {}) {
        const std::optional<std::size_t> trueBlock = results_.truth ? results_.truth->imageBlock() : std::nullopt;
        const Mesh* truth =
            results_.truth && trueBlock ? results_.truth->layout.blocks()[*trueBlock].field->mesh.get() : nullptr;
        for (std::size_t b = 0; b < state.layout.blocks().size(); ++b) {
            const Block& block = state.layout.blocks()[b];
            if (!block.field || block.role != Role::Image) continue;
            if (!scales_.contains(block.name)) scales_[block.name] = sharedScale(results_, block.name);
            const auto draw = [&state, b, title, truth, objects,
                               colours = scales_[block.name].fadedBy(state, *block.field)] {
                return drawImage(title, *state.layout.blocks()[b].field, state.layout.part(state.parameters, b),
                                 colours, truth, objects);
            };
            const std::string file = stem + (b == state.imageBlock() ? "" : "_" + block.name) + ".png";
            pictures.push_back({Place::Gallery, nullptr, file, title + ": " + block.name, draw});
        }
    }

    const Results& results_;
    std::map<std::string, ColourScale> scales_;
};

class ReportWriter final : public Writer, public WritesSeries, public WritesStudies {
public:
    std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const override {
        return beginFilm(setup, folder);
    }

    void writeStudy(const StudyResults& study, Folder& folder) const override {
        folder.write("report.html", studyPage(study));
    }

    void write(const Results& results, Folder& folder) const override {
        std::vector<Picture> pictures = Album(results).pictures;
        parallelFor(std::ssize(pictures), [&](Index i) { pictures[i].png = pictures[i].draw(); });
        for (const Picture& picture : pictures) {
            if (!picture.file.empty()) folder.write(picture.file, picture.png);
        }
        folder.write("report.html", reportPage(results, pictures));
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Writer, ReportWriter>("report", "report.html, and each image and plot as PNG.").priority = 10;
}

} // namespace lenz::report
