lenz_add_plugin(image_error SOURCES image_error.cpp)
