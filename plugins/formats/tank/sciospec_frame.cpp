#include "sciospec_frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

namespace lenz::tank {
namespace {

/// From "2025.02.12. 13:19:58.685".
std::optional<double> secondsOf(const Records::Record& record) {
    std::string text = record.text();
    if (text.size() < 19 || text[4] != '.' || text[7] != '.') return std::nullopt;
    std::replace(text.begin(), text.begin() + 11, '.', ' ');
    std::ranges::replace(text, ':', ' ');
    const tokens::Row parts = tokens::splitCells(text, ' ');
    if (parts.size() < 6) return std::nullopt;
    const auto part = [&](int i) { return std::min(9999, tokens::parseCount(parts[i]).value_or(0)); };
    const std::chrono::year_month_day date{std::chrono::year(part(0)), std::chrono::month(std::min(13, part(1))),
                                           std::chrono::day(std::min(32, part(2)))};
    if (!date.ok()) return std::nullopt;
    const double days = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
    return ((days * 24 + part(3)) * 60 + part(4)) * 60 + tokens::parseNumber(parts[5]).value_or(0);
}

/// Passes the count of header lines, the version if there is one, the name and the date.
std::optional<double> takeDate(Records& records) {
    records.skipWords();
    for (int line = 0; line < 4 && records.peek() != nullptr; ++line) {
        if (const std::optional<double> time = secondsOf(records.take("")); time && line > 0) return time;
    }
    return std::nullopt;
}

bool isDrive(const Records::Record& record) {
    return record.cells.size() == 2 && tokens::parseCount(record.cells[0]) && tokens::parseCount(record.cells[1]);
}

/// The lines between the date and the first drive. Older versions end early.
struct Settings {
    Settings(Records& records, const Options& wanted) {
        const double lowest = records.setting("the lowest frequency");
        const double highest = records.setting("the highest frequency");
        const bool logarithmic = records.count("the flag for a logarithmic sweep") != 0;
        frequencies = records.count("the number of frequencies");
        if (frequencies < 1 || frequencies > 10000) throw records.error("there must be 1 to 10000 frequencies.");
        const Vector steps = Vector::LinSpaced(frequencies, 0, frequencies > 1 ? 1 : 0);
        choose(logarithmic ? Vector(lowest * (steps * std::log(highest / lowest)).array().exp())
                           : Vector(lowest + (highest - lowest) * steps.array()),
               wanted, records.source());
        current = records.setting("the current");
        if (current <= 0) throw records.error("the current must be above 0.");

        constexpr int modeLine = 4; // After the frame rate, the phase correction, the gain and the range.
        for (int line = 0; records.peek() != nullptr && !isDrive(*records.peek()); ++line) {
            const Records::Record& record = records.take("");
            if (line == modeLine && record.isSetting() && tokens::parseCount(record.cells[0]) != 1)
                throw records.error("only the measuring mode 1, each electrode against ground, is read.");
            takeList(record, records);
        }
    }

    int frequencies = 1;
    Index chosen = 0;
    double current = 1;
    std::vector<int> electrodes; ///< Their channels. Empty if the file does not say.
    std::vector<int> stored;     ///< The channels of each line.

private:
    void choose(const Vector& all, const Options& wanted, const std::string& source) {
        if (wanted.given() ? (all.array() / wanted.number() - 1).abs().minCoeff(&chosen) < 0.01 : all.size() == 1)
            return;
        throw InputError(fmt::format(R"({}: it has the frequencies {:.4g} Hz. Choose one with the format )"
                                     R"({{"type": "sciospec", "frequency": ...}}.)",
                                     source, fmt::join(all.begin(), all.end(), ", ")));
    }

    void takeList(const Records::Record& record, const Records& records) {
        std::string text = record.text();
        if (!text.starts_with("measurementchannels")) return;
        std::vector<int>& list = text.starts_with("measurementchannelsindependent") ? stored : electrodes;
        std::ranges::replace(text, ',', ' ');
        for (const std::string& cell : tokens::splitCells(text.substr(text.find(':') + 1), ' ')) {
            list.push_back(tokens::parseCount(cell).value_or(0));
            if (list.back() == 0 || list.size() > 1024) throw records.error("this must list up to 1024 channels.");
        }
    }
};

ComplexVector takePotentials(Records& records) {
    const tokens::Row& cells = records.take("the voltages of its last drive").cells;
    if (cells.size() < 4 || cells.size() % 2 != 0)
        throw records.error(fmt::format("{} numbers, but each channel has two.", cells.size()));
    ComplexVector values(cells.size() / 2);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::optional<double> number = tokens::parseNumber(cells[i]);
        if (!number) throw records.error(fmt::format("\"{}\" is not a number.", cells[i]));
        i % 2 == 0 ? values[static_cast<Index>(i / 2)].real(*number) : values[static_cast<Index>(i / 2)].imag(*number);
    }
    return values;
}

std::vector<int> channelsUpTo(Index count) {
    std::vector<int> channels;
    while (std::ssize(channels) < count) channels.push_back(static_cast<int>(channels.size()) + 1);
    return channels;
}

} // namespace

bool SciospecFrame::isAnnouncedBy(Records records) { return takeDate(records).has_value(); }

SciospecFrame::SciospecFrame(const std::filesystem::path& file, const Options& frequency) {
    Records records(file);
    const std::optional<double> date = takeDate(records);
    if (!date) throw records.error("a date such as 2025.02.12. 13:19:58 must stand in the first four lines.");
    time = *date;
    Settings settings(records, frequency);

    std::vector<ComplexVector> lines;
    int highest = 0;
    do {
        const Records::Record& drive = records.take("its first drive");
        if (!isDrive(drive)) throw records.error("the two electrodes of a drive must stand here.");
        drives.emplace_back(tokens::parseCount(drive.cells[0]).value_or(0),
                            tokens::parseCount(drive.cells[1]).value_or(0));
        highest = std::max({highest, drives.back().first, drives.back().second});
        for (Index i = 0; i < settings.frequencies; ++i) {
            const ComplexVector values = takePotentials(records);
            if (settings.stored.empty()) settings.stored = channelsUpTo(values.size());
            if (values.size() != std::ssize(settings.stored))
                throw records.error(fmt::format("{} channels, but it has {}.", values.size(), settings.stored.size()));
            if (i == settings.chosen) lines.push_back(values);
        }
    } while (records.peek() != nullptr);

    if (settings.electrodes.empty()) settings.electrodes = channelsUpTo(std::min(highest, 1024));
    const auto placeIn = [&](const std::vector<int>& list, int channel) {
        const auto found = std::ranges::find(list, channel);
        if (found == list.end())
            throw InputError(fmt::format("{}: the channel {} is used, but not measured.", file.string(), channel));
        return static_cast<int>(found - list.begin());
    };
    std::vector<int> rows = settings.electrodes;
    for (int& channel : rows) channel = placeIn(settings.stored, channel);
    potentials.resize(std::ssize(rows), std::ssize(drives));
    for (Index j = 0; j < potentials.cols(); ++j) {
        potentials.col(j) = lines[j](rows) / settings.current;
        drives[j] = {placeIn(settings.electrodes, drives[j].first) + 1,
                     placeIn(settings.electrodes, drives[j].second) + 1};
    }
}

} // namespace lenz::tank
