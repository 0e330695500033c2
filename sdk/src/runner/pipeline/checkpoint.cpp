#include "checkpoint.hpp"

#include "../fingerprint.hpp"
#include "../folder/own_files.hpp"

#include <lenz/log.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz {
namespace {

constexpr const char* checkpointName = ".lenz-checkpoint";
constexpr std::chrono::seconds shortestPause{1};

/// The file is this line, then CBOR.
std::string firstLine(std::string_view cbor) { return fmt::format("lenz checkpoint 1 {:016x}\n", fingerprint(cbor)); }

Json loadCheckpoint(const std::filesystem::path& file) {
    const std::string bytes = readBytes(file);
    const std::string_view cbor = std::string_view(bytes).substr(bytes.find('\n') + 1);
    if (!bytes.starts_with(firstLine(cbor)))
        throw InputError(file.string() + ": this checkpoint is damaged. Run without --resume to start anew.");
    return Json::from_cbor(cbor);
}

} // namespace

Checkpoint::Checkpoint() = default;
Checkpoint::~Checkpoint() = default;

Checkpoint::Checkpoint(std::filesystem::path folder, std::uint64_t experiment, bool resume)
    : folder_(std::move(folder)),
      content_(std::make_unique<Json>(Json{{"experiment", experiment}, {"milestones", Json::object()}})),
      due_(Clock::now() + shortestPause) {
    if (!enabled()) return;
    const bool found = exists(folder_ / checkpointName);
    if (found && !resume)
        logInfo(folder_.string() + " holds an unfinished run, which --resume would continue. Starting anew.");
    if (!found && resume) logInfo(folder_.string() + " holds no unfinished run. Starting anew.");
    if (!found || !resume) return;
    *content_ = loadCheckpoint(folder_ / checkpointName);
    if (content_->at("experiment") == experiment) return;
    throw InputError(folder_.string() +
                     ": the unfinished run there had another mesh, model or data, so --resume cannot continue it.");
}

const Json* Checkpoint::find(std::uint64_t key) const {
    if (!enabled()) return nullptr;
    const Json& milestones = content_->at("milestones");
    const auto found = milestones.find(std::to_string(key));
    return found == milestones.end() ? nullptr : &*found;
}

void Checkpoint::keep(std::uint64_t key, Json milestone) {
    content_->at("milestones")[std::to_string(key)] = std::move(milestone);
    if (due()) save();
}

void Checkpoint::save() {
    if (!enabled()) return;
    const Clock::time_point began = Clock::now();
    std::string cbor;
    Json::to_cbor(*content_, cbor);
    try {
        replaceFile(folder_ / checkpointName, firstLine(cbor) + cbor);
    } catch (const std::system_error& failure) {
        logWarning(fmt::format("--resume may not find the latest iteration: {}.", failure.what()));
    }
    due_ = began + std::max<Clock::duration>(shortestPause, 20 * (Clock::now() - began));
}

void Checkpoint::discard(const std::filesystem::path& folder) {
    std::error_code ignored;
    std::filesystem::remove(folder / checkpointName, ignored);
    std::filesystem::remove(draftOf(folder / checkpointName), ignored);
}

} // namespace lenz
