#pragma once

#include <lenz/writer.hpp>

// What readers, models and writers may offer a stream of frames. Others ask with dynamic_cast.

namespace lenz {

/// A reader whose files can be cut between frames, and so be read while they grow.
class Sequential {
public:
    virtual ~Sequential() = default;

    /// The bytes before the first frame, which every part of the file needs. Nothing if `start` does not tell yet, or
    /// if this file cannot be cut.
    [[nodiscard]] virtual std::optional<std::size_t> headerLength(std::string_view start) const = 0;

    /// That of the frame with which `bytes` begin; 0 if it is not whole yet.
    [[nodiscard]] virtual std::size_t frameLength(std::string_view bytes) const = 0;
};

/// A model with derived figures that need no solution, for each frame of a linear method. Safe to call concurrently.
class HasQuickFigures {
public:
    virtual ~HasQuickFigures() = default;

    [[nodiscard]] virtual Quantities quickFigures(ConstVectorView parameters) const = 0;
};

/// What the methods made of some frames.
struct Batch {
    struct Images {
        Matrix parameters; ///< A column for each frame; NaN where the method failed. Empty for a calibration.
        std::vector<Quantities> figures; ///< For each frame.
    };

    std::vector<Index> numbers; ///< Of the frames, from 1. Those that were skipped are absent.
    std::vector<Images> methods;
};

struct FrameCount {
    Index all = 0;
    Index skipped = 0;
};

/// A folder in which each file is visible as soon as it is written.
class GrowingFolder : public Folder {
public:
    /// Puts `content` at a place in a file, which is made if it is new.
    virtual void writeAt(const std::filesystem::path& name, std::size_t offset, std::string_view content) = 0;
};

/// Takes the frames of one stream, in memory that does not grow with their number.
class SeriesSink {
public:
    virtual ~SeriesSink() = default;

    virtual void add(const Batch& batch) = 0;
    virtual void finish(const FrameCount& /*count*/) {}
};

class WritesSeries {
public:
    virtual ~WritesSeries() = default;

    /// `setup` is the run that prepared the methods. Both arguments outlive the sink.
    [[nodiscard]] virtual std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const = 0;
};

} // namespace lenz
