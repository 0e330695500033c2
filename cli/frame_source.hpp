#pragma once

#include <lenz/runner/pipeline.hpp>

namespace lenz::cli {

/// Some consecutive frames, or one that cannot be read.
struct Arrival {
    Dataset frames;
    std::string fault; ///< Empty if the frames are sound.
};

class FrameSource {
public:
    virtual ~FrameSource() = default;

    /// Waits for the next frames, and gives those that are there by then. Nothing at the end, or on Ctrl-C.
    [[nodiscard]] virtual std::optional<Arrival> next() = 0;
};

// Frames are read as the pipeline's data say. A file or a folder ends when it has not grown for `patience` seconds.

/// "-" is standard input.
[[nodiscard]] std::unique_ptr<FrameSource> framesOfFile(const Pipeline& pipeline, const std::filesystem::path& file,
                                                        double patience);
[[nodiscard]] std::unique_ptr<FrameSource> framesOfFolder(const Pipeline& pipeline, const std::filesystem::path& folder,
                                                          double patience);

} // namespace lenz::cli
