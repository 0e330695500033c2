#include "png.hpp"

#include <endian.h>
#include <isa-l.h>

#include <cstdint>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

namespace lenz::report {
namespace {

std::string bigEndian(std::size_t number) {
    const std::uint32_t bytes = htobe32(static_cast<std::uint32_t>(number));
    return {reinterpret_cast<const char*>(&bytes), sizeof bytes};
}

std::string chunk(const char* type, const std::string& data) {
    std::string body = type + data;
    const std::uint32_t check = crc32_gzip_refl(0, reinterpret_cast<unsigned char*>(body.data()), body.size());
    return bigEndian(data.size()) + body + bigEndian(check);
}

/// At level 0. The bytes of the higher ones depend on addresses in memory.
std::string deflated(std::vector<std::uint8_t> bytes) {
    const auto stream = std::make_unique<isal_zstream>();
    isal_deflate_init(stream.get());
    stream->gzip_flag = IGZIP_ZLIB;
    stream->next_in = bytes.data();
    stream->avail_in = bytes.size();
    stream->end_of_stream = 1;
    std::string result;
    for (std::vector<std::uint8_t> piece(1 << 16); stream->internal_state.state != ZSTATE_END;) {
        stream->next_out = piece.data();
        stream->avail_out = piece.size();
        if (isal_deflate(stream.get()) != COMP_OK) throw std::runtime_error("cannot compress a picture.");
        result.append(piece.data(), stream->next_out);
    }
    return result;
}

} // namespace

std::string encodePng(cairo_surface_t* surface) {
    cairo_surface_flush(surface);
    const unsigned char* rows = cairo_image_surface_get_data(surface);
    if (rows == nullptr)
        throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(cairo_surface_status(surface)));
    const std::size_t width = cairo_image_surface_get_width(surface);
    const std::size_t height = cairo_image_surface_get_height(surface);
    const std::size_t stride = cairo_image_surface_get_stride(surface);

    // A row is a 0, for no filter, then red, green and blue. Each pixel's fourth byte is 0, and the next one's first.
    const std::size_t size = height * (1 + 3 * width);
    std::vector<std::uint8_t> lines(size + 1);
    std::uint8_t* next = lines.data();
    for (std::size_t y = 0; y < height; ++y) {
        ++next;
        for (std::size_t x = 0; x < width; ++x, next += 3) {
            std::uint32_t pixel = 0;
            std::memcpy(&pixel, rows + y * stride + x * sizeof pixel, sizeof pixel);
            pixel = htobe32(pixel << 8U);
            std::memcpy(next, &pixel, sizeof pixel);
        }
    }
    lines.pop_back();
    const std::string eightBitColour{8, 2, 0, 0, 0};
    return "\x89PNG\r\n\x1A\n" + chunk("IHDR", bigEndian(width) + bigEndian(height) + eightBitColour) +
           chunk("IDAT", deflated(std::move(lines))) + chunk("IEND", "");
}

} // namespace lenz::report
