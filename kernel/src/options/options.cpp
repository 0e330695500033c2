#include "document.hpp"

namespace lenz {

Options::Options(std::shared_ptr<const Document> document, const Json* value, std::string place)
    : document_(std::move(document)), value_(value), place_(std::move(place)) {}

const Json& Options::json() const {
    if (value_ == nullptr) throw error("is required here.");
    return *value_;
}

Options Options::operator[](const std::string& member) const {
    const bool present = isObject() && value_->contains(member);
    return {document_, present ? &value_->at(member) : nullptr, memberPlace(place_, member)};
}

bool Options::boolean() const { return json().get<bool>(); }
int Options::integer() const { return json().get<int>(); }
double Options::number() const { return json().get<double>(); }
std::string Options::text() const { return json().get<std::string>(); }

std::complex<double> Options::complex() const {
    if (!isObject()) return number();
    return {(*this)["re"].number(), (*this)["im"].number()};
}

std::vector<Options> Options::items() const {
    if (!given()) return {};
    if (!isList()) return {*this};
    std::vector<Options> result;
    for (const Json& item : *value_) result.emplace_back(document_, &item, itemPlace(place_, result.size()));
    return result;
}

std::vector<double> Options::numbers() const {
    std::vector<double> result;
    for (const Options& item : items()) result.push_back(item.number());
    return result;
}

std::vector<std::pair<std::string, Options>> Options::members() const {
    std::vector<std::pair<std::string, Options>> result;
    if (!isObject()) return result;
    for (const auto& member : value_->items()) result.emplace_back(member.key(), (*this)[member.key()]);
    return result;
}

bool Options::isText() const { return given() && value_->is_string(); }
bool Options::isList() const { return given() && value_->is_array(); }
bool Options::isObject() const { return given() && value_->is_object(); }

Options Options::as(const Option& declaration) const {
    if (!given()) return *this;
    const std::shared_ptr<const Document> checked = validate(*document_, *value_, place_, declaration);
    return {checked, &checked->json, place_};
}

Options Options::with(const std::vector<std::string>& settings, const Option& declaration,
                      const std::string& place) const {
    return settle(*document_, settings, declaration, place.empty() ? commandLine() : document_->origin(place));
}

std::vector<std::filesystem::path> Options::inputs() const { return document_->inputs; }

Json Options::written() const {
    if (!given() || document_->defaulted.contains(place_)) return nullptr;
    if (!value_->is_structured()) return *value_;
    Json result = isList() ? Json::array() : Json::object();
    if (isList()) {
        for (const Options& item : items()) result.push_back(item.written());
    }
    for (const auto& [name, member] : members()) {
        if (Json part = member.written(); !part.is_null()) result[name] = std::move(part);
    }
    return result;
}

std::string jsonText(const Json& value, int indent) {
    return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

InputError Options::error(const std::string& message) const {
    return document_ ? document_->error(place_, message) : InputError(message);
}

} // namespace lenz
