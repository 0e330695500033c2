#pragma once

#include "wall.hpp"

namespace lenz::eddy_flaw {

/// Equal intervals along one axis, each with the orthonormal Legendre polynomials Pᵢ up to the third degree.
struct Partition {
    static constexpr Index order = 4;

    double start;
    double step;
    Index count;

    [[nodiscard]] Index size() const { return order * count; }
    [[nodiscard]] Interval interval(Index i) const { return {start + i * step, start + (i + 1) * step}; }
    /// The interval that holds x, or the nearest.
    [[nodiscard]] Index indexOf(double x) const;

    /// The polynomials of an interval at x.
    [[nodiscard]] Eigen::Vector4d polynomials(Index i, double x) const;
    /// ∫ Pᵢ Pⱼ dx over what an interval shares with `part`.
    [[nodiscard]] Eigen::Matrix4d products(Index i, Interval part) const;
    /// ∫ P exp(iαx) dx for all polynomials of all intervals.
    [[nodiscard]] ComplexVector spectrum(double wavenumber) const;
};

/// The basis of the field in the wall: Pᵢ(r) Pⱼ(z) / √r on each element, orthonormal under r dr dz.
///
/// The elements follow the field and not the mesh, whose cells may cut them anywhere. They are numbered along r first,
/// and so are the functions of an element.
struct Elements {
    static constexpr Index functions = Partition::order * Partition::order;

    Partition radial;
    Partition axial;

    [[nodiscard]] Index count() const { return radial.count * axial.count; }
    [[nodiscard]] Index size() const { return functions * count(); }

    /// The index of the product of two polynomials, each counted over its whole partition.
    [[nodiscard]] Index functionOf(Index radialPolynomial, Index axialPolynomial) const;
};

/// The longest side of an element that resolves the skin depth and the near field of the coils; m.
[[nodiscard]] double elementSize(const Inspection& inspection, double frequency);

/// Elements over the whole thickness of a tube along `span`, with no side longer than `size`.
[[nodiscard]] Elements coverWall(const Tube& tube, Interval span, double size);

/// What a piece of the wall shares with one element.
struct Patch {
    std::optional<Index> cell;
    Index element;
    Eigen::Matrix4d radial; ///< Includes the piece's weight.
    Eigen::Matrix4d axial;

    /// The weighted integral over the patch of each product of two of the element's functions.
    [[nodiscard]] ComplexMatrix mass() const;
};

[[nodiscard]] std::vector<Patch> cutIntoPatches(const Wall& wall, const Elements& elements);

} // namespace lenz::eddy_flaw
