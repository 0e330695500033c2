#include "frame_parser.hpp"

#include <lenz/limits.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/series.hpp>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <deque>

namespace lenz::cli {
namespace {

/// The bytes of a file or a pipe, as they come.
class Tail {
public:
    Tail(const fs::path& source, double patience)
        : descriptor_(source == "-" ? dup(STDIN_FILENO) : open(source.c_str(), O_RDONLY | O_CLOEXEC)),
          patience_(lseek(descriptor_, 0, SEEK_CUR) < 0 ? 0 : patience) {
        if (descriptor_ < 0) throw InputError(source.string() + ": " + std::generic_category().message(errno) + ".");
    }
    ~Tail() { close(descriptor_); }
    Tail(const Tail&) = delete;
    Tail& operator=(const Tail&) = delete;

    /// Waits for more, and adds them. False at the end.
    bool appendTo(std::string& bytes) {
        for (const Clock::time_point since = Clock::now(); !ended_ && !interrupted;) {
            pollfd request{descriptor_, POLLIN, 0};
            if (poll(&request, 1, static_cast<int>(glance.count())) <= 0) continue;
            const ssize_t count = read(descriptor_, block_.data(), block_.size());
            if (count < 0 && errno != EINTR)
                throw std::system_error(errno, std::generic_category(), "cannot read frames");
            if (count > 0) {
                bytes.append(block_.data(), count);
                return true;
            }
            ended_ = count == 0 && !waitOn(since, patience_);
        }
        return false;
    }

private:
    int descriptor_;
    double patience_; ///< None for a pipe, whose end is final.
    bool ended_ = false;
    std::vector<char> block_ = std::vector<char>(1 << 21);
};

/// Cuts a growing file between its frames, and hands each part to its reader as a file of its own.
class GrowingFile final : public FrameSource {
public:
    GrowingFile(const Pipeline& pipeline, const fs::path& source, double patience)
        : parser_(pipeline), name_(source == "-" ? "standard input" : source.string()), tail_(source, patience),
          part_(folder_.path() / (source == "-" ? "frames" : source.filename())),
          finished_(patience == 0 && is_regular_file(source)) {
        constexpr std::size_t longestHeader = 1 << 20;
        while (cutter_ == nullptr && bytes_.size() < longestHeader && tail_.appendTo(bytes_)) findHeader();
        if (cutter_ != nullptr) return;
        while (tail_.appendTo(bytes_)) limits::check(name_, static_cast<double>(bytes_.size()), limits::fileBytes);
        // Other files may lie beside a whole one, and belong to it.
        ready_.push_back(is_regular_file(source) ? parser_.read(source) : parse(bytes_, nullptr));
        bytes_.clear();
    }

    std::optional<Arrival> next() override {
        while (ready_.empty() && cutter_ != nullptr && !interrupted) {
            if (takeFrames()) break;
            limits::check(name_, static_cast<double>(bytes_.size()), limits::fileBytes);
            if (tail_.appendTo(bytes_)) continue;
            // What is left may be a last line without its end. But a writer may as well have died inside a number.
            if (bytes_.find_first_not_of(" \t\r\n") != std::string::npos && !interrupted)
                ready_.push_back(finished_ ? parse(header_ + bytes_, reader_.get())
                                           : Arrival{.fault = name_ + " ends inside it."});
            cutter_ = nullptr;
        }
        if (ready_.empty() || interrupted) return std::nullopt;
        Arrival first = std::move(ready_.front());
        ready_.pop_front();
        return first;
    }

private:
    void findHeader() {
        folder_.write(part_.filename(), bytes_);
        try {
            reader_ = parser_.readerFor(part_);
        } catch (const InputError&) {
            return; // More bytes may tell.
        }
        const auto* cutter = dynamic_cast<const Sequential*>(reader_.get());
        const std::optional<std::size_t> length = cutter != nullptr ? cutter->headerLength(bytes_) : std::nullopt;
        if (!length) return;
        header_ = bytes_.substr(0, *length);
        bytes_.erase(0, *length);
        cutter_ = cutter;
    }

    Arrival parse(const std::string& bytes, const Reader* reader) const {
        folder_.write(part_.filename(), bytes);
        Arrival arrival = parser_.read(part_, reader);
        arrival.frames.source = name_;
        if (const std::size_t at = arrival.fault.find(part_); at != std::string::npos)
            arrival.fault.replace(at, part_.native().size(), name_);
        return arrival;
    }

    /// Reads the whole frames that have come, together or, if one is bad, one by one.
    bool takeFrames() {
        constexpr std::size_t most = 96; // Fewer than a frame's values, so that the two are not confused.
        std::vector<std::size_t> ends{0};
        while (ends.size() <= most) {
            const std::size_t length = cutter_->frameLength(std::string_view(bytes_).substr(ends.back()));
            if (length == 0) break;
            ends.push_back(std::min(bytes_.size(), ends.back() + length));
        }
        if (ends.size() == 1) return false;
        Arrival all = parse(header_ + bytes_.substr(0, ends.back()), reader_.get());
        const bool sound = all.fault.empty() && all.frames.values.cols() + 1 == std::ssize(ends);
        if (sound) ready_.push_back(std::move(all));
        for (std::size_t i = 1; !sound && i < ends.size(); ++i)
            ready_.push_back(parse(header_ + bytes_.substr(ends[i - 1], ends[i] - ends[i - 1]), reader_.get()));
        bytes_.erase(0, ends.back());
        return true;
    }

    Parser parser_;
    std::string name_;
    Tail tail_;
    PrivateFolder folder_;
    fs::path part_;
    bool finished_; ///< Nothing is writing the file any more.
    std::shared_ptr<const Reader> reader_;
    const Sequential* cutter_ = nullptr; ///< Null once nothing is left to cut.
    std::string header_;
    std::string bytes_;
    std::deque<Arrival> ready_;
};

} // namespace

std::unique_ptr<FrameSource> framesOfFile(const Pipeline& pipeline, const fs::path& file, double patience) {
    return std::make_unique<GrowingFile>(pipeline, file, patience);
}

} // namespace lenz::cli
