"""Changes of unknowns that make a binary form small. They only steer, and are unimodular by construction."""

from itertools import permutations, product

from flint import acb, acb_mat, arb, ctx, fmpq_mpoly

from .balls import complex_roots, nearest_integer, total, with_rising_precision
from .forms import Change, changed, coefficients_of, dehomogenised, norm

Vector = tuple[int, int]
Zero = tuple[acb, acb]
# (a, b, c) stands for aX² + 2bXY + cY².
Metric = tuple[int, int, int]
IDENTITY: Change = ((1, 0), (0, 1))
SMALL_CHANGES: list[Change] = [
    ((p, q), (r, s))
    for p, q, r, s in sorted(product(range(-3, 4), repeat=4), key=lambda entries: sum(map(abs, entries)))
    if abs(p * s - q * r) == 1 and (p, q) > (0, 0)
]


def composed(first: Change, second: Change) -> Change:
    """Changing a form by it is changing it by the first, and the result by the second."""
    return [[row[0] * second[0][j] + row[1] * second[1][j] for j in (0, 1)] for row in first]


def inverted(change: Change) -> Change:
    (p, q), (r, s) = change
    sign = p * s - q * r
    return [[sign * s, -sign * q], [-sign * r, sign * p]]


def image(change: Change, vector: Vector) -> Vector:
    (p, q), (r, s) = change
    return p * vector[0] + q * vector[1], r * vector[0] + s * vector[1]


def gauss_reduced(first: Vector, second: Vector, metric: Metric) -> tuple[Vector, Vector, Metric]:
    """A reduced basis, and the positive definite metric on it, from that on the given basis."""
    (x, y), (z, w), (a, b, c) = first, second, metric
    while True:
        times = (2 * b + a) // (2 * a)
        z, w, c, b = z - times * x, w - times * y, c - times * (2 * b - times * a), b - times * a
        if a <= c:
            return (x, y), (z, w), (a, b, c)
        x, y, z, w, a, c = z, w, x, y, c, a


def unit_factors(form: fmpq_mpoly) -> list[tuple[acb, acb]]:
    """The (α, β) of length 1 for which αX + βY divides the form. For a real root they are exactly real."""
    pairs = [(acb(1), -root) for root in complex_roots(dehomogenised(form))]
    pairs += [(acb(0), acb(1))] * (coefficients_of(form)[0] == 0)
    return [(a / (length := length_of(a, b)), b / length) for a, b in pairs]


def length_of(a: acb, b: acb) -> arb:
    return (abs(a) * abs(a) + abs(b) * abs(b)).sqrt()


def reducing_step(form: fmpq_mpoly, bits: int) -> Change:
    """Gauss's reduction of Σ |αX + βY|²."""
    factors = unit_factors(form)
    sums = (total((pair[i] * pair[j].conjugate()).real for pair in factors) for i, j in ((0, 0), (0, 1), (1, 1)))
    a, b, c = (nearest_integer(entry * arb(2) ** (bits // 2)) for entry in sums)
    (p, r), (q, s), _ = gauss_reduced((1, 0), (0, 1), (a + 4, b, c + 4))
    return (p, q), (r, s)


def best_step(form: fmpq_mpoly) -> Change:
    bits = 128 + 8 * norm(form).bit_length()
    steps = [with_rising_precision(bits, lambda: reducing_step(form, bits)), *SMALL_CHANGES[:20]]
    return min(steps, key=lambda step: norm(changed(form, step)))


def reduction_of(form: fmpq_mpoly) -> Change:
    """For a form of degree at least 2 with no repeated factor."""
    change = IDENTITY
    while norm(smaller := changed(form, step := best_step(form))) < norm(form):
        form, change = smaller, composed(change, step)
    return change


def through(first: Zero, second: Zero, third: Zero) -> acb_mat:
    """A matrix that takes (1, 0), (0, 1) and (1, 1) to multiples of these."""
    s, t = third[0] * second[1] - third[1] * second[0], first[0] * third[1] - first[1] * third[0]
    return acb_mat([[s * first[i], t * second[i]] for i in (0, 1)])


def equivalence(form: fmpq_mpoly, other: fmpq_mpoly) -> Change | None:
    """A unimodular change from a primitive form of degree at least 3 to ± another. Three roots fix it."""
    with ctx.workprec(128 + 8 * (norm(form) * norm(other)).bit_length()):
        zeros, others = ([(b, -a) for a, b in unit_factors(each)] for each in (form, other))
        (a, b), (c, d) = through(*others[:3]).tolist()
        for three in permutations(zeros, 3):
            matrix = through(*three) * acb_mat([[d, -b], [-c, a]])
            largest = max(matrix.entries(), key=lambda entry: abs(entry).mid())
            scale = largest / abs(largest) * abs(matrix.det()).sqrt()
            p, q, r, s = (nearest_integer((entry / scale).real) for entry in matrix.entries())
            if abs(p * s - q * r) == 1 and changed(form, [[p, q], [r, s]]) in (other, -other):
                return (p, q), (r, s)
    return None
