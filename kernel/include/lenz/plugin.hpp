#pragma once

#include <lenz/algebra.hpp>
#include <lenz/options.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <type_traits>

namespace lenz {

/// One type that a plugin offers.
struct ComponentType {
    std::string kind;
    std::string name;
    std::string summary;
    /// Where a pipeline names no type, those with a positive priority are tried, highest first.
    int priority = 0;
    std::vector<Option> options;
    std::function<std::shared_ptr<void>(const Options&, const void* context)> create;
};

/// Collects a plugin's types. A kind is any interface with a `kind` name and a `Context` type.
class Registrar {
public:
    /// `Component` is constructed from (options, context), (options) or nothing, whichever it accepts.
    template <class Interface, class Component>
    ComponentType& add(std::string name, std::string summary, std::vector<Option> options = {}) {
        if constexpr (requires { Interface::sharedOptions(); }) {
            for (Option& shared : Interface::sharedOptions()) options.push_back(std::move(shared));
        }
        return types_.emplace_back(ComponentType{std::string(Interface::kind), std::move(name), std::move(summary), 0,
                                                 std::move(options), construct<Interface, Component>});
    }

    [[nodiscard]] const std::vector<ComponentType>& types() const { return types_; }

private:
    template <class Interface, class Component>
    static std::shared_ptr<Interface> construct(const Options& options, const void* context) {
        using Context = typename Interface::Context;
        if constexpr (std::is_constructible_v<Component, const Options&, const Context&>) {
            return std::make_shared<Component>(options, *static_cast<const Context*>(context));
        } else if constexpr (std::is_constructible_v<Component, const Options&>) {
            return std::make_shared<Component>(options);
        } else {
            return std::make_shared<Component>();
        }
    }

    std::vector<ComponentType> types_;
};

/// What must agree between the kernel and a plugin before a C++ object may pass between them.
struct Abi {
    std::uint32_t lenz = 1;
#if defined(_LIBCPP_VERSION)
    std::uint32_t standardLibrary = 200;
#elif defined(_GLIBCXX_DEBUG)
    std::uint32_t standardLibrary = 110 + _GLIBCXX_USE_CXX11_ABI;
#else
    std::uint32_t standardLibrary = 100 + _GLIBCXX_USE_CXX11_ABI;
#endif
    std::uint32_t eigen = 100 * EIGEN_WORLD_VERSION + EIGEN_MAJOR_VERSION;
    std::uint32_t heapAlignment = EIGEN_DEFAULT_ALIGN_BYTES;
    std::uint32_t staticAlignment = EIGEN_MAX_STATIC_ALIGN_BYTES;
};

/// The one symbol that a plugin exports. It is constant data, so it can be checked before any call.
struct PluginEntry {
    Abi abi;
    void (*declare)(Registrar&);
};

} // namespace lenz

/// Begins the function that declares a plugin's types: `LENZ_PLUGIN(registrar) { registrar.add<...>(...); }`
// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a parameter.
#define LENZ_PLUGIN(registrar)                                                                                         \
    static void declareLenzPlugin(::lenz::Registrar&);                                                                 \
    extern "C" [[gnu::visibility("default")]] constinit const ::lenz::PluginEntry lenz_plugin{{}, declareLenzPlugin};  \
    static void declareLenzPlugin(::lenz::Registrar& registrar)
// NOLINTEND(bugprone-macro-parentheses)
