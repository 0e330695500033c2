#include "document.hpp"

#include <fmt/core.h>

#include <set>

namespace lenz {
namespace {

/// Passes over JSON before it is built, and refuses repeated keys and what is past the limits.
class Inspection final : public Json::json_sax_t {
public:
    explicit Inspection(const std::string& source) : source_(source) {}

    bool null() override { return true; }
    bool boolean(bool /*value*/) override { return true; }
    bool number_integer(Json::number_integer_t /*value*/) override { return true; }
    bool number_unsigned(Json::number_unsigned_t /*value*/) override { return true; }
    bool number_float(double /*value*/, const std::string& /*text*/) override { return true; }
    bool string(std::string& /*value*/) override { return true; }
    bool binary(Json::binary_t& /*value*/) override { return true; }
    bool start_object(std::size_t /*size*/) override { return open(); }
    bool end_object() override { return close(); }
    bool start_array(std::size_t /*size*/) override { return open(); }
    bool end_array() override { return close(); }

    bool key(std::string& name) override {
        limits::check(source_, static_cast<double>(name.size()), limits::keyBytes);
        if (!keys_.back().insert(name).second)
            throw InputError(fmt::format("{}: the key {} is repeated in one object.", source_, Json(name).dump()));
        limits::check(source_, static_cast<double>(keys_.back().size()), limits::keys);
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
        constexpr std::size_t longest = 300; // The message quotes the token.
        const std::string_view message = std::string_view(error.what()).substr(0, longest);
        const std::size_t line = message.find("line ");
        if (line != std::string_view::npos) throw InputError(fmt::format("{}, {}.", source_, message.substr(line)));
        throw InputError(fmt::format("{}: {}.", source_, message.substr(message.find(']') + 2)));
    }

private:
    bool open() {
        keys_.emplace_back();
        limits::check(source_, static_cast<double>(keys_.size()), limits::nesting);
        return true;
    }

    bool close() {
        keys_.pop_back();
        return true;
    }

    const std::string& source_;
    std::vector<std::set<std::string>> keys_; ///< Of each open object or list.
};

} // namespace

Json parseStrictly(const std::string& text, const std::string& source) {
    limits::check(source, static_cast<double>(text.size()), limits::pipelineBytes);
    Inspection inspection(source);
    Json::sax_parse(text, &inspection, Json::input_format_t::json, true, true);
    return Json::parse(text, nullptr, true, true);
}

} // namespace lenz
