"""Which primes can divide the index of the span in E(ℚ).

Work modulo torsion. Let Γ be E(ℚ) and M the span, and let Γ₀ and M₀ be their points that lie on the identity
component and have nonsingular reduction everywhere, on the minimal model. Then

    [Γ : M]·[M : M₀] = [Γ : Γ₀]·[Γ₀ : M₀].

So a prime that divides [Γ : M] divides the order of a component group, or is at most [Γ₀ : M₀]. If ĥ ≥ λ on Γ₀ apart
from 0, its regulator is at least (λ/γ)ʳ, for Hermite's constant γ. With I = [M : M₀] this gives

    [Γ₀ : M₀] ≤ I·√(Reg·(γ/λ)ʳ).
"""

from collections.abc import Sequence
from functools import cache
from math import prod

from flint import arb, fmpq

from .balls import TooWide, total
from .curve import Curve
from .group import Group
from .periods import Periods
from .plane import prime_factors, primes_up_to, valuation
from .reduction import count_nonsingular, tamagawa_number

# γʳ for r ≤ 8.
HERMITE_POWERS = [fmpq(1), fmpq(1), fmpq(4, 3), fmpq(2), fmpq(4), fmpq(8), fmpq(64, 3), fmpq(64), fmpq(256)]
LARGEST_MULTIPLE = 128
FINEST_ARC = fmpq(1, 2**20)


def hermite_power_upper(rank: int) -> arb:
    """Beyond 8, Blichfeldt's γ ≤ (2/π)·Γ(2 + r/2)^(2/r)."""
    if rank < len(HERMITE_POWERS):
        return arb(HERMITE_POWERS[rank])
    return (2 / arb.pi()) ** rank * (2 + arb(rank) / 2).gamma() ** 2


def component_orders(minimal: Curve) -> list[int]:
    """The number of real components, and the Tamagawa numbers."""
    finite = [tamagawa_number(minimal, prime) for prime in prime_factors(minimal.discriminant)]
    return [2 if minimal.discriminant > 0 else 1, *finite]


def good_index_upper(orders: Sequence[int], rank: int) -> int:
    """A bound for I. M/M₀ is a quotient of a subgroup with r generators of the product of the component groups.

    So its q-part is at most the product of the r largest cyclic factors there, and so of the r largest q-parts of the
    orders.
    """
    result = 1
    for prime in prime_factors(prod(orders)):
        result *= prime ** sum(sorted(valuation(order, prime) for order in orders)[-rank:])
    return result


class RealHeight:
    """The real local height Λ on the identity component, with ĥ(P) = Λ(ψ/ω) + 2 log d on Γ₀, for x = a/d².

    With s = sin²(πψ/ω) and the nome q, the product for σ gives

        exp(−Λ) = (ω/π)²·s·Π_{n≥1} (1 + cₙs)²,   cₙ = 4qⁿ/(1 − qⁿ)² > −1.
    """

    def __init__(self, minimal: Curve) -> None:
        periods = Periods(minimal)
        nome = periods.nome()
        if not abs(nome) < 1:
            raise TooWide
        self.coefficients = []
        power = nome
        while not abs(power) < 1e-9:
            self.coefficients.append(4 * power / (1 - power) ** 2)
            power *= nome
        # For the other factors, log(1 + cₙs) ≤ |cₙ| ≤ 5|q|ⁿ.
        self.constant = -2 * (periods.omega / arb.pi()).log() - 10 * abs(power) / (1 - abs(nome))

    def lower(self, start: fmpq, end: fmpq) -> arb:
        """On an arc of turns. Between the multiples of ½, s is monotonic, and each factor is monotonic in s."""
        ends = [arb.sin_pi_fmpq(turn) * arb.sin_pi_fmpq(turn) for turn in (start, end)]
        least = arb(0) if start.floor() != end.floor() else ends[0].min(ends[1])
        most = arb(1) if (start + fmpq(1, 2)).floor() != (end + fmpq(1, 2)).floor() else ends[0].max(ends[1])
        product = arb(1)
        for coefficient in self.coefficients:
            product *= (1 + coefficient * least).max(1 + coefficient * most)
        return self.constant - (most * product * product).log()


def height_exceeds(minimal: Curve, target: arb) -> bool:
    """Whether this proves ĥ(P) > target for the points of infinite order in Γ₀ (after Cremona and Siksek).

    If N_p divides n, then nP reduces to O, and each further factor p of n divides d once more. So

        n²ĥ(P) ≥ Λ(nψ/ω) + Σ_{p : N_p | n} 2(1 + ord_p(n/N_p)) log p.

    By symmetry the turn of P is in [0, ½]. That is bisected until one n serves each arc.
    """
    real = RealHeight(minimal)
    counts = {prime: count_nonsingular(minimal, prime) for prime in primes_up_to(2 * LARGEST_MULTIPLE)}

    @cache
    def needed(n: int) -> arb:
        shares = (2 * (1 + valuation(n // c, p)) * arb(p).log() for p, c in counts.items() if n % c == 0)
        return n * n * target - total(shares)

    def holds_on(start: fmpq, end: fmpq) -> bool:
        multiples = [n for n in range(1, LARGEST_MULTIPLE + 1) if n * (end - start) <= 1]
        if any(real.lower(n * start, n * end) > needed(n) for n in multiples):
            return True
        middle = (start + end) / 2
        return end - start > FINEST_ARC and holds_on(start, middle) and holds_on(middle, end)

    return holds_on(fmpq(0), fmpq(1, 2))


def index_is_at_most(group: Group, orders: Sequence[int], bound: int) -> bool:
    """Whether [Γ₀ : M₀] ≤ bound. Solving the inequality at the top for λ gives the height that must be exceeded."""
    ratio = fmpq(good_index_upper(orders, group.rank), bound)
    power = group.pairing.det() * hermite_power_upper(group.rank) * ratio**2
    return height_exceeds(group.minimal, power.root(group.rank))
