lenz_add_plugin(image_error SOURCES errors.cpp grid_images.cpp objects.cpp plugin.cpp)
