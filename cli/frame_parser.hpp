#pragma once

#include "frame_source.hpp"
#include "interrupt.hpp"

#include <lenz/dataset.hpp>
#include <lenz/order.hpp>

#include <nlohmann/json.hpp>

#include <chrono>
#include <thread>

// What the sources of frames share.

namespace lenz::cli {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds glance{20};

/// Sleeps a moment, unless the wait that began then is over.
inline bool waitOn(Clock::time_point since, double patience) {
    if (interrupted || std::chrono::duration<double>(Clock::now() - since).count() >= patience) return false;
    std::this_thread::sleep_for(glance);
    return true;
}

/// Reads files as the pipeline's data say.
class Parser {
public:
    explicit Parser(const Pipeline& pipeline) : registry_(pipeline.registry()), data_(pipeline.options()["data"]) {}

    std::shared_ptr<const Reader> readerFor(const fs::path& file) const {
        return lenz::readerFor(registry_, registry_.parse(Json(file).dump(), option::path("source", "")),
                               data_["format"]);
    }

    /// Without a `reader`, the content tells.
    Arrival read(const fs::path& file, const Reader* reader = nullptr) const try {
        Dataset frames = readDataset(reader != nullptr ? *reader : *readerFor(file), file);
        return {inOrder(registry_, std::move(frames), data_["order"])};
    } catch (const InputError& error) {
        return {.fault = error.what()};
    }

private:
    const Registry& registry_;
    Options data_;
};

} // namespace lenz::cli
