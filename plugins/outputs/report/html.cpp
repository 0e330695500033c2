#include "html.hpp"

#include <lenz/sdk/markup.hpp>
#include <lenz/sdk/warnings.hpp>
#include <lenz/version.hpp>

#include <fmt/core.h>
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
.warning { background: #fff6e0; border-left: 3px solid #d99a00; margin: .4rem 0; padding: .4rem .8rem; }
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
.study td { white-space: nowrap; }
.slider { display: flex; gap: 1rem; } .slider input { flex: 1; } .slider button { width: 5rem; }
.film:has(.wide) { grid-column: 1 / -1; }
pre { background: #f5f6f8; padding: 1rem; overflow-x: auto; font-size: .8rem; }
summary { cursor: pointer; }
footer { margin: 2rem 0; font-size: .85rem; }
@media print { h2 { break-after: avoid; } img { break-inside: avoid; } }
)";

} // namespace

std::string words(std::string name) {
    std::ranges::replace(name, '_', ' ');
    return escapeMarkup(name);
}

std::string row(const std::vector<std::string>& cells, const char* tag) {
    std::string html = "<tr>";
    for (const std::string& cell : cells) html += fmt::format("<{0}>{1}</{0}>", tag, cell);
    return html + "</tr>\n";
}

std::string table(const std::string& rows) {
    return rows.empty() ? "" : "<div class=\"scroll\"><table>\n" + rows + "</table></div>\n";
}

std::string imageTag(const std::string& png, const std::string& description, bool hidden) {
    const bool wide = png.at(18) > 4; // The 19th byte of a PNG is its width over 256.
    return fmt::format("<img{}{} alt=\"{}\" src=\"data:image/png;base64,{}\">\n", wide ? " class=\"wide\"" : "",
                       hidden ? " hidden" : "", escapeMarkup(description), base64(png));
}

std::string pictureGrid(const std::string& html) {
    return html.empty() ? "" : "<div class=\"pictures\">\n" + html + "</div>\n";
}

std::string warningList(const std::vector<std::string>& warnings) {
    std::string html;
    for (const std::vector<std::string>& alike : groupAlike(warnings)) {
        html += "<div class=\"warning\">Warning: " + escapeMarkup(alike.front());
        if (alike.size() > 1) html += fmt::format("<details><summary>{} more like it</summary>", alike.size() - 1);
        for (std::size_t i = 1; i < alike.size(); ++i) html += "<p>" + escapeMarkup(alike[i]) + "</p>";
        html += alike.size() > 1 ? "</details></div>\n" : "</div>\n";
    }
    return html;
}

std::string document(const std::string& title, const std::string& html, const Options& pipeline) {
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
                       escapeMarkup(title), style, html, escapeMarkup(jsonText(pipeline.json(), 2)), version());
}

} // namespace lenz::report
