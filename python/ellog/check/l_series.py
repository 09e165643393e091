"""The r-th derivative of L(E, s) at 1, in balls, from the coefficients that `gp` gives."""

from flint import arb, arb_series, ctx

from .balls import floor_of_upper, total
from .curve import Curve
from .programs import NoAnswer, Programs

MOST_TERMS = 3 * 10**7


def weight(order: int, x: arb) -> arb:
    """G_r(x) = ∫₁^∞ e^(−xy) (log y)^(r−1) dy/y / (r − 1)!, and G₀(x) = e^(−x).

    Σ G_r(x)·s^(r−1) = x^(−s)·Γ(s, x) = x^(−s)·Γ(1 + s)/s − Σₙ (−x)ⁿ/(n!·(n + s)), and we compare coefficients.
    """
    if order == 0:
        return (-x).exp()
    if order == 1:
        return x.expint(1)
    s = arb_series([0, 1], prec=order + 1)
    result, power = ((1 + s).gamma() * (-s * x.log()).exp())[order], arb(1)
    for n in range(1, ctx.prec + 4 * floor_of_upper(x)):
        power *= -x / n
        result += (-1) ** order * power / n**order
    # From here the terms alternate and fall.
    return result + power.union(-power)


def leading_derivative_is_nonzero(minimal: Curve, order: int, programs: Programs) -> bool:
    """Whether the sign is (−1)ʳ and Σ (aₙ/n)·G_r(αn) is surely not 0, with α = 2π/√N.

    If the lower derivatives vanish, that sum is L⁽ʳ⁾(E, 1)/(2·r!). We have |aₙ| ≤ 2n, and G_r(x) ≤ e^(−x) for x ≥ 1.
    So for αX ≥ 1 the terms after the X-th add up to at most 2e^(−αX)/α.
    """
    curve = f"ellinit({list(minimal.coefficients)})"
    conductor, sign = programs.gp(f"[ellglobalred({curve})[1], ellrootno({curve})]")
    if sign != (-1) ** order:
        return False
    alpha = 2 * arb.pi() / arb(conductor).sqrt()
    for digits in (2, 8):
        terms = floor_of_upper(((2 / alpha).log().max(1) + digits) / alpha) + 1
        if terms > MOST_TERMS:
            raise NoAnswer("the L-series has too many terms for this checker")
        coefficients = programs.gp(f"ellan({curve}, {terms})")
        value = total(weight(order, alpha * n) * a / n for n, a in enumerate(coefficients, 1) if a != 0)
        if abs(value) > 2 * (-alpha * terms).exp() / alpha:
            return True
    return False
