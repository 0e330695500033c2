#include "archive.hpp"

#include "../fingerprint.hpp"
#include "../folder/own_files.hpp"
#include "answers.hpp"

#include <lenz/log.hpp>
#include <lenz/text.hpp>
#include <lenz/version.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz {

std::uint64_t Archive::contentOf(const std::filesystem::path& input) const {
    const std::scoped_lock lock(mutex_);
    if (contents_.contains(input)) return contents_.at(input);
    // A folder stands for its files, and a file for all of its stem: "a.csv" may have its tables in "a.tables.json".
    const bool whole = is_directory(input);
    const std::string stem = whole ? "" : input.stem().string() + ".";
    std::uint64_t hash = is_regular_file(input) ? fingerprint(readBytes(input)) : 0;
    const std::filesystem::path folder = whole ? input : input.parent_path();
    const auto [listing, isNew] = listings_.try_emplace(folder);
    std::set<std::string>& names = listing->second;
    std::error_code unlisted;
    if (isNew) {
        for (const auto& entry : std::filesystem::directory_iterator(folder, unlisted)) {
            if (entry.is_regular_file()) names.insert(entry.path().filename());
        }
    }
    for (auto name = names.lower_bound(stem); name != names.end() && name->starts_with(stem); ++name) {
        if (whole || name->find('.', stem.size()) != std::string::npos)
            hash += fingerprint(readBytes(folder / *name), fingerprint(*name));
    }
    return contents_[input] = hash;
}

std::filesystem::path Archive::fileOf(const Pipeline& job) const {
    Json options = job.options().json();
    options.erase("title");
    options["output"].erase("writers");
    std::uint64_t key = fingerprint(jsonText(options), fingerprint(version()));
    // The inputs that the options name: those of other jobs, and the pipeline's own text, do not count.
    for (const Json& value : options.flatten()) {
        const std::filesystem::path input = value.is_string() ? value.get<std::string>() : "";
        if (input.is_absolute() && exists(input)) key = fingerprint(fmt::format("{}", contentOf(input)), key);
    }
    return folder_ / fmt::format("{:016x}.json", key);
}

std::string Archive::find(const Pipeline& job) const {
    if (!exists(folder_)) return "";
    const std::filesystem::path file = fileOf(job);
    const std::string answer = exists(file) ? readBytes(file) : "";
    return isFinal(answer) ? answer : "";
}

void Archive::keep(const Pipeline& job, const std::string& answer) const {
    const std::scoped_lock lock(mutex_); // Two jobs may be the same.
    try {
        if (isFinal(answer)) replaceFile(fileOf(job), answer);
    } catch (const std::exception&) {
        logWarning(fmt::format("finished jobs cannot be kept in {}, and so a restart repeats them.", folder_.string()));
    }
}

} // namespace lenz
