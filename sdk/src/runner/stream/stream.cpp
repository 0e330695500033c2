#include <lenz/runner/stream.hpp>

#include "../folder/live_folder.hpp"
#include "../pipeline/writers.hpp"
#include "live_method.hpp"
#include "opening.hpp"

#include <lenz/guard.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {

class Stream::Engine {
public:
    Engine(const Pipeline& pipeline, const std::filesystem::path& folder, Observer observer)
        : observer_(std::move(observer)), folder_(folder),
          experiment_(prepareExperiment(pipeline.registry(), pipeline.options(), pipeline.inMemory_, Effort::Solve)),
          setup_(pipeline.resultsOf(experiment_)) {
        prepareMethods(pipeline);
        setup_.warnings = takeWarnings();
        if (folder.empty()) return;
        for (const auto& writer : writersOf(pipeline.registry(), pipeline.options())) {
            const auto* series = dynamic_cast<const WritesSeries*>(writer.get());
            if (series == nullptr) continue;
            sinks_.emplace_back(writer, Guard(*writer)([&] { return series->begin(setup_, folder_); }));
        }
    }

    const Results& setup() const { return setup_; }

    const Batch& push(const Dataset& frames) {
        const ComplexMatrix values = soundFrames(frames);
        if (batch_.numbers.empty()) return batch_;
        for (std::size_t i = 0; i < methods_.size(); ++i) {
            if (methods_[i]) methods_[i]->image(values, batch_, batch_.methods[i]);
        }
        for (const auto& entry : sinks_) Guard{*entry.first}([&] { entry.second->add(batch_); });
        return batch_;
    }

    void skip(const std::string& cause) {
        ++count_.skipped;
        logWarning(fmt::format("frame {} is skipped: {}", ++count_.all, cause));
    }

    FrameCount finish() {
        for (std::string& warning : takeWarnings()) setup_.warnings.push_back(std::move(warning));
        for (const auto& entry : sinks_) Guard{*entry.first}([&] { entry.second->finish(count_); });
        sinks_.clear();
        return count_;
    }

private:
    void prepareMethods(const Pipeline& pipeline) {
        Checkpoint none;
        std::vector<Method> methods = methodsOf(pipeline.registry(), pipeline.options(), experiment_);
        if (methods.empty()) throw pipeline.options()["methods"].error("must list a method to run.");
        for (const Method& method : methods) std::ignore = method.check();
        for (std::size_t i = 0; i < methods.size(); ++i) {
            std::unique_ptr<Prepared> prepared;
            const MethodResult& result =
                setup_.methods.emplace_back(methods[i].run(setup_.methods, observer_, none, &prepared));
            if (result.status == Status::Failed)
                throw std::runtime_error(fmt::format("the method \"{}\" failed: {}", result.name, result.reason));
            const Options options = pipeline.options()["methods"].items()[i];
            if (options["fit"].given() && options["fit"].text() == "reference") {
                methods_.emplace_back();
                continue;
            }
            std::optional<std::size_t> source;
            for (std::size_t k = 0; k < i; ++k) {
                if (methods_[k] && methods[i].startsFrom(setup_.methods[k].name)) source = k;
            }
            methods_.push_back(
                std::make_unique<LiveMethod>(result.name, std::move(prepared), options, source, observer_));
            const Options weight = options["regularizer"]["weight"];
            const bool open = result.weight && (!weight.given() || weight.isText());
            if (open && methods_.back()->isLinear() && result.history.at(0).chi2 < 2) {
                logWarning(fmt::format("\"{}\" chose its weight on a frame that shows little but noise, and so will "
                                       "show little in any. Give it a weight, or choose data.frame.",
                                       result.name));
            }
        }
        batch_.methods.resize(methods_.size());
    }

    /// The experiment's rows of the frames that have them all. Their numbers go into the batch.
    ComplexMatrix soundFrames(const Dataset& frames) {
        batch_.numbers.clear();
        std::vector<Index> kept;
        std::string fault;
        try {
            const Matrix& labels = frames.channels.labels;
            const bool known = !rows_.empty() && labels.rows() == labels_.rows() && labels.cols() == labels_.cols() &&
                               labels == labels_;
            if (!known) rows_ = rowsFor(*experiment_.model, experiment_.measurements.channels, frames);
            labels_ = labels;
        } catch (const InputError& error) {
            fault = error.what();
        }
        for (Index j = 0; j < frames.values.cols(); ++j) {
            if (fault.empty() && frames.values(rows_, j).allFinite()) {
                kept.push_back(j);
                batch_.numbers.push_back(++count_.all);
            } else {
                skip(fault.empty() ? "a value is missing." : fault);
            }
        }
        return kept.empty() ? ComplexMatrix() : ComplexMatrix(frames.values(rows_, kept));
    }

    Observer observer_;
    LiveFolder folder_;
    Experiment experiment_;
    Results setup_;
    std::vector<std::unique_ptr<LiveMethod>> methods_; ///< Null for a calibration.
    std::vector<std::pair<std::shared_ptr<const Writer>, std::unique_ptr<SeriesSink>>> sinks_;

    Matrix labels_;           ///< Of the last frames.
    std::vector<Index> rows_; ///< Among those, of each of the experiment's.
    Batch batch_;
    FrameCount count_;
};

void Stream::checkDestination(const std::filesystem::path& folder) {
    if (!exists(folder) || (is_directory(folder) && is_empty(folder))) return;
    throw InputError(folder.string() +
                     ": a stream needs a new or an empty folder, so that it harms no earlier result.");
}

Stream::Stream(const Pipeline& pipeline, const Dataset& opening, const std::filesystem::path& folder,
               const Observer& observer) {
    if (!folder.empty()) checkDestination(folder);
    engine_ = std::make_unique<Engine>(onOpening(pipeline, opening), folder, observer);
}

Stream::~Stream() = default;

const Results& Stream::setup() const { return engine_->setup(); }
const Batch& Stream::push(const Dataset& frames) { return engine_->push(frames); }
void Stream::skip(const std::string& cause) { engine_->skip(cause); }
FrameCount Stream::finish() { return engine_->finish(); }

} // namespace lenz
