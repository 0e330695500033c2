#pragma once

#include <lenz/dataset.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/table.hpp>

namespace lenz::survey {

/// What a file says of a resistivity survey. Each vector has an entry for each row, or is empty.
struct Survey {
    std::string source;
    std::vector<int> lines;
    Matrix quadrupoles; ///< A row a,b,m,n for each datum. Electrodes count from 1, and 0 is at infinity.
    Matrix electrodes;  ///< In columns, with two coordinates or three. Empty if the file only numbers them.
    Matrix topography;  ///< Further points of the surface.

    Vector values; ///< Resistances, or apparent resistivities.
    bool apparent = false;
    Vector factors; ///< The geometric factors of apparent resistivities; by default, those of a half-space.
    Vector relativeErrors;
    Vector currents;
    Vector valid; ///< 0 for a row that is to be left out.

    [[nodiscard]] InputError error(Index row, std::string_view column, const std::string& message) const;

    /// Turns apparent resistivities into resistances, for electrodes at `positions`.
    void makeResistances(const Matrix& positions);
};

/// What the readers of all survey formats share: electrodes from another file, errors, and repeated quadrupoles.
class SurveyReader : public Reader {
public:
    explicit SurveyReader(const Options& options);

    [[nodiscard]] Dataset read(const std::filesystem::path& file) const final;

    template <class Format>
    static void declare(Registrar& registrar, const char* name, const char* summary, int priority = 6) {
        registrar.add<Reader, Format>(name, summary, options()).priority = priority;
    }

private:
    [[nodiscard]] static std::vector<Option> options();
    [[nodiscard]] virtual Survey parse(const std::filesystem::path& file) const = 0;

    void place(Survey& survey) const;
    [[nodiscard]] Vector errorsOf(const Survey& survey) const;

    Options options_;
};

void declareOhm(Registrar& registrar);
void declareTables(Registrar& registrar);
void declareSting(Registrar& registrar);
void declareProtocol(Registrar& registrar);
void declareRes2dinv(Registrar& registrar);
void declareExporters(Registrar& registrar);

} // namespace lenz::survey
