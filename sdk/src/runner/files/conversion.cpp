#include <lenz/runner/conversion.hpp>

#include "../fit/frames.hpp"
#include "../folder/own_files.hpp"
#include "reading.hpp"

#include <lenz/exporter.hpp>
#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/format.h>

namespace lenz {
namespace {

namespace fs = std::filesystem;

/// Writes each file as a draft beside its place, and renames them once all are whole.
class LooseFiles final : public Folder {
public:
    LooseFiles(std::vector<fs::path> inputs, bool replace) : inputs_(std::move(inputs)), replace_(replace) {}
    LooseFiles(const LooseFiles&) = delete;
    LooseFiles& operator=(const LooseFiles&) = delete;

    ~LooseFiles() override {
        std::error_code ignored;
        for (const fs::path& file : files_) fs::remove(draftOf(file), ignored);
    }

    void write(const fs::path& name, std::string_view content) override {
        for (const fs::path& input : inputs_) {
            if (exists(name) && equivalent(name, input))
                throw InputError(name.string() + ": this is an input, and is not written over.");
        }
        if (exists(symlink_status(name)) && !(replace_ && is_regular_file(name)))
            throw InputError(name.string() + ": this exists already. With --force, a file is replaced.");
        writeDraft(files_.emplace_back(name), content);
    }

    std::vector<fs::path> commit() const {
        for (const fs::path& file : files_) fs::rename(draftOf(file), file);
        return files_;
    }

private:
    std::vector<fs::path> inputs_;
    bool replace_;
    std::vector<fs::path> files_;
};

std::shared_ptr<const Exporter> exporterFor(const Registry& registry, const fs::path& output, const Options& choice) {
    if (choice.given()) return registry.create<Exporter>(choice);
    const std::vector<std::string> formats = registry.defaults(Exporter::kind);
    for (const std::string& name : formats) {
        auto exporter = registry.createNamed<Exporter>(name);
        if (Guard(*exporter)([&] { return exporter->suits(output); })) return exporter;
    }
    throw InputError(fmt::format("{}: its name does not tell its format. Give one with --to: {}.", output.string(),
                                 fmt::join(formats, ", ")));
}

} // namespace

std::vector<fs::path> convert(const Registry& registry, const fs::path& input, const fs::path& output,
                              const std::vector<std::string>& settings, bool replace) {
    const Option declaration =
        option::object("convert", "",
                       {option::path("file", "").optional(), formatOption(), orderOption(), frameOption("frame", ""),
                        option::component("to", "", Exporter::kind).optional()});
    const Options request =
        registry.parse("{}", declaration, settings).with({"file=" + absolute(input).string()}, declaration, "file");
    const auto exporter = exporterFor(registry, output, request["to"]);

    Dataset data = readAs(registry, request["file"], request);
    if (request["frame"].given()) data = selectFrame(data, request["frame"]);
    std::map<std::string, std::vector<std::string>> places;
    for (const Omission& omission : data.omissions) places[omission.reason].push_back(omission.place);
    for (const auto& [reason, rows] : places)
        logWarning(fmt::format("{}: {}. Rows without a value for this reason: {}.", rows[0], reason, rows.size()));

    LooseFiles files(request.inputs(), replace);
    Guard{*exporter}([&] { exporter->write(data, absolute(output), files); });
    logInfo(fmt::format("{} channels by {} frames", data.values.rows(), data.values.cols()));
    return files.commit();
}

} // namespace lenz
