#include "milestone.hpp"

#include "../fingerprint.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {
namespace {

Json packed(const Matrix& matrix) {
    const std::string_view bytes = bytesOf(matrix);
    return Json::array({matrix.rows(), matrix.cols(), Json::binary({bytes.begin(), bytes.end()})});
}

Matrix unpacked(const Json& json) {
    Matrix matrix(json.at(0).get<Index>(), json.at(1).get<Index>());
    const auto& bytes = json.at(2).get_binary();
    if (bytes.size() != bytesOf(matrix).size()) throw std::length_error("a stored matrix has the wrong size.");
    std::ranges::copy(bytes, reinterpret_cast<std::uint8_t*>(matrix.data()));
    return matrix;
}

Quantity quantityIn(const Json& json) {
    Quantity quantity{.name = json.at(0), .unit = json.at(2)};
    const Json& value = json.at(1);
    if (value.is_number()) quantity.value = value.get<double>();
    if (value.is_boolean()) quantity.value = value.get<bool>();
    if (value.is_string()) quantity.value = value.get<std::string>();
    if (value.is_array()) quantity.value = value.get<std::vector<double>>();
    return quantity;
}

/// False if a map lies on none of the fields.
bool storeFindings(const Outcome& outcome, const Fields& fields, Json& json) {
    json["labels"] = outcome.labels;
    json["covariance_factor"] = packed(outcome.covarianceFactor);
    for (const char* list : {"details", "objects", "maps"}) json[list] = Json::array();
    for (const Quantity& detail : outcome.details) {
        const Json value = std::visit([](const auto& held) { return Json(held); }, detail.value);
        json["details"].push_back(Json::array({detail.name, value, detail.unit}));
    }
    for (const Object& object : outcome.objects) {
        Json outlines = Json::array();
        for (const Matrix& outline : object.outlines) outlines.push_back(packed(outline));
        json["objects"].push_back(
            Json::array({object.label, object.value, object.size, packed(object.centre), outlines}));
    }
    for (const Map& map : outcome.maps) {
        const auto field = std::ranges::find(fields, map.field);
        if (field == fields.end()) return false;
        json["maps"].push_back(
            Json::array({map.name, map.unit, field - fields.begin(), packed(map.values), map.fades}));
    }
    return true;
}

void restoreFindings(const Json& json, const Fields& fields, Outcome& outcome) {
    json.at("labels").get_to(outcome.labels);
    outcome.covarianceFactor = unpacked(json.at("covariance_factor"));
    for (const Json& detail : json.at("details")) outcome.details.push_back(quantityIn(detail));
    for (const Json& object : json.at("objects")) {
        outcome.objects.push_back({object.at(0), object.at(1), object.at(2), unpacked(object.at(3))});
        for (const Json& outline : object.at(4)) outcome.objects.back().outlines.push_back(unpacked(outline));
    }
    for (const Json& map : json.at("maps"))
        outcome.maps.push_back({map.at(0), map.at(1), fields.at(map.at(2)), unpacked(map.at(3)), map.at(4)});
}

} // namespace

Json stored(const Milestone& milestone, const Fields& fields) {
    const Outcome& outcome = milestone.outcome;
    const Iterate& last = outcome.best;
    Json json{{"work", {milestone.work.solves, milestone.work.jacobians, milestone.work.seconds}},
              {"history", Json::array()},
              {"unknowns", packed(last.unknowns)},
              {"parameters", packed(last.parameters)},
              {"residual", packed(last.residual)},
              {"chi2", last.chi2},
              {"excess", last.excess}};
    for (const MethodResult::Step& step : milestone.history)
        json["history"].push_back({step.iteration, step.chi2, step.seconds});
    if (milestone.endedUnder.empty() || !storeFindings(outcome, fields, json)) return json;
    json.update({{"ended_under", milestone.endedUnder}, {"status", outcome.status}, {"reason", outcome.reason}});
    if (outcome.weight) json["weight"] = *outcome.weight;
    return json;
}

Milestone restored(const Json& json, const Fields& fields) {
    const Json& work = json.at("work");
    Milestone milestone{.work = {work.at(0), work.at(1), work.at(2)}, .endedUnder = json.value("ended_under", "")};
    for (const Json& step : json.at("history")) milestone.history.push_back({step.at(0), step.at(1), step.at(2)});
    Outcome& outcome = milestone.outcome;
    outcome.best = {.unknowns = unpacked(json.at("unknowns")),
                    .parameters = unpacked(json.at("parameters")),
                    .residual = unpacked(json.at("residual")),
                    .chi2 = json.at("chi2"),
                    .excess = json.at("excess")};
    if (milestone.endedUnder.empty()) return milestone;
    outcome.status = json.at("status");
    outcome.reason = json.at("reason");
    if (json.contains("weight")) outcome.weight = json.at("weight").get<double>();
    restoreFindings(json, fields, outcome);
    return milestone;
}

} // namespace lenz
