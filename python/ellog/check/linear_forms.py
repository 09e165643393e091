"""A bound for Y on the solutions of F(X, Y) = ±1 with X/Y close to one real root θ (after Hanrot, 2000).

F is primitive, so μ = X − θY lies in the ideal (1, θ) and has its norm. Hence it generates it, and γμᵐ is a unit. The
stated units εₖ have index at most B = 5R, for their regulator R, so (γμᵐ)^b₀ = ±Π εₖ^bₖ for some 1 ≤ b₀ ≤ B.

Let Y > 0 and |μ| ≤ c/Yⁿ⁻¹. At each other place, μⱼ = Y(θ − θⱼ)(1 + ηⱼ) with |ηⱼ| ≤ η = c/(gYⁿ), where g is the least
distance from θ to another root. So

    wⱼ = b₀(log γⱼ + m·log(θ − θⱼ)) − Σ bₖ log εₖⱼ ≡ −mb₀(log Y + log(1 + ηⱼ))   modulo πi.

If 4mBη ≤ δ ≤ 1, then |log(1 + ηⱼ)| ≤ 2η ≤ ½. So the differences of the Re wⱼ, and the Im wⱼ modulo π, are at most δ,
and |Re wⱼ| ≤ mB(L + 1) where log Y ≤ L. Divided by their bounds, these and b₀ make a lattice vector in the cube
[−1, 1]ⁿ.
"""

from collections.abc import Sequence

from flint import acb, arb, arb_mat, fmpq_poly

from .balls import TooWide, floor_of_upper, maximum
from .ellipsoid import sum_of_squares
from .lattice_reduction import reducing_change
from .number_field import NumberField, Product, embedded, logarithm, product_logarithm, regulator_upper


def lattice_rows(logarithms: Sequence[Sequence[acb]], complex_places: int) -> list[list[arb]]:
    """A row for b₀, each bₖ and each multiple of π. The columns are b₀, the first Re wⱼ, and the tiny forms."""
    rows = []
    for index, values in enumerate(logarithms):
        differences = [value.real - values[0].real for value in values[1:]]
        angles = [value.imag for value in values[len(values) - complex_places :]]
        rows.append([arb(int(index == 0)), values[0].real, *differences, *angles])
    size = len(rows[0])
    return rows + [[arb.pi() * int(i == j) for j in range(size)] for i in range(size - complex_places, size)]


def log_y_upper(
    field: NumberField, root: fmpq_poly, generator: Product, exponent: int, index: int, closeness: arb, initial: arb
) -> arb:
    """For the root at the real place of this index, with c = `closeness` and L = `initial`."""
    places, degree = field.places(), field.degree
    others = places[:index] + places[index + 1 :]
    differences = [embedded(root, places[index]) - embedded(root, place) for place in others]
    distance = -maximum(-abs(difference) for difference in differences)
    index_bound = 5 * regulator_upper(field, places)

    first = [
        product_logarithm(generator, p) + exponent * logarithm(d) for p, d in zip(others, differences, strict=True)
    ]
    logarithms = [first] + [[product_logarithm(unit, place) for place in others] for unit in field.units]
    rows = lattice_rows(logarithms, len(places) - field.real_places)
    length = exponent * index_bound * (initial + 1)
    length_bits = floor_of_upper(length.log_base(2))

    for attempt in (1, 2, 3, 4, 8, 16):
        delta = arb(2) ** -(attempt * length_bits // (degree - 2) + 16)
        scales = [index_bound, length] + [delta] * (degree - 2)
        scaled = arb_mat([[entry / scale for entry, scale in zip(row, scales, strict=True)] for row in rows])
        reduced = arb_mat(reducing_change(scaled, (attempt + 2) * length_bits + 64)) * scaled
        squares = sum_of_squares(reduced * reduced.transpose())
        if squares is None:
            raise TooWide
        # The cube lies in the ball of radius √n. A vector whose last nonzero coefficient is the i-th is at least as
        # long as the i-th Gram–Schmidt vector.
        shortest, *later = squares[0]
        bound = (4 * exponent * index_bound * closeness / (distance * delta)).log() / degree
        if all(square > degree for square in later):
            if shortest > degree or reduced[0, 0].is_zero():
                return bound
            # All multiples of the first vector give the same log Y, to within ½.
            exception = 1 - reduced[0, 1] * length / (exponent * reduced[0, 0] * index_bound)
            if exception < bound.max(1000):
                return bound.max(exception)
    raise TooWide
