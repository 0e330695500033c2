#pragma once

#include <lenz/algebra.hpp>
#include <lenz/options.hpp>

#include <map>
#include <optional>

namespace lenz {

/// What each datum is: a row of labels under named columns.
struct Channels {
    std::vector<std::string> columns;
    Matrix labels; ///< One row for each channel.
    bool complex = false;
    std::string quantity; ///< The name and unit of the values, for plots.
    std::string unit;
    std::vector<std::string> columnUnits; ///< For plots. May be empty; a column that counts things has none.
    /// What the labels refer to, by name: patterns, sensor positions.
    std::map<std::string, Matrix> tables;

    [[nodiscard]] Index size() const { return labels.rows(); }
    [[nodiscard]] std::optional<Index> column(std::string_view name) const;
};

/// A row of a file that is not used.
struct Omission {
    std::string place;  ///< "survey.csv, line 212"
    std::string reason; ///< The same words for the same cause, so that rows can be counted: "no current flowed".
};

/// The contents of a data file. Labels need not be unique: instruments repeat measurements.
struct Dataset {
    std::string source; ///< The file's name, for messages.
    Channels channels;
    /// Channels by frames, NaN where missing. A file that only lists channels has no frames.
    ComplexMatrix values;
    /// The standard deviations of the real and of the imaginary parts, shaped like `values`. Empty if unknown.
    ComplexMatrix errors;
    std::vector<int> lines; ///< The line of each channel in a text file; otherwise empty.
    Vector times;           ///< Of each frame, in seconds from the first. Empty if unknown.
    /// If the values are only a part of what was measured: the transform that gives that part, such as "amplitude".
    std::string part;
    std::vector<Omission> omissions;

    /// "survey.csv, line 212", or "tank.mat, value 3".
    [[nodiscard]] std::string place(Index channel) const;
    /// An error to throw: "survey.csv, line 212, column m: `message`". `column` may be empty.
    [[nodiscard]] InputError error(Index channel, std::string_view column, const std::string& message) const;
};

/// These channels of a dataset, in this order. One may be taken several times.
[[nodiscard]] Dataset selectRows(Dataset dataset, const std::vector<Index>& rows);

/// What is inconsistent in a dataset, as in "3 values for 10 channels"; empty if nothing is.
[[nodiscard]] std::string flawIn(const Dataset& dataset);

/// Reads one format of data file. A "file" may be a folder, which most readers do not recognize.
class Reader {
public:
    static constexpr std::string_view kind = "reader";
    using Context = NoContext;

    virtual ~Reader() = default;

    /// Whether the file's content looks like this format. Cheap, and true also for a damaged file.
    [[nodiscard]] virtual bool recognizes(const std::filesystem::path& file) const = 0;
    [[nodiscard]] virtual Dataset read(const std::filesystem::path& file) const = 0;
};

class Registry;

/// The reader that `format` names or, if that is absent, the one of highest priority that recognizes the file. If
/// several of that priority do, the file is ambiguous, and the error lists them.
[[nodiscard]] std::shared_ptr<const Reader> readerFor(const Registry& registry, const Options& file,
                                                      const Options& format);

/// Throws PluginFault if the reader gives a dataset with a flaw.
[[nodiscard]] Dataset readDataset(const Reader& reader, const std::filesystem::path& file);
/// With the reader that `readerFor` chooses.
[[nodiscard]] Dataset readDataset(const Registry& registry, const Options& file, const Options& format = {});

} // namespace lenz
