"""The multiplicative relation that each solution of a Thue–Mahler equation satisfies, and the initial bound.

Let v = (X, Y) be coprime, with each factor an S-unit at v. In the field of a factor, the ideal of μ = αX + βY is (1, θ)
times primes above S. With m the least common multiple of the stated exponents, and γ raised to fit, γμᵐ is an S-unit.

For each p one prime ideal is left out. A power of γμᵐ by its ramification, times a rational, is free of it. A further
power by the stated exponents is a product of the other ideals' generators and a unit. The stated units have an index of
at most 5R (Friedman), and one more power removes the roots of unity. So in the product of the fields

    z·μᴺ is rational,   for z = γ^b₀·Π gᵢ^bᵢ,   N = mb₀,   1 ≤ b₀ ≤ B.

The closeness of v to the j-th root at a place is cⱼ = log(‖v‖·‖(αⱼ, βⱼ)‖/|μⱼ|) ≥ 0. By the product formula these add up
to T = n·log‖v‖ + log M over ∞ and S, with M = Π |a|·Π ‖(αⱼ, βⱼ)‖ for the first coefficients a of the witnesses' forms.
At each place, log|zⱼ| + N·log‖(αⱼ, βⱼ)‖ is Ncⱼ plus a constant. Less their mean, these are the *sizes*. They are linear
in b, and all together they have a length of at most NT.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial, lcm, prod

from flint import acb, arb, arb_mat, fmpz

from .balls import TooWide, maximum, total
from .factor_witnesses import Factor
from .form_reduction import length_of
from .forms import coefficients_of
from .number_field import NumberField, Product, embedded, product_logarithm, regulator_upper
from .prime_ideals import PrimeIdeal


@dataclass(frozen=True)
class Root:
    """A complex root of a factor, with the logarithms there of γ and of each gᵢ, modulo πi."""

    factor: Factor
    is_real: bool
    alpha: acb
    beta: acb
    logarithms: list[acb]


def roots_of_unity_multiple(field: NumberField) -> int:
    """A root of unity of order k has the degree φ(k) ≥ √(k/2)."""
    orders = range(1, 2 * field.degree**2 + 1)
    return 2 if field.real_places else lcm(*(k for k in orders if field.degree % fmpz(k).euler_phi() == 0))


def centred(values: Sequence[arb]) -> list[arb]:
    mean = total(values) / len(values)
    return [value - mean for value in values]


class Relation:
    def __init__(self, factors: Sequence[Factor], primes: Sequence[int]) -> None:
        self.factors, self.primes = factors, primes
        self.degree = sum(factor.field.degree for factor in factors)
        self.exponent = lcm(*(factor.witness.exponent for factor in factors))
        # Each gᵢ is 1 in the fields of the other factors, also where two factors have the same field.
        self.generators: list[tuple[Factor, Product, PrimeIdeal | None]] = [
            (factor, unit, None) for factor in factors for unit in factor.field.units
        ]
        ramifications = []
        for prime in primes:
            left_out, *others = sorted(self.above(prime), key=lambda pair: (pair[1].ramification, -pair[1].exponent))
            ramifications.append(left_out[1].ramification)
            self.generators += [(factor, ideal.generator, ideal) for factor, ideal in others]
        powers = lcm(*ramifications) * lcm(*(ideal.exponent for _, _, ideal in self.generators if ideal))
        self.multiplier = arb(powers * lcm(*(roots_of_unity_multiple(factor.field) for factor in factors)))

        self.roots: list[Root] = []
        for factor in factors:
            field, places = factor.field, factor.field.places()
            if field.units:
                self.multiplier *= 5 * regulator_upper(field, places)
            for index, place in enumerate(places):
                first = self.share(factor) * product_logarithm(factor.witness.generator, place)
                rest = [product_logarithm(g if owner is factor else [], place) for owner, g, _ in self.generators]
                alpha, beta = embedded(factor.alpha, place), embedded(factor.beta, place)
                self.roots.append(Root(factor, index < field.real_places, alpha, beta, [first, *rest]))
        self.multiplier = self.multiplier.upper()
        self.with_conjugates = [root for root in self.roots for _ in range(2 - root.is_real)]
        self.log_leading = total(arb(coefficients_of(factor.witness.form)[0]).log() for factor in factors)
        self.log_lengths = [length_of(root.alpha, root.beta).log() for root in self.with_conjugates]
        self.log_measure = self.log_leading + total(self.log_lengths)
        self.sizes = [self.sizes_of(row) for row in range(1 + len(self.generators))]

    def above(self, prime: int) -> list[tuple[Factor, PrimeIdeal]]:
        return [(factor, ideal) for factor in self.factors for ideal in factor.ideals[prime]]

    def share(self, factor: Factor) -> int:
        """The power of the factor's own γ."""
        return int(self.exponent // factor.witness.exponent)

    def sizes_of(self, row: int) -> list[arb]:
        """Of γ, or of one gᵢ: n for each place. At a prime γ adds nothing, since γ·(1, θ)ᵐ = (1)."""
        pairs = zip(self.with_conjugates, self.log_lengths, strict=True)
        sizes = centred([root.logarithms[row].real + (0 if row else self.exponent * length) for root, length in pairs])
        owner, _, own = self.generators[row - 1] if row else (None, None, None)
        for prime in self.primes:
            values = []
            for factor, ideal in self.above(prime):
                value = arb(prime).log() * ideal.exponent / ideal.ramification * int(factor is owner and ideal is own)
                values += [value] * (ideal.ramification * ideal.residue_degree)
            sizes += centred(values)
        return sizes

    def box_rows(self, log_size: arb) -> list[list[arb]]:
        """If log‖v‖ ≤ log_size, then b times these rows has b₀/B ≤ 1 first, and a length of at most 1 after it."""
        length = self.length(log_size)
        return [[int(i == 0) / self.multiplier, *(size / length for size in row)] for i, row in enumerate(self.sizes)]

    def length(self, log_size: arb) -> arb:
        return (self.exponent * self.multiplier * (self.degree * log_size + self.log_measure + 1)).upper()

    def log_size_on_line(self, vector: Sequence[int]) -> arb:
        """A bound for log‖v‖ if b is a multiple of this vector, whose b₀ is not 0. The sizes then give each cⱼ − min c.

        Two roots at the distance d cannot both be within d/2, or within less than d at a prime. The discriminant is
        an integer, so −log d adds up to at most (n − 1)·log M over all places and pairs. The mean over the pairs gives
        Σ min c ≤ (2/n)·log M + log 2. So n·log‖v‖ + log M = T ≤ Σ (cⱼ − min c) + 2·log M + n·log 2.
        """
        n, sizes = self.degree, (arb_mat([list(vector[: len(self.sizes)])]) * arb_mat(self.sizes)).entries()
        closeness = [size / (self.exponent * vector[0]) for size in sizes]
        # At each place their sum is 0.
        least = total(maximum(-c for c in closeness[start : start + n]) for start in range(0, len(closeness), n))
        return least + self.log_measure / n + arb(2).log()

    def initial_bound(self) -> arb:
        """A bound for log‖v‖, for n ≥ 3.

        Take the root 1 and the place with the largest closeness c ≥ T/(n(s + 1)), and two more roots. With Δ their
        determinants, u = −Δ₂₃μ₁/(Δ₁₂μ₃) and w = κμ₂/μ₃, κ = −Δ₃₁/Δ₁₂, have u + w = 1. All distances of roots are
        at least d = M¹⁻ⁿ, so either e⁻ᶜ > d/2 or |u| ≤ 2e⁻ᶜ/d². In both cases c ≤ log(2/d²) + max(0, −log|u|).

        wᴺ = κᴺ·z₃/z₂ is a product of k powers, in a field of degree at most D. If it is not 1, then Proposition 3.10
        of Bérczes, Evertse and Győry gives log|wᴺ − 1| > −C·log max(3, |exponents|), with P ≥ 2 the largest prime and

            C = 12(16eD)^(3k+2)·max(1, log D)²·(P^D/log 2)·Π max(1, height).

        Also |u| ≥ min(1, |wᴺ − 1|)/(2N). If wᴺ = 1, then u is integral with conjugates of at most 2, so |u| ≥ 2⁻ᴰ,
        which is more. Each of γ, gᵢ or 1/gᵢ is integral, so its height is at most its largest |log|. And |bᵢ| is at
        most √(2(G⁻¹)ᵢᵢ), for G the Gram matrix of the box, which grows no faster than log‖v‖ + 1.
        """
        n, k = self.degree, len(self.sizes) + 1
        degree = arb(min(n * (n - 1) * (n - 2), prod(factorial(factor.field.degree) for factor in self.factors)))
        heights = [2 * maximum(abs(root.logarithms[row].real) for root in self.roots) for row in range(k - 1)]
        heights.append(4 * (self.log_leading + maximum([arb(0), *self.log_lengths])) + 2)
        constant = 12 * (16 * arb.const_e() * degree) ** (3 * k + 2) * degree.log().max(1) ** 2
        constant *= arb(max([2, *self.primes])) ** degree / arb(2).log() * prod(height.max(1) for height in heights)
        rows = arb_mat(self.box_rows(arb(1)))
        try:
            inverse = (rows * rows.transpose()).inv()
        except ZeroDivisionError as error:
            raise TooWide from error
        power = self.exponent * self.multiplier
        slope = maximum([arb(3), power, *((2 * inverse[i, i]).sqrt() for i in range(k - 1))])
        offset = 2 * (n - 1) * self.log_measure + (4 * power).log()

        def consequence(log_size: arb) -> arb:
            return (len(self.primes) + 1) * (offset + constant * (slope * (log_size + 1)).log())

        # The consequence is concave, and positive at 0. So beyond a point at which it is smaller, it stays so.
        bound = arb(1)
        for _ in range(8):
            bound = (2 * consequence(bound)).upper()
        if not consequence(bound) < bound:
            raise TooWide
        return bound
