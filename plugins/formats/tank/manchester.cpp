#include "formats.hpp"
#include "ring.hpp"

#include <lenz/sdk/records.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::tank {
namespace {

/// The comments above the data, each a key and its value.
class LctHeading {
public:
    explicit LctHeading(Records& records) : lines_(records.skipWords()) {}

    /// Empty if the key is absent.
    std::string operator[](const std::string& key) const {
        for (const Records::Record& line : lines_) {
            std::string text = line.text();
            std::ranges::replace(text, ',', ' ');
            if (text.starts_with(key + ' ')) return tokens::trimmed(text.substr(key.size()));
        }
        return "";
    }

private:
    std::vector<Records::Record> lines_;
};

/// Each row has a real and an imaginary voltage, and the current. A voltage between neighbours is positive.
class ManchesterReader final : public Reader {
public:
    explicit ManchesterReader(const Options& options) : ownCurrents_(options["divide_by"].text() == "row") {}

    bool recognizes(const std::filesystem::path& file) const override {
        Records records = Records::opening(file);
        const LctHeading heading(records);
        return !heading["length"].empty() && !heading["vector"].empty() && !heading["strategy"].empty();
    }

    Dataset read(const std::filesystem::path& file) const override {
        Records records(file);
        const LctHeading heading(records);
        Dataset data{.source = file.string(), .channels = schemeOf(heading, file.string()).channels()};
        const TextTable table = records.table(static_cast<int>(data.channels.size()), "rows");
        if (table.width() != 3 || heading["vector"] != "vr vi i")
            throw InputError(data.source + ": its \"Vector\" and its rows must be Vr, Vi and I.");
        data.channels.complex = true;
        data.channels.unit = "Ω";
        data.lines = table.lines();
        data.values = table.numbers(0);
        data.values.imag() = table.numbers(1);
        const bool normalized = heading["normalised voltages"].starts_with("yes");
        const Vector currents = normalized ? Vector::Ones(table.size()) : table.numbers(2);
        const auto flows = currents.array() > 0;
        const double mean = flows.select(currents, 0).sum() / static_cast<double>(flows.count());
        for (Index i = 0; i < table.size(); ++i) {
            const double current = ownCurrents_ ? currents[i] : mean;
            data.values(i) *= flows[i] ? -1 / current : std::numeric_limits<double>::quiet_NaN();
            if (!flows[i]) data.omissions.push_back({data.place(i), "no current flowed"});
        }
        if (records.peek() != nullptr) {
            const int line = records.take("").line; // The instrument writes its last row twice.
            data.omissions.push_back({fmt::format("{}, line {}", data.source, line), "it is past the stated length"});
        }
        if (records.peek() != nullptr)
            throw records.error(fmt::format("more rows follow than the {} of its \"Length\".", table.size()));
        return data;
    }

private:
    static RingScheme schemeOf(const LctHeading& heading, const std::string& source) {
        if (!heading["strategy"].starts_with("adjacent"))
            throw InputError(source + ": its \"Strategy\" must be Adjacent. No other is read.");
        const int electrodes = tokens::parseCount(heading["electrodes"]).value_or(0);
        if (electrodes < 4 || electrodes > 256) throw InputError(source + ": its \"Electrodes\" must be 4 to 256.");
        for (const auto pairs : {RingScheme::Pairs::Undriven, RingScheme::Pairs::Independent}) {
            const RingScheme scheme{electrodes, pairs};
            if (scheme.size() == tokens::parseCount(heading["length"])) return scheme;
        }
        throw InputError(fmt::format("{}: its \"Length\" is {}, but {} electrodes give {} values, or half as many.",
                                     source, heading["length"], electrodes, RingScheme{electrodes}.size()));
    }

    bool ownCurrents_;
};

} // namespace

void declareManchester(Registrar& registrar) {
    registrar
        .add<Reader, ManchesterReader>(
            "manchester", "A frame of Manchester's LCT: voltages and currents, adjacent.",
            {option::choice(
                 "divide_by",
                 "Which current each voltage is divided by. The instrument's readings of it are noisier than it is.",
                 {"mean", "row"})
                 .byDefault("mean")})
        .priority = readerPriority;
}

} // namespace lenz::tank
