#include "formats.hpp"
#include "ring.hpp"

#include <lenz/limits.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/tokens.hpp>
#include <lenz/series.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>

#include <bit>
#include <cstring>

namespace lenz::tank {
namespace {

static_assert(std::endian::native == std::endian::little);

/// Frames of single-precision magnitudes on 16 electrodes, with no header: only the file's ending tells the format.
class Recording : public Reader, public Sequential {
public:
    Recording(const char* ending, Index numbers, const RingScheme& scheme)
        : ending_(ending), numbers_(numbers), scheme_(scheme) {}

    bool recognizes(const std::filesystem::path& file) const final {
        return is_regular_file(file) && tokens::lowered(file.extension()) == ending_ &&
               tokens::openingLines(file).empty();
    }

    std::optional<std::size_t> headerLength(std::string_view /*start*/) const final { return 0; }

    std::size_t frameLength(std::string_view bytes) const final {
        return bytes.size() < numbers_ * sizeof(float) ? 0 : numbers_ * sizeof(float);
    }

    Dataset read(const std::filesystem::path& file) const final {
        const std::string bytes = readBytes(file);
        const std::size_t frameBytes = numbers_ * sizeof(float);
        DenseMatrix<float> frames(numbers_, bytes.size() / frameBytes);
        limits::check(file.string(), static_cast<double>(frames.size()), limits::values);
        if (frames.cols() == 0) {
            throw InputError(fmt::format("{}: {} bytes, but a frame has {}.", file.string(), bytes.size(), frameBytes));
        }
        if (bytes.size() % frameBytes != 0)
            logWarning(
                fmt::format("{}: it ends inside frame {}, which is left out.", file.string(), frames.cols() + 1));
        std::memcpy(frames.data(), bytes.data(), frames.cols() * frameBytes);

        Dataset data{.source = file.string(), .channels = scheme_.channels(), .part = "amplitude"};
        const Matrix values = frames.topRows(scheme_.size()).cast<double>();
        if (10 * (values.array() < 0).count() > values.size())
            throw InputError(data.source + ": many values are negative, so it is not in this format, of magnitudes.");
        data.values = values.array().isFinite().select(values, std::numeric_limits<double>::quiet_NaN());
        finish(data);
        return data;
    }

private:
    virtual void finish(Dataset& data) const = 0;

    std::string ending_;
    Index numbers_;
    RingScheme scheme_;
};

/// After the 208 magnitudes come 16 currents, 16 drive voltages and 16 auxiliary values.
class GoeMfReader final : public Recording {
public:
    GoeMfReader() : Recording(".get", 256, {.rotates = true}) {}

private:
    /// In its fast mode, the instrument skips the second of each reciprocal pair.
    void finish(Dataset& data) const override {
        dropUnmeasured(data, [](const Eigen::RowVector4d& quadrupole) { return quadrupole[2] < quadrupole[0]; });
    }
};

class SheffieldReader final : public Recording {
public:
    SheffieldReader() : Recording(".raw", 104, {.pairs = RingScheme::Pairs::Independent}) {}

private:
    /// The amplifier's gain rises with the distance from the drive. These factors, from EIDORS, undo it.
    void finish(Dataset& data) const override {
        constexpr std::array factors{0, 0, 849, 213, 87, 45, 28, 21, 19};
        for (Index i = 0; i < data.channels.size(); ++i) {
            const long apart = std::lround(data.channels.labels(i, 2) - data.channels.labels(i, 0));
            data.values.row(i) *= factors.at(std::min(apart, 16 - apart));
        }
    }
};

} // namespace

void declareRecordings(Registrar& registrar) {
    registrar.add<Reader, GoeMfReader>("goe-mf", "A .get recording of the Goe-MF II: 208 magnitudes a frame.")
        .priority = readerPriority;
    registrar
        .add<Reader, SheffieldReader>("sheffield", "A .RAW recording of the Sheffield Mk1: 104 magnitudes a frame.")
        .priority = readerPriority;
}

} // namespace lenz::tank
