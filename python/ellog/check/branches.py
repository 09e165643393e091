"""The inequalities for the integer points of a cubic or a quartic f(u, v) = 0."""

from collections.abc import Sequence

from flint import arb, fmpq, fmpq_mpoly, fmpq_poly

from .balls import TooWide, finite, maximum, real_roots, total, value_at
from .cauchy import cauchy_radius
from .certificate import Record
from .covering import Covering
from .heights import excess_upper
from .outcome import require
from .periods import Periods
from .plane import V, coefficients_in_u, in_u, in_v
from .wanted import ORIGIN, Limit

LEAST_THRESHOLD = 10**5


class Branches:
    """f has degree m = 3 or 2 in u, with a constant leading coefficient s. Give v weight 1 and u weight w = 4 − m.

    Let T be the threshold, V = max(|v|, T), and Δ(v) the discriminant of f in u, of degree 6 or 4.

    Height. t = u/Vʷ is a root of a polynomial whose coefficients are at most those of Σ |f_ij|·T^(wi+j−mw)·tⁱ, so |t|
    is at most the Cauchy radius Z of that. Then the integers N and D are at most M·V^κ, for κ their weight, and

        ĥ(P) ≤ h(x) + ⅓ log A ≤ κ log V + c₁.

    Logarithm. For |v| ≥ T, |Δ(v)| ≥ δ·|v|^deg with δ > 0. So a real point with |v| > T goes on to infinity as a simple
    root u(v), and its image tends to a point Q₀. Along the way |f_u| is √|Δ| on a quartic. On a cubic it is
    √|Δ|/(|s|·|u′ − u″|), where the other two roots have |u′ − u″| ≤ 2Z|v|. In both cases |λ/f_u| ≤ c₂/v², and so

        |ψ(P) − ψ(Q₀)| ≤ c₂/|v|.

    If the strip |v| ≤ T is searched, its points are not wanted. Otherwise they have ĥ ≤ κ log T + c₁, the floor.
    """

    primes: Sequence[int] = ()

    def __init__(self, covering: Covering, threshold: int, is_searched: bool) -> None:
        self.covering, self.threshold, self.is_searched = covering, threshold, is_searched
        source = covering.source
        degree = source.degrees()[0]
        self.weight = 4 - degree
        leading = coefficients_in_u(source)[-1]
        discriminant = in_v(source.discriminant(0))
        has_shape = degree in (2, 3) and self.weight_of(source) == degree * self.weight
        require(has_shape and discriminant.degree() == 2 * degree, "model", "this is no cubic or quartic of genus 1")

        *lower, top = (abs(c) * fmpq(threshold) ** k for k, c in enumerate(discriminant.coeffs()))
        self.least_threshold = 2 * cauchy_radius(discriminant.coeffs())
        require(threshold > 0 and top > sum(lower), "model", "the discriminant may vanish beyond the threshold")
        delta = arb((top - sum(lower)) / threshold ** discriminant.degree())
        root_size = cauchy_radius(self.majorant(source, degree * self.weight).coeffs())

        forms = covering.numerator, covering.denominator
        self.slope = max(map(self.weight_of, forms))
        size = maximum(value_at(self.majorant(form, self.slope), root_size) for form in forms)
        self.height_offset = size.log() + excess_upper(covering.curve)
        self.logarithm_scale = covering.scale / delta.sqrt() * (2 * abs(leading[0]) * root_size if degree == 3 else 1)

        self.strip_height = self.slope * arb(threshold).log() + self.height_offset
        self.floor = arb(0) if is_searched else self.strip_height
        self.real_share_offset = abs(self.slope * self.logarithm_scale.max(1).log()) + abs(self.height_offset)

        # Along a branch, u/vʷ tends to a real root z of the part of f of top weight. These roots are simple, since Δ
        # has full degree. x tends to N_top(z)/D_top(z).
        self.directions = self.top_part(source, degree * self.weight)
        self.tops = [self.top_part(form, self.slope) for form in forms]
        require(self.directions.gcd(self.tops[0]).gcd(self.tops[1]).is_one(), "model", "the map is 0/0 at infinity")
        ends = [self.end(index) for index in range(len(real_roots(self.directions)))]
        if degree == 2 and max(form.degrees()[0] for form in forms) == 0 and self.slope == 4:
            # A 2-covering has the same x on both branches.
            ends = ends[:1]
        self.limits: Sequence[Limit] = [limit for limit, _ in ends]
        self.limit_abscissas = [x for _, x in ends]

    def weight_of(self, polynomial: fmpq_mpoly) -> int:
        return int(max(self.weight * i + j for i, j in polynomial.monoms()))

    def majorant(self, polynomial: fmpq_mpoly, weight: int) -> fmpq_poly:
        """Σ |c_ij|·T^(wi+j−weight)·tⁱ."""
        result = fmpq_poly()
        for (i, j), coefficient in polynomial.terms():
            result[i] += abs(coefficient) * fmpq(self.threshold) ** (self.weight * i + j - weight)
        return result

    def top_part(self, polynomial: fmpq_mpoly, weight: int) -> fmpq_poly:
        return fmpq_poly([polynomial[i, weight - self.weight * i] for i in range(weight // self.weight + 1)])

    def end(self, index: int) -> tuple[Limit, arb | None]:
        """The limit in the direction of the index-th real root z, and its x. It is defined over ℚ(z)."""
        numerator, denominator = self.tops
        direction = real_roots(self.directions)[index]
        factors = [factor for factor, _ in self.directions.factor()[1] if value_at(factor, direction).contains(0)]
        if len(factors) != 1:
            raise TooWide
        if (denominator % factors[0]).is_zero():
            return ORIGIN, None

        def abscissa() -> arb:
            z = real_roots(self.directions)[index]
            return finite(value_at(numerator, z) / value_at(denominator, z))

        # The resultant is a power of the minimal polynomial of x. The height of x is at most log‖that‖₁.
        factor, top, bottom = map(in_u, (factors[0], *self.tops))
        [(minimal, _)] = in_v(factor.resultant(top - V * bottom, 0)).numer().factor()[1]
        naive_height = total(arb(abs(c)) for c in minimal.coeffs()).log()
        has_order_two = (fmpq_poly(self.covering.curve.f) % minimal).is_zero()

        def turn(periods: Periods) -> arb:
            return periods.turn_of_order_two(abscissa()) if has_order_two else periods.turn_at(abscissa())

        return Limit(turn, factors[0].degree(), naive_height + excess_upper(self.covering.curve)), abscissa()

    def real_share(self, gap: arb) -> arb:
        """A point beyond the threshold has |v| ≤ c₂/gap. If that leaves no such point, any bound is true."""
        reach = self.logarithm_scale / gap
        return arb(0) if reach < self.threshold else self.slope * reach.log() + self.height_offset

    def check_figures(self, region: Record, stated: Record) -> None:
        """The proof uses the figures above. The stated ones must be those, after the rounding of docs/models.md."""

        def agree(name: str, figure: fmpq, own: arb, slack: arb | fmpq) -> None:
            reason = f"`{name}` should be {own.str(6, radius=False)}, rounded up"
            require(not figure < own and not figure > own + slack, "model", reason)

        one_percent, hundredth = fmpq(101, 10000), fmpq(101, 10000)
        threshold = self.least_threshold.max(LEAST_THRESHOLD)
        agree(
            "radius", fmpq(self.threshold), threshold, (self.least_threshold * (1 + one_percent) + 2 - threshold).max(0)
        )
        require(stated.slope == self.slope, "model", f"`slope` should be {self.slope}")
        height_slack = hundredth + one_percent * max(
            self.covering.numerator.degrees()[0], self.covering.denominator.degrees()[0]
        )
        agree("height_offset", stated.height_offset, self.height_offset, height_slack)
        agree("logarithm_scale", stated.logarithm_scale, self.logarithm_scale, self.logarithm_scale * 2 * one_percent)
        if not self.is_searched:
            agree("height_upper", region.height_upper, self.strip_height, height_slack + hundredth)
        require(len(stated.limits) == len(self.limits), "model", f"there are {len(self.limits)} limits")
        for figure, own in zip(stated.limits, self.limit_abscissas, strict=True):
            is_close = figure is own if figure is None or own is None else abs(own - figure) < 1e-4 + abs(own) * 1e-12
            require(is_close, "model", "a limit is not the one that the map gives")
