#include <lenz/sdk/warnings.hpp>

#include <map>

namespace lenz {

std::vector<std::vector<std::string>> groupAlike(const std::vector<std::string>& warnings) {
    std::vector<std::vector<std::string>> groups;
    std::map<std::string, std::size_t> places;
    for (const std::string& warning : warnings) {
        std::string wording = warning;
        std::erase_if(wording, [](char c) { return std::string_view("0123456789.e+-").find(c) != std::string::npos; });
        const auto [place, isNew] = places.emplace(std::move(wording), groups.size());
        if (isNew) groups.emplace_back();
        groups[place->second].push_back(warning);
    }
    return groups;
}

} // namespace lenz
