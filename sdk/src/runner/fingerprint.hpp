#pragma once

#include <lenz/algebra.hpp>

#include <cstring>
#include <string_view>

namespace lenz {

/// A quick hash that tells whether something has changed. It is stored in results, so it must stay as it is.
[[nodiscard]] inline std::uint64_t fingerprint(std::string_view bytes, std::uint64_t earlier = 0) {
    std::uint64_t hash = earlier ^ bytes.size();
    for (std::size_t at = 0; at < bytes.size(); at += sizeof hash) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes.data() + at, std::min(sizeof word, bytes.size() - at));
        hash = (hash ^ word) * 0x9E3779B97F4A7C15;
        hash ^= hash >> 29U;
    }
    return hash;
}

template <class Values> [[nodiscard]] std::string_view bytesOf(const Eigen::PlainObjectBase<Values>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(typename Values::Scalar)};
}

} // namespace lenz
