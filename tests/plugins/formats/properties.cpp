#include "files.hpp"

#include <lenz/text.hpp>

#include <numbers>
#include <numeric>
#include <random>

// What must hold for every file, tried on files that a seeded generator makes.

namespace lenz::test {
namespace {

class Dice {
public:
    explicit Dice(unsigned seed) : random_(seed) {}

    std::size_t below(std::size_t count) { return random_() % count; }
    bool coin() { return below(2) == 0; }
    std::string oneOf(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }
    double number() { return std::normal_distribution()(random_) * std::pow(10.0, static_cast<double>(below(9)) - 5); }

    std::vector<std::size_t> order(std::size_t count) {
        std::vector<std::size_t> indices(count);
        std::iota(indices.begin(), indices.end(), 0);
        std::ranges::shuffle(indices, random_);
        return indices;
    }

private:
    std::mt19937 random_;
};

/// With any line ends, blank lines and comments, in any encoding.
std::string saved(const std::vector<std::string>& lines, Dice& dice) {
    const std::string end = dice.oneOf({"\n", "\r\n", "\r"});
    std::string text;
    for (const std::string& line : lines)
        text += line + end + (dice.below(4) == 0 ? dice.oneOf({"", "  ", "# checked", "// ok"}) + end : "");
    return dice.below(4) == 0 ? utf16(text) : dice.oneOf({"", "\xEF\xBB\xBF"}) + text;
}

/// A table of frequencies, channels and complex voltages, as somebody might save it.
class Spreadsheet {
public:
    explicit Spreadsheet(Dice& dice)
        : dice_(dice), separator_(dice.oneOf({",", ";", "\t", "  ", ", "})), quoted_(dice.coin()),
          decimalCommas_(dice.coin() && (quoted_ || separator_[0] != ',')), form_(dice.below(3)), milli_(dice.coin()),
          columns_(dice.order(form_ == 2 ? 3 : 4)) {}

    std::string text(const ComplexVector& values) {
        const std::string unit = milli_ ? dice_.oneOf({" (mV)", "[mV]", "/mV"}) : "";
        const std::array<std::array<std::string, 2>, 3> names{
            {{"Re" + unit, "IM" + unit}, {"Amplitude" + unit, "phase (rad)"}, {"Value" + unit, ""}}};
        std::vector<std::string> lines{row({"Frequency (kHz)", "K", names.at(form_)[0], names.at(form_)[1]})};
        if (dice_.coin()) lines.insert(lines.begin(), "Monday's run");
        for (const std::size_t i : dice_.order(values.size())) {
            const Complex z = values[static_cast<Index>(i)] * (milli_ ? 1e3 : 1);
            const std::array<std::array<std::string, 2>, 3> cells{
                {{digits(z.real()), digits(z.imag())},
                 {digits(std::abs(z)), digits(std::arg(z))},
                 {digits(z.real()) + (z.imag() < 0 ? "" : "+") + digits(z.imag()) + dice_.oneOf({"i", "j"}), ""}}};
            lines.push_back(row({digits(0.5), std::to_string(i), cells.at(form_)[0], cells.at(form_)[1]}));
        }
        return saved(lines, dice_);
    }

private:
    std::string digits(double number) {
        std::string text = dice_.coin() ? fmt::format("{:.16E}", number) : fmt::format("{}", number);
        if (decimalCommas_) std::ranges::replace(text, '.', ',');
        return text;
    }

    std::string row(const std::vector<std::string>& cells) const {
        std::vector<std::string> ordered;
        ordered.reserve(columns_.size());
        for (const std::size_t j : columns_) ordered.push_back(quoted_ ? '"' + cells[j] + '"' : cells[j]);
        return fmt::to_string(fmt::join(ordered, separator_));
    }

    Dice& dice_;
    std::string separator_;
    bool quoted_;
    bool decimalCommas_;
    std::size_t form_;
    bool milli_;
    std::vector<std::size_t> columns_;
};

/// If `continental`, with semicolons and decimal commas.
std::vector<std::string> linesOf(const std::string& text, bool continental) {
    std::vector<std::string> lines(1);
    for (char c : text) {
        const bool noNumber = lines.back().starts_with("2026") || lines.back().find("Spa") != std::string::npos;
        if (continental && (c == ',' || (c == '.' && !noNumber))) c = c == ',' ? ';' : ',';
        if (c == '\n') lines.emplace_back();
        if (c != '\n') lines.back() += c;
    }
    return lines;
}

std::vector<std::filesystem::path> samples() {
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sample(""))) {
        const std::filesystem::path kind = entry.path().extension();
        if (entry.is_regular_file() && kind != ".json" && kind != ".msh") files.push_back(entry.path());
    }
    std::ranges::sort(files);
    return files;
}

TEST_CASE("a table gives the same numbers, however it is spelt, ordered and saved") {
    for (unsigned seed = 0; seed < 1500; ++seed) {
        Dice dice(seed);
        ComplexVector values(1 + dice.below(12));
        for (Complex& value : values) value = {dice.number(), dice.number()};
        const std::string text = Spreadsheet(dice).text(values);
        CAPTURE(decodeText(text, ""));
        const Dataset data = readContent(text);
        REQUIRE(data.values.size() == values.size());
        const Vector rows = data.channels.labels.col(data.channels.column("k").value_or(0));
        REQUIRE(relativeError(data.values, values(rows.cast<Index>())) < 1e-14);
        REQUIRE(data.channels.labels(0, data.channels.column("frequency").value_or(0)) == 500);
    }
}

TEST_CASE("every instrument's text reads the same in any encoding, with any line ends, comments and decimal mark") {
    for (const std::string name :
         {"ohm/line.ohm", "abmn/log.csv", "syscal/old.csv", "sting/line.stg", "protocol/protocol.dat",
          "res2dinv/dipoles.dat", "res2dinv/general.dat", "manchester/water.txt", "sciospec/frame_00001.eit"}) {
        const Dataset wanted = readFile(sample(name));
        for (unsigned seed = 0; seed < 40; ++seed) {
            Dice dice(seed);
            const std::string text = saved(linesOf(readText(sample(name)), dice.coin()), dice);
            CAPTURE(decodeText(text, ""));
            const Dataset found = readContent(text);
            REQUIRE(found.channels.labels == wanted.channels.labels);
            REQUIRE(found.values == wanted.values);
            REQUIRE(found.channels.tables == wanted.channels.tables);
        }
    }
}

TEST_CASE("a damaged file is read consistently, or refused by its name") {
    const Scratch scratch;
    setVerbosity(Verbosity::Quiet);
    for (const std::filesystem::path& file : samples()) {
        const std::string whole = readBytes(file);
        for (unsigned seed = 0; seed < 100; ++seed) {
            Dice dice(seed);
            std::string bytes = whole;
            for (std::size_t change = 0; change <= dice.below(3) && !bytes.empty(); ++change) {
                bytes.replace(dice.below(bytes.size()), dice.below(10) == 0 ? bytes.size() : dice.below(4),
                              dice.oneOf({"", "-", "0", "\n", ",", "1e308", "nan", "999999999", "\"", "\xFF"}));
            }
            CAPTURE(bytes);
            const std::string damaged = scratch.write(file.filename(), bytes);
            const std::string format = '"' + file.parent_path().filename().string() + '"';
            for (const std::string& choice : {format, std::string()}) {
                const std::string error = inputError([&] { readFile(damaged, choice); });
                if (!error.empty()) CHECK_CONTAINS(error, scratch / "");
            }
        }
    }
    std::ignore = takeWarnings();
}

} // namespace
} // namespace lenz::test
