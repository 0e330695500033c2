#pragma once

#include <lenz/series.hpp>

namespace lenz {

/// A folder that was new or empty, and so holds nothing to harm. A whole file appears at once.
class LiveFolder final : public GrowingFolder {
public:
    explicit LiveFolder(std::filesystem::path target) : target_(std::move(target)) {}

    void write(const std::filesystem::path& name, std::string_view content) override;
    void writeAt(const std::filesystem::path& name, std::size_t offset, std::string_view content) override;

private:
    std::filesystem::path target_;
};

} // namespace lenz
