#pragma once

#include "support/harness.hpp"

#include <lenz/log.hpp>

#include <fmt/format.h>

namespace lenz::test {

/// `format` is JSON, or empty to go by content.
inline Dataset readFile(const std::string& file, const std::string& format = "") {
    return readDataset(registry(), registry().parse('"' + file + '"', option::path("file", "")),
                       format.empty() ? Options()
                                      : registry().parse(format, option::component("format", "", "reader")));
}

inline Dataset readContent(const std::string& content, const std::string& format = "") {
    return readFile(Scratch().write("data.txt", content), format);
}

inline std::string contentError(const std::string& content, const std::string& format = "") {
    return inputError([&] { readContent(content, format); });
}

/// The small files that the fuzzers start from serve as samples here.
inline std::string sample(const std::string& name) { return sourcePath("tests/fuzz/seeds/" + name); }

/// All that were logged since the last call.
inline std::string warnings() { return fmt::to_string(fmt::join(takeWarnings(), "\n")); }

inline std::string utf16(const std::string& ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char c : ascii) bytes += {c, '\0'};
    return bytes;
}

/// The value of a quadrupole in a frame. NaN if there is no such channel.
inline Complex valueOf(const Dataset& data, const Eigen::RowVector4d& quadrupole, Index frame = 0) {
    for (Index i = 0; i < data.channels.size(); ++i) {
        if (data.channels.labels.row(i) == quadrupole) return data.values(i, frame);
    }
    return std::numeric_limits<double>::quiet_NaN();
}

} // namespace lenz::test
