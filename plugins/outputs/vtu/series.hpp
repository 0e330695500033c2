#pragma once

#include "grid.hpp"

#include <lenz/series.hpp>

namespace lenz::vtu {

/// A method's frames, and NAME/series.pvd, which lists them and is whole after each batch.
class Collection final : public SeriesSink {
public:
    Collection(const Results& setup, GrowingFolder& folder);

    void add(const Batch& batch) override;

private:
    struct Track {
        std::size_t method;
        const Field* field;
        Grid grid;
        std::size_t listed = 0; ///< The bytes of the list, without its closing tags.
    };

    const Results& setup_;
    GrowingFolder& folder_;
    std::vector<Track> tracks_;
};

} // namespace lenz::vtu
