#pragma once

#include <lenz/runner/pipeline.hpp>
#include <lenz/series.hpp>

namespace lenz {

/// Applies a pipeline's methods to frame after frame.
///
/// They are first run on one frame, which settles the errors and any weight that is open. After that, a linear method
/// is one product, a method that iterates goes on from its last image, and a calibration stays as it is.
class Stream {
public:
    /// How many of the first frames the pipeline's choice of frames needs. Nothing if it needs all.
    [[nodiscard]] static std::optional<Index> openingFrames(const Pipeline& pipeline);

    /// `opening` stands in for the pipeline's file. Results go into `folder`, which must be new or empty, or nowhere
    /// if that is not given. Throws InputError for what the user can fix.
    Stream(const Pipeline& pipeline, const Dataset& opening, const std::filesystem::path& folder = {},
           const Observer& observer = {});
    ~Stream();
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    /// Refuses a folder that cannot take a stream's results. Call it before the work.
    static void checkDestination(const std::filesystem::path& folder);

    [[nodiscard]] const Results& setup() const;

    /// Images the next frames, and writes them. One that lacks a value is skipped. The answer lasts until the next
    /// call.
    const Batch& push(const Dataset& frames);
    /// Counts a frame that could not be read, with a warning.
    void skip(const std::string& cause);

    /// Completes the files.
    FrameCount finish();

private:
    class Engine;
    std::unique_ptr<Engine> engine_;
};

} // namespace lenz
