#include "page.hpp"

#include "diagnostics.hpp"
#include "html.hpp"

#include <lenz/sdk/markup.hpp>
#include <lenz/sdk/quality.hpp>
#include <lenz/sdk/standings.hpp>

#include <fmt/format.h>

namespace lenz::report {
namespace {

std::string component(const Options& options) {
    return options.given() ? escapeMarkup(options["type"].text()) : "none";
}

std::string statusOf(const MethodResult& method) {
    return fmt::format("<span class=\"{0}\">{0}</span>", statusName(method.status));
}

std::string figures(const std::vector<Picture>& pictures, Picture::Place place, const MethodResult* method = nullptr) {
    std::string html;
    for (const Picture& picture : pictures) {
        if (picture.place == place && picture.method == method) html += imageTag(picture.png, picture.description);
    }
    return pictureGrid(html);
}

std::string quantityRows(const Quantities& quantities) {
    constexpr std::size_t longest = 32;
    std::string rows;
    for (const Quantity& quantity : quantities) {
        std::string text = escapeMarkup(toText(quantity));
        if (const auto* list = std::get_if<std::vector<double>>(&quantity.value);
            list != nullptr && list->size() > longest)
            text = fmt::format("<details><summary>{} values</summary>{}</details>", list->size(), text);
        rows += row({words(quantity.name), text});
    }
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
        if (!listed) texts = {fmt::format("{:.4g}", values.minCoeff())};
        if (!listed && values.maxCoeff() > values.minCoeff()) texts[0] += fmt::format(" to {:.4g}", values.maxCoeff());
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
    std::string body = summary(results) + warningList(results.warnings) + comparison(results);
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
    return document(results.title, body, results.pipeline);
}

} // namespace lenz::report
