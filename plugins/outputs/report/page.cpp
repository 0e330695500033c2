#include "page.hpp"

#include "diagnostics.hpp"

#include <lenz/pipeline.hpp>
#include <lenz/sdk/markup.hpp>
#include <lenz/sdk/quality.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::report {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #21262e; background: #fff; max-width: 1120px; margin: 2.5rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.7rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem; padding-top: 1rem; border-top: 1px solid #e3e6ea; }
p { margin: .4rem 0; }
.note, footer { color: #5f6875; }
.warning { background: #fff6e0; border-left: 3px solid #d99a00; padding: .4rem .8rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .8rem 0; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem 1.3rem .3rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid #e9ebee; }
td:first-child { white-space: nowrap; }
a { color: #1765b0; }
th { color: #5f6875; font-weight: 600; font-size: .85rem; }
.converged { color: #15714a; } .stalled, .limit { color: #9a6700; } .failed { color: #b3261e; font-weight: 600; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)); gap: 1rem; align-items: start; }
img { width: 100%; }
img.wide { grid-column: 1 / -1; }
pre { background: #f5f6f8; padding: 1rem; overflow-x: auto; font-size: .8rem; }
summary { cursor: pointer; }
footer { margin: 2rem 0; font-size: .85rem; }
@media print { h2 { break-after: avoid; } img { break-inside: avoid; } }
)";

std::string words(std::string name) {
    std::ranges::replace(name, '_', ' ');
    return escapeMarkup(name);
}

std::string component(const Options& options) {
    return options.given() ? escapeMarkup(options["type"].text()) : "none";
}

std::string row(const std::vector<std::string>& cells, const char* tag = "td") {
    std::string html = "<tr>";
    for (const std::string& cell : cells) html += fmt::format("<{0}>{1}</{0}>", tag, cell);
    return html + "</tr>\n";
}

std::string table(const std::string& rows) {
    return rows.empty() ? "" : "<div class=\"scroll\"><table>\n" + rows + "</table></div>\n";
}

std::string statusOf(const MethodResult& method) {
    return fmt::format("<span class=\"{0}\">{0}</span>", statusName(method.status));
}

std::string figures(const std::vector<Picture>& pictures, Picture::Place place, const MethodResult* method = nullptr) {
    std::string html;
    for (const Picture& picture : pictures) {
        if (picture.place != place || picture.method != method) continue;
        // The 19th byte of a PNG is its width over 256.
        const bool wide = picture.png.at(18) > 4;
        html += fmt::format("<img{} alt=\"{}\" src=\"data:image/png;base64,{}\">\n", wide ? " class=\"wide\"" : "",
                            escapeMarkup(picture.description), base64(picture.png));
    }
    return html.empty() ? "" : "<div class=\"pictures\">\n" + html + "</div>\n";
}

std::string quantityRows(const Quantities& quantities) {
    std::string rows;
    for (const Quantity& quantity : quantities) rows += row({words(quantity.name), escapeMarkup(toText(quantity))});
    return rows;
}

/// The plain values that are not fixed, with their standard errors if `covarianceFactor` is not empty.
std::string valueRows(const State& state, const Matrix& covarianceFactor) {
    std::string rows;
    for (std::size_t b = 0; state.parameters.size() > 0 && b < state.layout.blocks().size(); ++b) {
        const Block& block = state.layout.blocks()[b];
        if (block.role == Role::Fixed || block.size() == 0) continue;
        const Vector values = state.layout.part(state.parameters, b);
        std::vector<std::string> texts;
        const bool listed = !block.field && !isPlotted(block);
        if (!listed) texts = {fmt::format("{:.4g} to {:.4g}", values.minCoeff(), values.maxCoeff())};
        for (Index i = 0; listed && i < values.size(); ++i) {
            texts.push_back(fmt::format("{:.4g}", values[i]));
            if (covarianceFactor.size() == 0) continue;
            texts.back() += fmt::format("&nbsp;±&nbsp;{:.2g}", covarianceFactor.row(state.layout.offset(b) + i).norm());
        }
        rows += row({words(block.name), fmt::format("{} {}", fmt::join(texts, ", "), escapeMarkup(block.unit))});
    }
    return rows;
}

std::string objectTable(const MethodResult& method) {
    const std::optional<std::size_t> block = method.state.imageBlock();
    if (method.objects.empty() || !block) return "";
    const Block& image = method.state.layout.blocks()[*block];
    const bool solid = method.objects.front().centre.size() == 3;
    std::string rows = row({"object", "class", words(image.name), solid ? "volume" : "area", "centre"}, "th");
    int number = 0;
    for (const Object& object : method.objects) {
        rows +=
            row({fmt::to_string(++number), std::string(labelName(object.label)),
                 escapeMarkup(toText({"", object.value, image.unit})), toText({"", object.size, solid ? "m³" : "m²"}),
                 fmt::format("({:.3g}) m", fmt::join(object.centre.begin(), object.centre.end(), ", "))});
    }
    return table(rows);
}

/// A row for each method, with a link to its section.
std::string methodTable(const std::vector<MethodResult>& methods, const std::vector<Quantities>& figures) {
    if (methods.empty() || figures.front().empty()) return "";
    std::vector<std::string> header{"method"};
    for (const Quantity& figure : figures.front())
        header.push_back(figure.name == "chi2" ? "χ² per datum" : words(figure.name));
    std::string rows = row(header, "th");
    for (std::size_t i = 0; i < methods.size(); ++i) {
        std::vector<std::string> cells{fmt::format("<a href=\"#method{}\">{}</a>", i, escapeMarkup(methods[i].name))};
        for (const Quantity& figure : figures[i])
            cells.push_back(figure.name == "status" ? statusOf(methods[i]) : escapeMarkup(toText(figure)));
        rows += row(cells);
    }
    return table(rows);
}

std::string comparison(const Results& results) {
    Standings tables = standings(results.methods);
    const std::vector<Options> options = results.pipeline["methods"].items();
    for (std::size_t i = 0; i < results.methods.size(); ++i) {
        tables.fits[i].insert(tables.fits[i].begin(), {{"algorithm", results.methods[i].algorithm},
                                                       {"regularizer", component(options[i]["regularizer"])}});
    }
    return methodTable(results.methods, tables.fits) + methodTable(results.methods, tables.scores);
}

std::string summary(const Results& results) {
    const auto fileName = [](const Dataset& data) {
        return escapeMarkup(std::filesystem::path(data.source).filename().string());
    };
    return fmt::format("<p class=\"note\">Model <b>{}</b>. {} channels of {} from {}{}.</p>\n",
                       component(results.pipeline["model"]), results.data.channels.size(),
                       escapeMarkup(results.data.channels.quantity), fileName(results.data),
                       results.reference ? ", against " + fileName(*results.reference) : "");
}

} // namespace

std::string reportPage(const Results& results, const std::vector<Picture>& pictures) {
    using Place = Picture::Place;
    std::string body = summary(results);
    for (const std::string& warning : results.warnings)
        body += "<p class=\"warning\">Warning: " + escapeMarkup(warning) + "</p>\n";
    body += comparison(results);
    const std::string gallery = figures(pictures, Place::Gallery);
    if (!gallery.empty()) body += "<h2>Images</h2>\n" + gallery;
    for (std::size_t i = 0; i < results.methods.size(); ++i) {
        const MethodResult& method = results.methods[i];
        body += fmt::format("<h2 id=\"method{}\">{}</h2>\n<p>{}: {}</p>\n", i, escapeMarkup(method.name),
                            statusOf(method), escapeMarkup(method.reason));
        body += objectTable(method);
        body += table(quantityRows(method.state.derived) + valueRows(method.state, method.covarianceFactor) +
                      quantityRows(method.details));
        body += figures(pictures, Place::Method, &method);
    }
    if (results.truth && (!results.truth->imageBlock() || !results.truth->derived.empty() ||
                          !results.truth->plots.empty() || !results.truth->maps.empty())) {
        body += "<h2>Truth</h2>\n" + table(valueRows(*results.truth, {}) + quantityRows(results.truth->derived)) +
                figures(pictures, Place::Truth);
    }
    body += (results.methods.empty() ? "<h2>Data</h2>\n" : "<h2>Data and convergence</h2>\n") +
            table(quantityRows(summaryOf(results.quality))) + figures(pictures, Place::Overview);
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}<h2>Pipeline</h2>
<details><summary>With all defaults filled in</summary><pre>{3}</pre></details>
<footer>Made by Lenz {4}.</footer>
</body>
</html>
)",
                       escapeMarkup(results.title), style, body,
                       escapeMarkup(results.pipeline.json().dump(2, ' ', false, Json::error_handler_t::replace)),
                       version());
}

} // namespace lenz::report
