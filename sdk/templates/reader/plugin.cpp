#include <lenz/dataset.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/table.hpp>
#include <lenz/text.hpp>

namespace {

using namespace lenz;

/// A lock-in amplifier's sweep: the line "# lock-in sweep", then a table of frequency, amplitude and phase in degrees.
class Sweep final : public Reader {
public:
    bool recognizes(const std::filesystem::path& file) const override {
        return readBytes(file, 64).find("lock-in sweep") != std::string::npos;
    }

    /// TextTable copes with encodings, separators and units, and its errors name the line and the column.
    Dataset read(const std::filesystem::path& file) const override {
        const TextTable table(file);
        const Vector amplitudes = table.required("amplitude");
        const Vector phases = table.required("phase");
        Dataset data{.source = file.string(),
                     .channels = {.columns = {"frequency"}, .labels = table.required("frequency"), .complex = true},
                     .values = ComplexMatrix(amplitudes.size(), 1),
                     .lines = table.lines()};
        for (Index i = 0; i < amplitudes.size(); ++i) {
            if (amplitudes[i] < 0) throw data.error(i, "amplitude", "cannot be negative.");
            data.values(i) = std::polar(amplitudes[i], radiansPerDegree * phases[i]);
        }
        return data;
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    // With a priority, a pipeline need not name the format. The reader of plain tables has 1, and is asked later.
    registrar.add<Reader, Sweep>("@NAME@", "A lock-in amplifier's sweep of amplitude and phase.").priority = 10;
}
