#include "file.hpp"

#include <lenz/limits.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <optional>

namespace lenz::matlab {
namespace {

/// Some faults show only in matio's log.
std::string& lastFault() {
    thread_local std::string fault;
    return fault;
}

void recordFault(int level, char* message) { // NOLINT(readability-non-const-parameter): matio fixes the signature.
    if (level <= MATIO_LOG_LEVEL_CRITICAL) lastFault() = message;
}

/// matio fills a version 5 file that was cut short with zeros. After its header, such a file is a chain of elements,
/// each of which begins with its type and its length.
bool isCutShort(const std::filesystem::path& path) {
    constexpr std::streamoff headerSize = 128;
    std::ifstream stream(path, std::ios::binary);
    stream.seekg(headerSize - 2);
    const bool bigEndian = stream.get() == 'M';
    const auto size = static_cast<std::streamoff>(file_size(path));
    std::streamoff next = headerSize;
    while (next + 8 <= size) {
        stream.seekg(next + 4);
        std::streamoff length = 0;
        for (int i = 0; i < 4; ++i)
            length |= static_cast<std::streamoff>(stream.get() & 0xFF) << (8 * (bigEndian ? 3 - i : i));
        next += 8 + length;
    }
    return next > size;
}

mat_t* openQuietly(const std::filesystem::path& path) {
    keepLogQuiet();
    return Mat_Open(path.c_str(), MAT_ACC_RDONLY);
}

template <class Number> Vector convert(const void* data, Index count) {
    return DenseVector<Number>::Map(static_cast<const Number*>(data), count).template cast<double>();
}

std::optional<Vector> numbersOf(matio_classes type, const void* data, Index count) {
    switch (type) {
    case MAT_C_DOUBLE: return convert<double>(data, count);
    case MAT_C_SINGLE: return convert<float>(data, count);
    case MAT_C_INT8: return convert<std::int8_t>(data, count);
    case MAT_C_UINT8: return convert<std::uint8_t>(data, count);
    case MAT_C_INT16: return convert<std::int16_t>(data, count);
    case MAT_C_UINT16: return convert<std::uint16_t>(data, count);
    case MAT_C_INT32: return convert<std::int32_t>(data, count);
    case MAT_C_UINT32: return convert<std::uint32_t>(data, count);
    case MAT_C_INT64: return convert<std::int64_t>(data, count);
    case MAT_C_UINT64: return convert<std::uint64_t>(data, count);
    default: return std::nullopt;
    }
}

} // namespace

void keepLogQuiet() {
    Mat_LogInitFunc("lenz", recordFault);
    lastFault().clear();
}

File::File(const std::filesystem::path& path) : source_(path.string()), file_(openQuietly(path), Mat_Close) {
    if (!file_) throw InputError(source_ + ": this is no MAT file, or it is damaged.");
    if (Mat_GetVersion(file_.get()) == MAT_FT_MAT5 && isCutShort(path)) {
        throw InputError(source_ + ": the file is damaged: it ends inside a variable.");
    }
    while (const Variable variable{Mat_VarReadNextInfo(file_.get()), Mat_VarFree}) {
        if (variable->name != nullptr) names_.emplace_back(variable->name);
    }
    if (!lastFault().empty()) throw InputError(fmt::format("{}: the file is damaged: {}.", source_, lastFault()));
}

bool File::has(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

bool File::isStructure(const std::string& name) const { return describe(name)->class_type == MAT_C_STRUCT; }

InputError File::fault(const std::string& name, const std::string& cause) const {
    return InputError(fmt::format("{}, variable {}: {}", source_, name, cause));
}

Variable File::describe(const std::string& name) const {
    Variable variable{Mat_VarReadInfo(file_.get(), name.c_str()), Mat_VarFree};
    if (variable) return variable;
    throw InputError(fmt::format("{}: there is no variable \"{}\". {}", source_, name, suggest(name, names_)));
}

Index File::load(matvar_t& variable, const std::string& name) const {
    constexpr double mostCompression = 1100; // That of zlib.
    double elements = variable.rank >= 2 ? 1 : 0;
    for (int i = 0; i < variable.rank; ++i) elements *= static_cast<double>(variable.dims[i]);
    if (elements == 0) throw fault(name, "it is empty.");
    limits::check(source_, elements, limits::values);
    lastFault().clear();
    if (elements > mostCompression * static_cast<double>(std::filesystem::file_size(source_)) ||
        (variable.data == nullptr && Mat_VarReadDataAll(file_.get(), &variable) != 0) || variable.data == nullptr ||
        !lastFault().empty())
        throw fault(name, "the file is damaged or cut short.");
    return static_cast<Index>(elements);
}

ComplexMatrix File::matrix(const std::string& name) const {
    const std::size_t dot = name.find('.');
    const Variable whole = describe(name.substr(0, dot));
    matvar_t* variable = whole.get();
    if (dot != std::string::npos) {
        variable = Mat_VarGetStructFieldByName(variable, name.substr(dot + 1).c_str(), 0);
        if (variable == nullptr) throw fault(name, "there is no such field.");
    }
    if (!numbersOf(variable->class_type, nullptr, 0)) throw fault(name, "it must be a full numeric array.");
    const Index count = load(*variable, name);
    const auto part = [&](const void* data) { return numbersOf(variable->class_type, data, count).value_or(Vector()); };
    const auto* parts = static_cast<const mat_complex_split_t*>(variable->data);
    ComplexVector values = part(variable->isComplex != 0 ? parts->Re : variable->data);
    if (variable->isComplex != 0) values.imag() = part(parts->Im);
    const auto columns = static_cast<Index>(variable->dims[variable->rank - 1]);
    return values.reshaped(count / columns, columns);
}

std::string File::text(const std::string& name) const {
    const Variable variable = describe(name);
    if (variable->class_type != MAT_C_CHAR || variable->isComplex != 0) throw fault(name, "it must be a text.");
    load(*variable, name);
    std::string text(static_cast<const char*>(variable->data), variable->nbytes);
    std::erase(text, '\0'); // Of UTF-16.
    return text;
}

} // namespace lenz::matlab
