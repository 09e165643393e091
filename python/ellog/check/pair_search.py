"""Lists the coprime pairs up to a bound at which a form is an S-unit. All its tests are on integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, isqrt, prod

from flint import acb, arb, fmpq_mpoly

from .balls import TooWide, floor_of_upper, maximum, nearest_integer
from .discs import Disc
from .form_reduction import Metric, Vector, gauss_reduced, unit_factors
from .forms import coefficients_of
from .outcome import Undecided

MOST_STEPS = 3 * 10**7
FIRST_SHELL = 3


def bits_above(ball: arb) -> int:
    """The ball is below 2 to this power."""
    return floor_of_upper(ball.log_base(2)) + 1


class Slopes:
    """Lower bounds for |F(v)|/‖v‖ⁿ = M·Π δⱼ, where δⱼ = |αⱼX + βⱼY|/‖v‖ for factors of length 1.

    If the j-th root is the nearest, each other has δₖ ≥ dⱼₖ/2, for their distance dⱼₖ = |αⱼβₖ − αₖβⱼ|. So the quotient
    is at least δⱼ/`real` for a real root. A root that is not real is as far as its conjugate, so δⱼ is at least half
    of their distance, and the quotient is at least 1/`rest`.
    """

    def __init__(self, form: fmpq_mpoly) -> None:
        factors = unit_factors(form)
        x = next(x for x in range(len(factors) + 1) if form(x, 1) != 0)
        measure = abs(form(x, 1)) / prod((abs(a * x + b) for a, b in factors), start=arb(1))
        self.lines: list[tuple[acb, acb]] = []
        real, rest = [arb(0)], [arb(0)]
        for j, (a, b) in enumerate(factors):
            others = (2 / abs(a * d - b * c) for k, (c, d) in enumerate(factors) if k != j)
            inverse = prod(others, start=1 / measure)
            if b.imag.is_zero():
                self.lines.append((a, b))
                real.append(inverse)
            else:
                rest.append(inverse / abs((a * b.conjugate()).imag))
        self.real, self.rest = maximum(real).upper(), maximum(rest).upper()

    def loss(self, cap: int) -> arb:
        """‖v‖ⁿ ≤ loss·|F(v)| if the distance to each real root is at least 2^−cap."""
        return self.rest.max(self.real * arb(2) ** cap)


@dataclass(frozen=True)
class Group:
    """The lattice aX + bY ≡ 0 of a disc. Outside the `deeper` groups, the prime's part of F is at most `power`."""

    a: int
    b: int
    modulus: int
    power: int
    deeper: list["Group"]


def group_of(disc: Disc | None, children: Sequence[Disc], prime: int, largest: int, step: int) -> Group:
    """Joins the discs whose exponent is within a step of the first. Those beyond the largest hold no solution."""
    first = last = disc.exponent if disc else 0
    pending, deeper = list(children), []
    while pending:
        child = pending.pop()
        if child.exponent <= min(first + step, largest):
            last = max(last, child.exponent)
            pending += child.children
        elif child.exponent <= largest:
            deeper.append(group_of(child, child.children, prime, largest, step))
    x, y = disc.vector if disc else (0, 0)
    return Group(y, -x, disc.index if disc else 1, prime**last, deeper)


class Search:
    """In the shell 2^low ≤ ‖v‖ ≤ 2^high, a solution lies in one group for each prime, and outside the deeper ones. Then
    |F| is at most the product Q of their powers. By `Slopes`, either ‖v‖ⁿ ≤ rest·Q, or v is within real·Q/‖v‖ⁿ⁻¹ of the
    line of a real root. That disc and those strips are listed in the lattice of the groups.
    """

    def __init__(self, form: fmpq_mpoly, discs: dict[int, list[Disc]], exponents: dict[int, int], loss: arb) -> None:
        """For the solutions in these discs, with at most these exponents, and with ‖v‖ⁿ ≤ loss·|F|."""
        self.coefficients, self.discs, self.exponents = coefficients_of(form), discs, exponents
        self.degree, self.slopes = int(form.total_degree()), Slopes(form)
        self.real_bits = bits_above(self.slopes.real) if self.slopes.lines else 0
        self.rest_bits = bits_above(self.slopes.rest) if len(self.slopes.lines) < self.degree else None
        self.loss_bits = bits_above(loss)
        self.primes = sorted(discs, reverse=True)
        self.radical = prod(self.primes)
        self.later = [prod(p ** exponents[p] for p in self.primes[i:]) for i in range(len(self.primes) + 1)]
        self.found: set[Vector] = set()
        self.steps = self.low = self.high = self.least = 0
        self.groups: list[Group] = []
        self.lines: list[Vector] = []

    def test(self, x: int, y: int) -> None:
        value, power = 0, 1
        for coefficient in self.coefficients:
            value, power = value * x + coefficient * power, power * y
        if value and pow(self.radical, value.bit_length(), value) == 0 and gcd(x, y) == 1:
            self.found |= {(x, y), (-x, -y)}

    def count(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MOST_STEPS:
            raise Undecided("the search of a Thue–Mahler equation is too long for this checker")

    def list_ellipse(self, first: Vector, second: Vector, metric: Metric, bound: int) -> None:
        """Up to sign, the primitive vectors with (ax + by)² + (ac − b²)y² ≤ a·bound."""
        a, b, c = metric
        if a <= bound:
            self.test(*first)
        y = 1
        while (room := a * bound - (a * c - b * b) * y * y) >= 0:
            reach = isqrt(room)
            self.count(1 + 2 * reach // a)
            for x in range(-((reach + b * y) // a), (reach - b * y) // a + 1):
                self.test(x * first[0] + y * second[0], x * first[1] + y * second[1])
            y += 1

    def finish(self, first: Vector, second: Vector, metric: Metric, power: int) -> None:
        bits, high = power.bit_length(), self.high
        if self.rest_bits is not None and (radius := -(-(bits + self.rest_bits) // self.degree)) >= self.low:
            self.list_ellipse(first, second, metric, 1 << 2 * min(radius, high))
        width = max(bits + self.real_bits - (self.degree - 1) * self.low, -2 * high)
        if self.lines and width >= high:
            self.list_ellipse(first, second, metric, 1 << 2 * high)
            return
        # A line is scaled by 2^(3·high + 2), and its rounding adds at most 2^(high + 1). So on the strip it is at most
        # 2^(width + 3·high + 3), as is ‖v‖ times the square root of this weight.
        shift = 2 * (width + 2 * high + 3)
        for a, b in self.lines:
            s, t = a * first[0] + b * first[1], a * second[0] + b * second[1]
            narrow = (metric[0] << shift) + s * s, (metric[1] << shift) + s * t, (metric[2] << shift) + t * t
            self.list_ellipse(*gauss_reduced(first, second, narrow), 2 << shift + 2 * high)

    def visit(self, place: int, group: Group, first: Vector, second: Vector, metric: Metric, power: int) -> None:
        """The basis is reduced, and spans the lattice of this group and of those chosen at the earlier primes."""
        self.count(1)
        a, b, c = metric
        if a * c - b * b > a << 2 * self.high:
            # Only multiples of the first vector are short enough.
            if a <= 1 << 2 * self.high:
                self.test(*first)
            return
        if power * group.power * self.later[place + 1] >= self.least:
            if place + 1 < len(self.groups):
                self.visit(place + 1, self.groups[place + 1], first, second, metric, power * group.power)
            else:
                self.finish(first, second, metric, power * group.power)
        for deeper in group.deeper:
            (x, y), (z, w), modulus = first, second, deeper.modulus // group.modulus
            s = (deeper.a * x + deeper.b * y) // group.modulus % modulus
            t = (deeper.a * z + deeper.b * w) // group.modulus % modulus
            if s % self.primes[place] == 0:
                x, y, z, w, s, t = z, w, x, y, t, s
            times = t * pow(s, -1, modulus) % modulus
            x, y, z, w = z - times * x, w - times * y, modulus * x, modulus * y
            self.visit(
                place, deeper, *gauss_reduced((x, y), (z, w), (x * x + y * y, x * z + y * w, z * z + w * w)), power
            )

    def shell(self, low: int, high: int) -> None:
        self.low, self.high = low, high
        self.least = 1 << max(self.degree * low - self.loss_bits, 0)
        scaled = [[entry.real * arb(2) ** (3 * high + 2) for entry in line] for line in self.slopes.lines]
        if not all(entry.rad() < 0.25 for line in scaled for entry in line):
            raise TooWide
        self.lines = [(nearest_integer(a), nearest_integer(b)) for a, b in scaled]
        # The steps only steer: they leave about one vector in a strip.
        slack = max((self.degree - 1) * low - high - self.real_bits, 0) / max(len(self.primes), 1)
        steps = {p: int(slack / float(arb(p).log_base(2))) for p in self.primes}
        self.groups = [group_of(None, self.discs[p], p, self.exponents[p], steps[p]) for p in self.primes]
        if self.groups:
            self.visit(0, self.groups[0], (1, 0), (0, 1), (1, 0, 1), 1)
        else:
            self.finish((1, 0), (0, 1), (1, 0, 1), 1)

    def up_to(self, log_size: arb) -> set[Vector]:
        """Includes the solutions with log‖v‖ ≤ log_size."""
        low, last = FIRST_SHELL, floor_of_upper(log_size / arb(2).log()) + 1
        self.list_ellipse((1, 0), (0, 1), (1, 0, 1), 1 << 2 * low)
        while low < last:
            high = min(max(low * (self.degree + 2) // 4, low + 1), last)
            self.shell(low, high)
            low = high
        return self.found
