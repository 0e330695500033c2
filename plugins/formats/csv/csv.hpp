#pragma once

#include <lenz/writer.hpp>

namespace lenz::csv {

/// The patterns and positions of data.csv travel in data.tables.json: an object of matrices, each a list of rows.
inline std::filesystem::path tablesFile(std::filesystem::path file) { return file.replace_extension(".tables.json"); }

class TableReader final : public Reader {
public:
    bool recognizes(const std::filesystem::path& file) const override;
    Dataset read(const std::filesystem::path& file) const override;
};

class TableWriter final : public Writer {
public:
    void write(const Results& results, Folder& folder) const override;
};

} // namespace lenz::csv
