#pragma once

#include <string>
#include <vector>

namespace lenz {

/// While it lives, this thread shows nothing, and its warnings are kept apart from those of others.
class PrivateLog {
public:
    PrivateLog();
    ~PrivateLog();
    PrivateLog(const PrivateLog&) = delete;
    PrivateLog& operator=(const PrivateLog&) = delete;

private:
    std::vector<std::string> warnings_;
};

} // namespace lenz
