"""Changes of unknowns: each takes S-integer solutions to S-integer solutions, apart from finitely many."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly

from .certificate import Record
from .language import names_in, read_formula
from .outcome import require
from .plane import PLANE, Pair, U, V, coefficients_in_u, common_zeros, primitive, swapped


@dataclass(frozen=True)
class Equation:
    """An irreducible polynomial with coprime integer coefficients, and the names of its unknowns."""

    names: tuple[str, ...]
    polynomial: fmpq_mpoly

    def ending_in(self, name: str) -> "Equation":
        """The same equation, with `name` as its second unknown."""
        require(name in self.names, "model", f"{name} is not an unknown of the last equation")
        return self if name == self.names[1] else Equation(self.names[::-1], primitive(swapped(self.polynomial)))


def equation_of(names: Sequence[str], polynomial: fmpq_mpoly, part: str) -> Equation:
    require(len(names) == 2 and min(polynomial.degrees()) > 0, part, "an equation does not have two unknowns")
    require([power for _, power in polynomial.factor()[1]] == [1], part, "an equation is reducible")
    return Equation(tuple(names), primitive(polynomial))


@dataclass(frozen=True)
class Step:
    """The map (u, v) ↦ numerators/denominator from the old curve to the new one."""

    old: Equation
    new: Equation
    numerators: tuple[fmpq_mpoly, fmpq_mpoly]
    denominator: fmpq_mpoly

    def pull_back(self, points: Iterable[Pair]) -> set[Pair]:
        """The old points with one of these images, or with none, and perhaps a few more."""
        found = common_zeros(self.old.polynomial, self.denominator)
        for first in {point[0] for point in points}:
            found |= common_zeros(self.old.polynomial, self.numerators[0] - first * self.denominator)
        return found


def solve_definitions(old: Equation, new: Equation, definitions: Sequence[str]) -> Step:
    """The definitions are linear in the new unknowns. With `name = name` for an unknown that stays, there are two
    equations a·first + b·second + c = 0, which Cramer's rule solves."""
    fresh = [name for name in new.names if name not in old.names]
    require(len(definitions) == len(fresh) > 0, "model", "a step does not define each new unknown once")
    zero, one = PLANE.constant(0), PLANE.constant(1)
    rows = []
    for name, unknown in zip(old.names, (U, V), strict=True):
        if name in new.names:
            rows.append([one if name == other else zero for other in new.names] + [-unknown])
    for definition in definitions:
        row = [zero] * 3
        for (i, j, *powers), coefficient in read_formula(definition, [*old.names, *fresh]).terms():
            require(sum(powers) <= 1, "model", f"{definition} is not linear in the new unknowns")
            column = new.names.index(fresh[powers.index(1)]) if 1 in powers else 2
            row[column] = row[column] + coefficient * U**i * V**j
        rows.append(row)
    (a, b, c), (d, e, f) = rows
    require(not ((a * e - b * d) % old.polynomial).is_zero(), "model", "a step does not determine its unknowns")
    return Step(old, new, (b * f - c * e, c * d - a * f), a * e - b * d)


def is_integer_valued(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> bool:
    """A polynomial of degree n that is integral on {0, …, n}² is an integer combination of products of binomials.
    So it maps ℤₚ² to ℤₚ for each p, and S-integers to S-integers."""
    quotient, remainder = divmod(numerator, denominator)
    grid = range(quotient.total_degree() + 1)
    return remainder.is_zero() and all(quotient(u, v).q == 1 for u in grid for v in grid)


def is_monic_in_u(polynomial: fmpq_mpoly) -> bool:
    return coefficients_in_u(polynomial)[-1] in (fmpq(1), fmpq(-1))


def has_shape(step: Step, stated: Record) -> bool:
    """Whether the step is what its label says. No proof rests on this."""
    kind = stated.kind
    gives_old = all(definition.partition("=")[0].strip() in step.old.names for definition in stated.definitions)
    if gives_old != (kind in ("unimodular", "scaling")):
        return False
    first, second = step.numerators
    degree = max(first.total_degree(), second.total_degree())
    if kind == "square-factor" or not step.denominator.is_constant():
        return kind == "square-factor" and not step.denominator.is_constant()
    jacobian = first.derivative(0) * second.derivative(1) - first.derivative(1) * second.derivative(0)
    keeps_area = jacobian**2 == step.denominator**4
    replaced = [index for index, name in enumerate(step.old.names) if name not in step.new.names]
    degree_in_replaced = max(numerator.degrees()[index] for numerator in step.numerators for index in replaced)
    is_completed = is_square_completed(step.new.polynomial) or is_square_completed(swapped(step.new.polynomial))
    return {
        "unimodular": degree == 1 and keeps_area,
        "scaling": degree == 1 and (not keeps_area or all(len(numerator) == 1 for numerator in step.numerators)),
        "fold": degree == degree_in_replaced == 2,
        "discriminant": degree_in_replaced == 1 and is_completed,
    }.get(kind, False)


def is_square_completed(polynomial: fmpq_mpoly) -> bool:
    """Whether it is ±u² plus a polynomial in v."""
    return is_monic_in_u(polynomial) and [c.is_zero() for c in coefficients_in_u(polynomial)[1:]] == [True, False]


def check_step(old: Equation, stated: Record) -> Step:
    names = names_in(stated.equation, old.names)
    require(len(names) == 2, "model", f"{stated.equation} does not have two unknowns")
    new = equation_of(names, read_formula(stated.equation, names), "model")
    step = solve_definitions(old, new, stated.definitions)
    first, second = step.numerators

    degree = new.polynomial.total_degree()
    image = PLANE.constant(0)
    for (i, j), coefficient in new.polynomial.terms():
        image += coefficient * first**i * second**j * step.denominator ** (degree - i - j)
    require((image % old.polynomial).is_zero(), "model", f"{stated.equation} does not follow from the equation before")

    # A rational root of a monic polynomial over the S-integers is an S-integer.
    first_stays, second_stays = (is_integer_valued(numerator, step.denominator) for numerator in step.numerators)
    first_follows = first_stays or (second_stays and is_monic_in_u(new.polynomial))
    second_follows = second_stays or (first_stays and is_monic_in_u(swapped(new.polynomial)))
    require(first_follows and second_follows, "model", f"the unknowns of {stated.equation} need not be integers")
    require(has_shape(step, stated), "model", f"the step to {stated.equation} is not of the kind {stated.kind}")
    return step
