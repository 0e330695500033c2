#include "formats.hpp"
#include "ring.hpp"

#include <lenz/log.hpp>
#include <lenz/order.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::tank {
namespace {

/// EIDORS lets the current enter by the second electrode of a pair, and pyEIT measures from the second to the first.
/// Either way, their values have the opposite sign to those of the quadrupoles here.
template <bool Rotates> class RingOrder final : public Order {
public:
    explicit RingOrder(const Options& options) : options_(options) {}

    bool isCommonFor(Index count) const override { return !schemesOf(count, {16, 32}).empty(); }

    Dataset label(Dataset data) const override {
        const RingScheme scheme = orient(data);
        const bool complex = data.channels.complex;
        data.channels = scheme.channels();
        data.channels.complex = complex;
        const bool sizesOnly = options_["magnitudes"].boolean() || data.part == "amplitude";
        if (sizesOnly && (complex || (data.values.real().array() < 0).any()))
            throw options_["magnitudes"].error(data.source + " has values that are negative or complex.");
        if (sizesOnly) data.part = "amplitude";
        if (data.part == "phase") throw options_.error(data.source + " holds only phases.");
        data.values *= (sizesOnly ? 1 : -1) / options_["current"].number();
        data.errors /= options_["current"].number();
        dropUnmeasured(data, touchesDrive);
        return data;
    }

private:
    std::vector<RingScheme> schemesOf(Index count, const std::vector<int>& electrodeCounts) const {
        using enum RingScheme::Pairs;
        std::vector<RingScheme> schemes;
        for (const int electrodes : electrodeCounts) {
            for (const auto pairs : {Undriven, All, Independent}) {
                const RingScheme scheme{electrodes, pairs, Rotates, options_["drive_skip"].integer() + 1,
                                        options_["measure_skip"].integer() + 1};
                if (scheme.size() != count || std::max(scheme.driveStep, scheme.meterStep) >= electrodes) continue;
                schemes.push_back(scheme);
                break;
            }
        }
        return schemes;
    }

    /// Turns the values into channels by frames.
    RingScheme orient(Dataset& data) const {
        const Options given = options_["electrodes"];
        const std::vector<int> counts = given.given() ? std::vector{given.integer()} : std::vector{16, 32, 8};
        const Index rows = data.values.rows();
        const Index columns = data.values.cols();
        const std::vector<RingScheme> down = schemesOf(rows, counts);
        const std::vector<RingScheme> across = schemesOf(columns, counts);
        const auto rank = [&](const std::vector<RingScheme>& found) {
            return found.empty() ? counts.end() : std::ranges::find(counts, found[0].electrodes);
        };
        if (!down.empty() && rank(down) <= rank(across)) {
            if (rank(down) == rank(across))
                logWarning(fmt::format("{}: it is taken as {} frames of {} values.", data.source, columns, rows));
            return down[0];
        }
        const std::vector<RingScheme> whole = schemesOf(rows * columns, counts);
        const Index drives = whole.empty() ? 0 : whole[0].electrodes;
        if (across.empty() && (whole.empty() || (rows != drives && columns != drives))) {
            throw options_.error(fmt::format(
                "{} has {}×{} values, which suit no ring of {} electrodes. 16 give 104, 208 or 256 a frame. For "
                "others, give the order its \"electrodes\", \"drive_skip\" and \"measure_skip\".",
                data.source, rows, columns, fmt::join(counts, " or ")));
        }
        data.lines.clear();
        data.errors.resize(0, 0);
        if (!across.empty() || columns != drives) data.values.transposeInPlace();
        if (across.empty()) data.values.resize(rows * columns, 1);
        data.times.resize(0);
        return across.empty() ? whole[0] : across[0];
    }

    Options options_;
};

class ModelOrder final : public Order {
public:
    bool isCommonFor(Index /*count*/) const override { return false; }
    Dataset label(Dataset bare) const override { return bare; }
};

} // namespace

void declareOrders(Registrar& registrar) {
    const auto skip = [](const char* name, const char* help) {
        return option::integer(name, help).between(0, 1000).byDefault(0);
    };
    const std::vector<Option> options{
        option::integer("electrodes", "On the ring; by default 16, 32 or 8, as the number of values says.")
            .between(4, 1024)
            .optional(),
        skip("drive_skip", "The electrodes between the two of a drive."),
        skip("measure_skip", "Those between the two of a voltage."),
        option::number("current", "A", "That gave these voltages.").positive().byDefault(1),
        option::boolean("magnitudes", "The values have no sign.").byDefault(false)};
    registrar
        .add<Order, RingOrder<false>>("eidors", "As mk_stim_patterns: each drive's pairs from electrode 1.", options)
        .priority = 4;
    registrar.add<Order, RingOrder<false>>("pyeit", "As pyEIT's protocol \"std\", which is that of EIDORS.", options)
        .priority = 3;
    registrar
        .add<Order, RingOrder<true>>("rotated", "Each drive's pairs from the drive: \"rotate_meas\", or \"fmmu\".",
                                     options)
        .priority = 2;
    registrar.add<Order, ModelOrder>("model", "As the model's channels, which `lenz simulate` lists.").priority = 1;
}

} // namespace lenz::tank
