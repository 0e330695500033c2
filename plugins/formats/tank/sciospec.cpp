#include "formats.hpp"
#include "sciospec_frame.hpp"

#include <lenz/limits.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::tank {
namespace {

namespace fs = std::filesystem;

/// In the order of their numbers, with or without leading zeros.
std::vector<fs::path> framesIn(const fs::path& folder) {
    std::vector<fs::path> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        const bool hidden = entry.path().filename().string().starts_with('.');
        if (!hidden && tokens::lowered(entry.path().extension()) == ".eit") files.push_back(entry.path());
    }
    std::ranges::sort(files, {}, [](const fs::path& file) { return std::pair(file.native().size(), file); });
    return files;
}

/// The instrument measures against a ground that floats, so the data are the voltages between pairs of electrodes.
class SciospecReader final : public Reader {
public:
    explicit SciospecReader(const Options& options)
        : frequency_(options["frequency"]), step_(options["measure_skip"].integer() + 1) {}

    bool recognizes(const fs::path& file) const override {
        return is_directory(file) ? !framesIn(file).empty() : SciospecFrame::isAnnouncedBy(Records::opening(file));
    }

    Dataset read(const fs::path& source) const override {
        const std::vector<fs::path> files = is_directory(source) ? framesIn(source) : std::vector{source};
        if (files.empty()) throw InputError(source.string() + ": this folder has no .eit files.");
        const SciospecFrame first(files.front(), frequency_);
        const Index electrodes = first.potentials.rows();
        if (step_ >= electrodes)
            throw InputError(fmt::format("{}: its {} electrodes are too few.", source.string(), electrodes));
        limits::check(source.string(), static_cast<double>(first.potentials.size() * files.size()), limits::values);
        Dataset data{.source = source.string(),
                     .channels = channelsOf(first),
                     .values = ComplexMatrix(first.potentials.size(), files.size()),
                     .times = Vector(files.size())};
        for (Index j = 0; j < data.values.cols(); ++j) {
            const SciospecFrame frame = j == 0 ? first : SciospecFrame(files[j], frequency_);
            if (frame.drives != first.drives || frame.potentials.rows() != electrodes) {
                throw InputError(fmt::format("{}: its drives or its electrodes differ from those of {}.",
                                             files[j].string(), files.front().string()));
            }
            ComplexMatrix next(electrodes, frame.potentials.cols());
            next << frame.potentials.bottomRows(electrodes - step_), frame.potentials.topRows(step_);
            data.values.col(j) = (frame.potentials - next).reshaped();
            data.times[j] = std::round(1e3 * (frame.time - first.time)) / 1e3;
        }
        return data;
    }

private:
    Channels channelsOf(const SciospecFrame& frame) const {
        const auto electrodes = static_cast<int>(frame.potentials.rows());
        Channels channels{.columns = {"a", "b", "m", "n"},
                          .labels = Matrix(frame.potentials.size(), 4),
                          .complex = true,
                          .unit = "Ω"};
        Index row = 0;
        for (const auto& [a, b] : frame.drives) {
            for (int m = 0; m < electrodes; ++m)
                channels.labels.row(row++) << a, b, m + 1, (m + step_) % electrodes + 1;
        }
        return channels;
    }

    Options frequency_;
    int step_;
};

} // namespace

void declareSciospec(Registrar& registrar) {
    registrar
        .add<Reader, SciospecReader>(
            "sciospec", "A Sciospec .eit frame, or a folder of them.",
            {option::number("frequency", "Hz", "Which to take, if there are several.").positive().optional(),
             option::integer("measure_skip", "The electrodes between the two of a voltage.")
                 .between(0, 1000)
                 .byDefault(0)})
        .priority = readerPriority;
}

} // namespace lenz::tank
