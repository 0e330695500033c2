#include "frame_parser.hpp"

#include <algorithm>

namespace lenz::cli {
namespace {

/// Takes files in the order of their numbers. Those with another ending than the first frame's are not frames.
class FillingFolder final : public FrameSource {
public:
    FillingFolder(const Pipeline& pipeline, fs::path folder, double patience)
        : parser_(pipeline), folder_(std::move(folder)), patience_(patience) {}

    std::optional<Arrival> next() override {
        for (const Clock::time_point since = Clock::now(); !interrupted;) {
            if (waiting_.empty()) look();
            if (waiting_.empty() && waitOn(since, patience_)) continue;
            if (waiting_.empty()) break;
            last_ = waiting_.back();
            waiting_.pop_back();
            if (ending_ && last_.extension() != ending_) continue;
            if (waiting_.empty()) awaitRest();
            Arrival arrival = parser_.read(last_);
            if (arrival.fault.empty() && arrival.frames.values.cols() > 0) ending_ = last_.extension();
            if (ending_) return arrival;
            lastFault_ = arrival.fault;
        }
        if (!ending_ && !lastFault_.empty()) throw InputError(lastFault_);
        return std::nullopt;
    }

private:
    static auto rankOf(const fs::path& file) { return std::pair(file.native().size(), file.native()); }

    void look() {
        for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
            const bool hidden = entry.path().filename().native().starts_with('.');
            if (!hidden && entry.is_regular_file() && rankOf(entry.path()) > rankOf(last_))
                waiting_.push_back(entry.path());
        }
        std::ranges::sort(waiting_, std::greater(), rankOf);
    }

    /// The newest file may still be written.
    void awaitRest() const {
        std::error_code gone;
        for (bool growing = patience_ > 0; growing && !interrupted;) {
            const std::uintmax_t size = file_size(last_, gone);
            std::this_thread::sleep_for(5 * glance);
            growing = size != file_size(last_, gone);
        }
    }

    Parser parser_;
    fs::path folder_;
    double patience_;
    std::vector<fs::path> waiting_; ///< The next is last.
    fs::path last_;
    std::optional<fs::path> ending_;
    std::string lastFault_;
};

} // namespace

std::unique_ptr<FrameSource> framesOfFolder(const Pipeline& pipeline, const fs::path& folder, double patience) {
    return std::make_unique<FillingFolder>(pipeline, folder, patience);
}

} // namespace lenz::cli
