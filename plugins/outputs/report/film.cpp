#include "film.hpp"

#include "chart.hpp"
#include "html.hpp"
#include "image.hpp"

#include <lenz/sdk/frame_figures.hpp>
#include <lenz/sdk/markup.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::report {
namespace {

constexpr std::string_view slider = R"(<p class="slider"><button id="play">Play</button>
<input id="time" type="range" min="0" max="{}" value="0" aria-label="Time"></p>
)";

constexpr std::string_view script = R"(<script>
const time = document.getElementById("time"), play = document.getElementById("play");
const show = () => document.querySelectorAll(".film").forEach(film =>
  [...film.children].forEach((frame, i) => frame.hidden = i != time.value));
let timer = 0;
time.oninput = show;
play.onclick = () => {
  timer = timer ? clearInterval(timer) : setInterval(() => { time.value = (+time.value + 1) % (+time.max + 1); show(); }, 120);
  play.textContent = timer ? "Pause" : "Play";
};
</script>
)";

/// Every n-th of the items offered, where n doubles whenever too many are kept.
template <class Item> class Thinned {
public:
    explicit Thinned(std::size_t most) : most_(most) {}

    template <class Make> void offer(Make make) {
        if (offered_++ % stride_ == 0) items.push_back(make());
        if (items.size() <= most_) return;
        for (std::size_t i = 1; 2 * i < items.size(); ++i) items[i] = std::move(items[2 * i]);
        items.resize((items.size() + 1) / 2);
        stride_ *= 2;
    }

    std::vector<Item> items;

private:
    std::size_t most_;
    std::size_t offered_ = 0;
    std::size_t stride_ = 1;
};

class Film final : public SeriesSink {
public:
    Film(const Results& setup, GrowingFolder& folder) : setup_(setup), folder_(folder), tracks_(setup.methods.size()) {}

    void add(const Batch& batch) override {
        for (std::size_t m = 0; m < tracks_.size(); ++m) {
            const Batch::Images& images = batch.methods[m];
            for (Index j = 0; j < images.parameters.cols(); ++j) {
                tracks_[m].stills.offer([&] { return std::pair(batch.numbers[j], Vector(images.parameters.col(j))); });
                tracks_[m].figures.offer(
                    [&] { return std::pair(batch.numbers[j], frameFigures(setup_.methods[m], images, j)); });
            }
        }
    }

    void finish(const FrameCount& count) override {
        std::string films;
        std::string charts;
        std::size_t stills = 0;
        for (std::size_t m = 0; m < tracks_.size(); ++m) {
            const std::string film = filmOf(m);
            if (!film.empty()) stills = tracks_[m].stills.items.size();
            films += film;
            for (const Plot& plot : plotsOf(m)) charts += imageTag(drawChart(plot), plot.title);
        }
        std::string html = fmt::format("<p class=\"note\">{} frames, of which {} were skipped.</p>\n{}", count.all,
                                       count.skipped, warningList(setup_.warnings));
        if (stills > 0) html += fmt::format(slider, stills - 1) + pictureGrid(films) + std::string(script);
        folder_.write("report.html",
                      document(setup_.title, html + "<h2>Over time</h2>\n" + pictureGrid(charts), setup_.pipeline));
    }

private:
    struct Track {
        Thinned<std::pair<Index, Vector>> stills{100};
        Thinned<std::pair<Index, std::vector<std::pair<std::string, double>>>> figures{2000};
    };

    std::string filmOf(std::size_t m) const {
        const MethodResult& method = setup_.methods[m];
        const auto& stills = tracks_[m].stills.items;
        const std::optional<std::size_t> image = method.state.imageBlock();
        if (!image || stills.empty()) return "";
        const Layout& layout = method.state.layout;
        Results all;
        for (const auto& [number, parameters] : stills) {
            if (parameters.hasNaN()) continue;
            all.methods.push_back(
                {.state = {layout, parameters}, .background = method.background, .fitsChange = method.fitsChange});
        }
        if (all.methods.empty()) return "";
        // A few violent frames would bleach all the others.
        std::ranges::sort(all.methods, {},
                          [](const MethodResult& one) { return (one.state.parameters - one.background).norm(); });
        all.methods.resize(all.methods.size() - all.methods.size() / 10);
        const Block& block = layout.blocks()[*image];
        const ColourScale colours = sharedScale(all, block.name).fadedBy(method.state, *block.field);
        std::vector<std::string> tags(stills.size());
        parallelFor(std::ssize(stills), [&](Index i) {
            const auto& [number, parameters] = stills[i];
            const std::string title = fmt::format("{}, frame {}", method.name, number);
            tags[i] = parameters.hasNaN()
                          ? fmt::format("<p{}>{} failed.</p>\n", i > 0 ? " hidden" : "", escapeMarkup(title))
                          : imageTag(drawImage(title, *block.field, layout.part(parameters, *image), colours, nullptr),
                                     title, i > 0);
        });
        std::string html = "<div class=\"film\">\n";
        for (const std::string& tag : tags) html += tag;
        return html + "</div>\n";
    }

    /// Figures whose names differ only in an axis, a number or a statistic share a plot, such as lower_x and lower_y.
    static std::string stemOf(const std::string& name) {
        const std::size_t cut = name.rfind('_');
        const std::string end = name.substr(cut + 1);
        const bool varies = end.size() == 1 || end.find_first_not_of("0123456789") == std::string::npos ||
                            end == "min" || end == "mean" || end == "max";
        return varies ? name.substr(0, cut) : name;
    }

    std::vector<Plot> plotsOf(std::size_t m) const {
        constexpr std::size_t mostPlots = 8;
        std::vector<Plot> plots;
        for (const auto& [number, figures] : tracks_[m].figures.items) {
            for (const auto& [name, value] : figures) {
                const std::string stem = stemOf(name);
                auto plot = std::ranges::find(plots, stem, &Plot::name);
                if (plot == plots.end() && plots.size() == mostPlots) continue;
                if (plot == plots.end())
                    plot = plots.insert(plot, {stem, setup_.methods[m].name + ": " + stem, {"frame"}, axisOf(m, stem)});
                auto series = std::ranges::find(plot->series, name, &Series::label);
                if (series == plot->series.end()) series = plot->series.insert(series, {name});
                series->x.push_back(static_cast<double>(number));
                series->y.push_back(value);
            }
        }
        return plots;
    }

    Axis axisOf(std::size_t m, const std::string& stem) const {
        if (stem == "lower" || stem == "higher") return {"centre of the " + stem + " part", "m"};
        const std::vector<Block>& blocks = setup_.methods[m].state.layout.blocks();
        const auto block = std::ranges::find(blocks, stem, &Block::name);
        return block == blocks.end() ? Axis{"value"} : Axis{stem, block->unit};
    }

    const Results& setup_;
    GrowingFolder& folder_;
    std::vector<Track> tracks_;
};

} // namespace

std::unique_ptr<SeriesSink> beginFilm(const Results& setup, GrowingFolder& folder) {
    return std::make_unique<Film>(setup, folder);
}

} // namespace lenz::report
