#include <lenz/guard.hpp>

#include "library.hpp"

#include <lenz/large_matrix.hpp>
#include <lenz/memory.hpp>

#include <boost/core/demangle.hpp>
#include <cxxabi.h>
#include <fmt/core.h>

#include <map>

namespace lenz {
namespace {

/// The names of the components that are alive, by their addresses.
class Roster {
public:
    void add(const std::shared_ptr<void>& component, std::string name) {
        const std::scoped_lock lock(mutex_);
        std::erase_if(members_, [](const auto& member) { return member.second.life.expired(); });
        members_[component.get()] = {component, std::move(name)};
    }

    std::optional<std::string> find(const void* component) {
        const std::scoped_lock lock(mutex_);
        const auto found = members_.find(component);
        if (found == members_.end()) return std::nullopt;
        return found->second.name;
    }

private:
    struct Member {
        std::weak_ptr<void> life; ///< It also keeps the address from being used again.
        std::string name;
    };

    std::mutex mutex_;
    std::map<const void*, Member> members_;
};

Roster& roster() {
    static Roster instance;
    return instance;
}

template <class Kind> bool inFlightIs() {
    try {
        throw;
    } catch (const Kind&) {
        return true;
    } catch (...) {
        return false;
    }
}

[[noreturn]] void rethrowUnder(const std::string& name) {
    if (inFlightIs<InputError>() || inFlightIs<Unsupported>() || inFlightIs<Infeasible>() ||
        inFlightIs<PluginFault>() || inFlightIs<std::bad_alloc>()) {
        throw;
    }
    throw PluginFault(fmt::format("{} failed: {}", name, currentFailure()));
}

class WatchedJacobian final : public Jacobian {
public:
    WatchedJacobian(const Guard& guard, std::shared_ptr<const Jacobian> inner)
        : guard_(guard), inner_(std::move(inner)) {}

    Index rows() const override { return inner_->rows(); }
    Index columns() const override { return inner_->columns(); }

    Vector apply(ConstVectorView change) const override {
        return inspected("J·v", guard_([&] { return inner_->apply(change); }), rows(), change);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        return inspected("Jᵀ·w", guard_([&] { return inner_->applyTransposed(weights); }), columns(), weights);
    }

    Factors factors() const override {
        requireRoomForJacobian(rows(), columns());
        Factors parts = guard_([&] { return inner_->factors(); });
        guard_.expect("rows of the Jacobian's mixing", parts.mixing.rows(), rows());
        guard_.expect("rows of the Jacobian's core", parts.core.rows(), parts.mixing.cols());
        guard_.expect("columns of the Jacobian's core", parts.core.cols(), columns());
        if (!isFinite(parts.core)) throw guard_.fault("gave a Jacobian that is not finite.");
        return parts;
    }

private:
    Vector inspected(const std::string& what, Vector answer, Index size, ConstVectorView input) const {
        guard_.expect("values of " + what, answer.size(), size);
        if (answer.hasNaN() && std::isfinite(input.squaredNorm())) throw guard_.fault("gave NaN in " + what + ".");
        return answer;
    }

    Guard guard_;
    std::shared_ptr<const Jacobian> inner_;
};

} // namespace

std::string currentFailure() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "out of memory.";
    } catch (const std::exception& error) {
        return error.what();
    } catch (const std::string& text) {
        return text;
    } catch (const char* text) {
        return text;
    } catch (...) {
        const std::type_info* type = abi::__cxa_current_exception_type();
        return fmt::format("an exception of the type {}.", type != nullptr ? boost::core::demangle(type->name()) : "?");
    }
}

std::shared_ptr<void> makeComponent(const ComponentType& type, const std::filesystem::path& library,
                                    const Options& options, const void* context) {
    std::string name = fmt::format("the {} \"{}\"", type.kind, type.name);
    if (!library.empty()) name += fmt::format(" ({})", library.string());
    try {
        std::shared_ptr<void> component = type.create(options, context);
        roster().add(component, name);
        return component;
    } catch (...) {
        rethrowUnder(name);
    }
}

std::string Guard::name() const { return roster().find(component_).value_or(fmt::format("the {}", kind_)); }

void Guard::rethrow() const { rethrowUnder(name()); }

void Guard::expect(std::string_view things, Index found, Index wanted) const {
    if (found != wanted) throw fault(fmt::format("gave {} {} instead of {}.", found, things, wanted));
}

std::shared_ptr<const Jacobian> Guard::watch(std::shared_ptr<const Jacobian> jacobian, Index rows,
                                             Index columns) const {
    if (!jacobian) throw fault("gave no Jacobian.");
    expect("rows of the Jacobian", jacobian->rows(), rows);
    expect("columns of the Jacobian", jacobian->columns(), columns);
    return std::make_shared<WatchedJacobian>(*this, std::move(jacobian));
}

} // namespace lenz
