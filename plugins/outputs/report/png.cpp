#include "png.hpp"

#include <png.h>

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <vector>

namespace lenz::report {

std::string encodePng(cairo_surface_t* surface) {
    cairo_surface_flush(surface);
    const unsigned char* rows = cairo_image_surface_get_data(surface);
    if (rows == nullptr)
        throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(cairo_surface_status(surface)));
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(cairo_image_surface_get_width(surface)),
                    .height = static_cast<png_uint_32>(cairo_image_surface_get_height(surface)),
                    .format = PNG_FORMAT_RGB,
                    .flags = PNG_IMAGE_FLAG_FAST};
    const auto stride = static_cast<std::size_t>(cairo_image_surface_get_stride(surface));
    std::vector<std::uint8_t> colours(std::size_t{3} * image.width * image.height);
    std::uint8_t* next = colours.data();
    for (std::size_t y = 0; y < image.height; ++y) {
        for (std::size_t x = 0; x < image.width; ++x) {
            std::uint32_t pixel = 0;
            std::memcpy(&pixel, rows + y * stride + x * sizeof pixel, sizeof pixel);
            for (const unsigned shift : {16U, 8U, 0U}) *next++ = static_cast<std::uint8_t>(pixel >> shift);
        }
    }
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, colours.data(), 0, nullptr) == 0)
        throw std::runtime_error(std::string("cannot write a picture: ") + static_cast<const char*>(image.message));
    return bytes.substr(0, size);
}

} // namespace lenz::report
