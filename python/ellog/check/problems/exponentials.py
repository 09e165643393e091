"""The methods for an equation with powers. W, W′ and W″ are products of them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations
from math import gcd, prod

from flint import fmpq, fmpq_mpoly

from ..plane import U, V, divisors, prime_factors, primitive, valuation
from .binary_forms import coprime_pairs
from .method import Cover, Reducer, cover_of
from .monomials import Monomial, classes_of, has_unit, polynomial_of, primes_in, residue_classes, summands_of, terms_of
from .system import UNKNOWNS, Stuck, System, constant_of, on_line, unknowns_of


def by_orders(system: System, reducer: Reducer) -> Iterator[Cover]:
    """If a power P is in all terms but cW, and has a prime that W lacks, then the order of c there bounds its exponent.

    If the only other term is c′W′, and no other power has that prime, then the orders of c and c′ give the exponent.
    """
    for equation in system.equations:
        terms, unknowns = terms_of(system.with_equations([equation])), unknowns_of(equation)
        for unknown in (i for i in unknowns if i in system.powers and system.powers[i].exponent is not None):
            without = [term for term in terms if unknown not in term.monomial]
            if len(without) != 1 or not without[0].coefficient.is_constant():
                continue
            [base], others = system.powers[unknown].bases, [term for term in terms if unknown in term.monomial]
            for prime in (
                set(prime_factors(base)) - primes_in(system, without[0].monomial) - system.primes_of(*unknowns)
            ):
                order = valuation(constant_of(without[0].coefficient).p, prime)
                exponents = range(order // valuation(base, prime) + 1)
                rest = {i: 1 for i in others[0].monomial if i != unknown}
                if len(others) == 1 and others[0].coefficient.is_constant() and prime not in primes_in(system, rest):
                    order -= valuation(constant_of(others[0].coefficient).p, prime)
                    exact = max(order, 0) // (valuation(base, prime) * others[0].monomial[unknown])
                    exponents = range(exact, exact + 1)
                yield cover_of(unknown, (fmpq(base) ** exponent for exponent in exponents))
                return


def without_power(number: int, degree: int) -> int:
    return prod(prime ** (valuation(number, prime) % degree) for prime in prime_factors(number))


def in_class(system: System, reducer: Reducer, unknown: int, parts: dict[int, fmpq_mpoly], d: int, k: int) -> Cover:
    """Of Σ parts[j]·Wʲ = 0, where W is d times the k-th power of an integer."""
    wider, t = system.with_unknown()
    for factor in dict.fromkeys([d, without_power(d, k)]):
        for sign in (1, -1) if k % 2 else (1,):
            value = sign * factor * UNKNOWNS[t] ** k
            curve = sum((part * value**j for j, part in parts.items()), 0 * value)
            with suppress(Stuck):
                points = reducer.solve(wider.with_condition(sign * UNKNOWNS[t], ">").with_equations([curve]), [unknown])
                return cover_of(unknown, (point[unknown] for point in points))
    raise Stuck


def by_classes(system: System, reducer: Reducer) -> Iterator[Cover]:
    """f(x, W) = 0 is a curve in x and t, for each class W = d·tᵏ."""
    summands = summands_of(system)
    unknowns = unknowns_of(*(each.coefficient for each in summands))
    sizes = [gcd(*each.monomial.values()) for each in summands]
    if len(unknowns) != 1 or not any(sizes) or has_unit(system):
        return
    roots = [
        {i: e // size for i, e in each.monomial.items()} for each, size in zip(summands, sizes, strict=True) if size
    ]
    for step in divisors(gcd(*sizes)) if all(root == roots[0] for root in roots) else ():
        monomial = {i: degree * step for i, degree in roots[0].items()}
        parts = {size // step: each.coefficient for each, size in zip(summands, sizes, strict=True)}
        for k in (3, 2, 1):
            with suppress(Stuck):
                classes = {prod(base**e for base, e in each) for each in residue_classes(system, monomial, k)}
                yield [point for d in sorted(classes) for point in in_class(system, reducer, unknowns[0], parts, d, k)]


def by_values(system: System, reducer: Reducer) -> Iterator[Cover]:
    """f(x)·W′ = cW. With x = U/V, the form Vⁿ⁺¹·f(U/V) is c times an S-unit."""
    for first, second in permutations(summands) if len(summands := summands_of(system)) == 2 else ():
        if len(unknowns := unknowns_of(first.coefficient)) == 1 and second.coefficient.is_constant():
            line, allowed = on_line(first.coefficient, unknowns[0]), system.primes_of(*unknowns)
            form = sum((c * U**i * V ** (line.degree() + 1 - i) for i, c in enumerate(line.coeffs())), 0 * U)
            primes = primes_in(system, first.monomial, second.monomial) | allowed
            exclusions = [(V, prime) for prime in primes - allowed]
            pairs = coprime_pairs(reducer.cases, form, constant_of(second.coefficient), primes, exclusions)
            yield cover_of(unknowns[0], (fmpq(x, y) for x, y in pairs if y))


def by_three_terms(system: System, reducer: Reducer) -> Iterator[Cover]:
    """aW + bW′ + cW″ = 0. With W/W′ = U/V in lowest terms, aU + bV = −cW″V/W′ is c times an S-unit.

    Where the powers are integers, U divides W, V divides W′, and aU + bV divides cW″.
    """
    terms = terms_of(system)
    for three in (
        permutations(terms) if len(terms) == 3 and all(each.coefficient.is_constant() for each in terms) else ()
    ):
        (a, b, c), monomials = (constant_of(each.coefficient) for each in three), [each.monomial for each in three]
        primes, (first, second, third) = primes_in(system, *monomials), map(polynomial_of, monomials)
        multiples = zip((U, V, primitive(a * U + b * V)), monomials, (1, 1, int(c.p)), strict=True)
        exclusions = [
            (form, prime)
            for form, monomial, number in multiples
            for prime in primes - primes_in(system, monomial)
            if number % prime and not has_unit(system)
        ]
        with suppress(Stuck):
            pairs = coprime_pairs(reducer.cases, U * V * (a * U + b * V), c, primes, exclusions)
            ratios = ([y * first - x * second, (a * x + b * y) * second + c * y * third] for x, y in pairs if x > 0 < y)
            wanted = unknowns_of(*system.equations)
            yield [point for each in ratios for point in reducer.solve(system.with_equations(each), wanted)]


def over(top: Monomial, bottom: Monomial) -> Monomial:
    return {i: top.get(i, 0) - bottom.get(i, 0) for i in {*top, *bottom}}


def by_fixed_power(system: System, reducer: Reducer) -> Iterator[Cover]:
    """czⁿW″ + aW + bW′ = 0. Let W/W″ = dtⁿ and z/t = U/V. Then V is an S-unit, which divides W if z is an integer. And

    cUⁿ + adVⁿ = −bdVⁿ·W′/W

    is b times an S-unit. At each pair, that is an equation between two products of powers.
    """
    for power, first, second in permutations(terms) if len(terms := terms_of(system)) == 3 else ():
        unknowns, n = unknowns_of(power.coefficient), int(power.coefficient.total_degree())
        if len(unknowns) != 1 or unknowns_of(first.coefficient, second.coefficient) or has_unit(system):
            continue
        c, a, b = (each.coefficient.leading_coefficient() for each in (power, first, second))
        allowed = primes_in(system, first.monomial) | system.primes_of(*unknowns)
        primes = primes_in(system, power.monomial, second.monomial) | allowed
        exclusions, wanted = [(V, prime) for prime in primes - allowed], unknowns_of(*system.equations)
        with suppress(Stuck):
            ratios = [
                (c * x**n + a * d * y**n) * polynomial_of(first.monomial)
                + b * d * y**n * polynomial_of(second.monomial)
                for d in classes_of(system, over(first.monomial, power.monomial), n)
                for x, y in coprime_pairs(reducer.cases, V * (c * U**n + a * d * V**n), b, primes, exclusions)
                if y > 0
            ]
            parts = (system.with_equations([ratio, *system.equations]) for ratio in ratios)
            yield [point for part in parts for point in reducer.solve(part, wanted)]
