#include "measurements.hpp"

#include "../../model/channel_index.hpp"
#include "repeats.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/log.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace lenz {
namespace {

/// Units and tables. An angle is a part of the model's values, which "use" must name.
void checkTerms(const Channels& wanted, const Dataset& data) {
    const std::string& unit = data.channels.unit;
    if (!unit.empty() && !wanted.unit.empty() && unit != wanted.unit && unit != "°") {
        throw InputError(fmt::format("{}: its values are in {}, but the model's {} is in {}. Convert them or, if only "
                                     "their ratio to a reference is fitted, state no unit.",
                                     data.source, unit, wanted.quantity, wanted.unit));
    }
    for (const auto& [name, table] : data.channels.tables) {
        const auto own = wanted.tables.find(name);
        if (own == wanted.tables.end()) continue;
        if (own->second.rows() != table.rows() || own->second.cols() != table.cols() ||
            !own->second.isApprox(table, 1e-3)) {
            throw InputError(fmt::format("{}: its {} differ from the model's.", data.source, name));
        }
    }
}

/// Rows of one channel count as repeats, which is wrong if another column tells them apart.
void warnOfMergedRows(const Channels& wanted, const Dataset& data) {
    for (Index j = 0; j < data.channels.labels.cols(); ++j) {
        const auto labels = data.channels.labels.col(j);
        if (wanted.column(data.channels.columns[j]) || labels.minCoeff() == labels.maxCoeff()) continue;
        logWarning(fmt::format(
            "{}: the model has no use for the column \"{}\", so rows that differ only in it count as repeats.",
            data.source, data.channels.columns[j]));
    }
}

/// The rows of the reference that measured each channel.
Repeats rowsByChannel(const Channels& wanted, const ChannelIndex& index, const Dataset& reference) {
    checkTerms(wanted, reference);
    const Matrix labels = index.labelsOf(reference);
    Repeats rows;
    for (Index i = 0; i < labels.rows(); ++i) {
        if (const auto channel = index.find(labels.row(i))) rows.add(*channel, i);
    }
    return rows;
}

Dataset relabelled(const Dataset& data, const std::vector<Index>& rows, const Channels& wanted,
                   const std::vector<Index>& channels) {
    Dataset result = selectRows(data, rows);
    result.channels = wanted;
    result.channels.labels = wanted.labels(channels, Eigen::all);
    result.channels.complex = data.channels.complex && (wanted.complex || !result.values.imag().isZero(0));
    return result;
}

} // namespace

ComplexVector deviations(const ComplexVector& values, const Options& level) {
    const double relative = level.isObject() ? level["relative"].number() : level.number();
    const double rms = values.norm() / std::sqrt(static_cast<double>(values.size()));
    const double floor = std::hypot(level["absolute"].numberOr(0), level["of_rms"].numberOr(0) * rms);
    return Complex(1, 1) * (relative * relative * values.array().abs2() + floor * floor).sqrt();
}

Measurements match(const ForwardModel& model, const Frames& frames) {
    const Dataset& data = frames.data;
    const std::vector<Dataset>& references = frames.references;
    const Channels& wanted = model.channels();
    const ChannelIndex index(wanted);
    const auto* selective = dynamic_cast<const Selective*>(&model);
    checkTerms(wanted, data);
    const Matrix labels = index.labelsOf(data);
    std::vector<Repeats> referenceRows;
    std::string others;
    for (const Dataset& reference : references) {
        referenceRows.push_back(rowsByChannel(wanted, index, reference));
        others += " and in " + reference.source;
    }

    std::vector<Index> channels;
    std::vector<Index> rows;
    Eigen::MatrixX<Index> partners(references.size(), labels.rows());
    std::vector<Omission> omissions = data.omissions;
    std::set<std::string> explained;
    for (const Omission& omission : omissions) explained.insert(omission.place);
    const auto omit = [&](Index row, const char* reason) {
        if (!explained.contains(data.place(row))) omissions.push_back({data.place(row), reason});
    };
    for (Index i = 0; i < labels.rows(); ++i) {
        const Vector own = labels.row(i);
        const std::optional<Index> channel = index.find(own);
        if (!channel && selective != nullptr && selective->leavesOut(own)) {
            omit(i, "the model's options leave it out");
            continue;
        }
        if (!channel) {
            throw data.error(i, "",
                             fmt::format("the model has no channel with {} = {}.", fmt::join(wanted.columns, ","),
                                         fmt::join(own.begin(), own.end(), ",")));
        }
        for (Index r = 0; r < partners.rows(); ++r) {
            const std::optional<Index> row = referenceRows[r].take(*channel);
            partners(r, i) = row && references[r].values.row(*row).allFinite() ? *row : -1;
        }
        if (!data.values.row(i).allFinite() || (partners.col(i).array() < 0).any()) {
            omit(i, data.values.row(i).allFinite() ? "the reference has no value for it" : "its value is missing");
            continue;
        }
        channels.push_back(*channel);
        rows.push_back(i);
    }
    if (rows.empty()) {
        throw InputError(fmt::format("{}: no channel that the model uses has a value{}.", data.source,
                                     others.empty() ? "" : " both here" + others));
    }
    if (std::set(channels.begin(), channels.end()).size() < channels.size()) warnOfMergedRows(wanted, data);
    Measurements result{channels, relabelled(data, rows, wanted, channels)};
    result.data.omissions = std::move(omissions);
    for (Index r = 0; r < partners.rows(); ++r) {
        const auto own = partners(r, rows);
        result.references.push_back(relabelled(references[r], {own.begin(), own.end()}, wanted, channels));
    }
    return result;
}

std::vector<Index> rowsFor(const ForwardModel& model, const std::vector<Index>& channels, const Dataset& frames) {
    const Channels& wanted = model.channels();
    Repeats repeats = rowsByChannel(wanted, ChannelIndex(wanted), frames);
    std::vector<Index> rows;
    for (const Index channel : channels) {
        const std::optional<Index> row = repeats.take(channel);
        if (!row) {
            const Vector labels = wanted.labels.row(channel);
            throw InputError(fmt::format("it lacks the channel {}.", fmt::join(labels.begin(), labels.end(), ",")));
        }
        rows.push_back(*row);
    }
    return rows;
}

Measurements matchReference(const ForwardModel& model, const Dataset& reference) {
    const Channels& wanted = model.channels();
    std::vector<Index> channels;
    std::vector<Index> rows;
    const Repeats all = rowsByChannel(wanted, ChannelIndex(wanted), reference);
    for (const auto& [channel, repeats] : all.rows()) {
        for (const Index row : repeats) {
            if (!reference.values.row(row).allFinite()) continue;
            channels.push_back(channel);
            rows.push_back(row);
        }
    }
    return {channels, relabelled(reference, rows, wanted, channels)};
}

} // namespace lenz
