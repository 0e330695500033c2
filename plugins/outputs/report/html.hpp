#pragma once

#include <lenz/options.hpp>

// The parts that all pages share. A text is escaped here, unless it is called html or cells.

namespace lenz::report {

/// A name with spaces for its underscores.
[[nodiscard]] std::string words(std::string name);

[[nodiscard]] std::string row(const std::vector<std::string>& cells, const char* tag = "td");
/// Empty if there are no rows.
[[nodiscard]] std::string table(const std::string& rows);

[[nodiscard]] std::string imageTag(const std::string& png, const std::string& description, bool hidden = false);
/// Empty if `html` is.
[[nodiscard]] std::string pictureGrid(const std::string& html);
[[nodiscard]] std::string warningList(const std::vector<std::string>& warnings);

/// One page that refers to nothing outside itself, and ends with the pipeline.
[[nodiscard]] std::string document(const std::string& title, const std::string& html, const Options& pipeline);

} // namespace lenz::report
