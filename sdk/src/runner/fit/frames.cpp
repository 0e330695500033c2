#include "frames.hpp"

#include <fmt/format.h>

#include <numeric>

namespace lenz {
namespace {

std::vector<Index> chosenFrames(const Dataset& dataset, const Options& choice) {
    const Index count = dataset.values.cols();
    const auto column = [&](const Options& number) -> Index {
        if (number.integer() <= count) return number.integer() - 1;
        throw number.error(fmt::format("is {}, but {} has only {} frames.", number.integer(), dataset.source, count));
    };
    if (!choice.given() && count > 1) {
        throw choice.error(
            fmt::format("must choose one of the {} frames of {}, or \"all\" for their mean.", count, dataset.source));
    }
    std::vector<Index> frames;
    if (choice.given() && !choice.isText() && !choice.isObject()) {
        for (const Options& number : choice.items()) frames.push_back(column(number));
        return frames;
    }
    const Index first = choice["from"].given() ? column(choice["from"]) : 0;
    const Index last = choice["to"].given() ? column(choice["to"]) : count - 1;
    if (last < first) throw choice.error("\"to\" must not be less than \"from\".");
    frames.resize(last - first + 1);
    std::iota(frames.begin(), frames.end(), first);
    return frames;
}

} // namespace

Option frameOption(const std::string& name, const std::string& help) {
    const auto number = [](const char* member, const char* meaning) {
        return option::integer(member, meaning).atLeast(1);
    };
    const Option range = option::object(
        name, "",
        {number("from", "By default, the first.").optional(), number("to", "By default, the last.").optional()});
    return option::either(name, help + " From 1. Several, or \"all\", give their mean.",
                          {number("", ""), number("", "").list(), range, option::choice(name, "", {"all"})})
        .optional();
}

Dataset selectFrame(const Dataset& dataset, const Options& choice) {
    if (dataset.values.cols() == 0) {
        const std::vector<std::string>& columns = dataset.channels.columns;
        throw InputError(fmt::format("{}: it has no values, such as a column \"value\"{}{}.", dataset.source,
                                     columns.empty() ? "" : ". Its columns are ", fmt::join(columns, ", ")));
    }
    const std::vector<Index> frames = chosenFrames(dataset, choice);
    const bool hasErrors = dataset.errors.size() > 0;
    Dataset result{.source = dataset.source,
                   .channels = dataset.channels,
                   .values = ComplexVector::Zero(dataset.values.rows()),
                   .errors = hasErrors ? ComplexMatrix::Zero(dataset.values.rows(), 1) : ComplexMatrix(),
                   .lines = dataset.lines,
                   .part = dataset.part,
                   .omissions = dataset.omissions};
    Vector counts = Vector::Zero(dataset.values.rows());
    for (const Index frame : frames) {
        for (Index row = 0; row < counts.size(); ++row) {
            if (!dataset.values.block<1, 1>(row, frame).allFinite()) continue;
            ++counts[row];
            result.values(row) += dataset.values(row, frame);
            if (!hasErrors) continue;
            const Complex sum = result.errors(row);
            const Complex error = dataset.errors(row, frame);
            // The first keeps its sign, so that a negative error is still refused.
            result.errors(row) =
                counts[row] == 1 ? error
                                 : Complex(std::hypot(sum.real(), error.real()), std::hypot(sum.imag(), error.imag()));
        }
    }
    if (counts.isZero(0)) throw InputError(dataset.source + ": all values are missing.");
    for (Index row = 0; row < counts.size(); ++row) {
        result.values(row) /= counts[row];
        if (hasErrors) result.errors(row) /= counts[row];
    }
    return result;
}

} // namespace lenz
