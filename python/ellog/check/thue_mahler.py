"""Solves the equations F(X, Y) = ±m·(a product of primes of S) of one `thue` record, with its witnesses."""

from collections.abc import Iterator, Sequence
from math import gcd

from flint import acb, arb, fmpq_mpoly

from .balls import floor_of_upper, maximum, real_roots, total, with_rising_precision
from .certificate import Record
from .discs import Disc, down_to_rays, largest_exponent, lattices_with, top_discs
from .factor_witnesses import Factor, Witnesses
from .form_reduction import Vector, composed, image, reduction_of
from .forms import changed, coefficients_of, dehomogenised, norm
from .number_field import bits_of
from .outcome import Outcome, require
from .pair_search import Search, Slopes
from .plane import primitive, without_primes
from .relation import Relation, Root
from .thue import solve_reducible
from .tiny_forms import AdicForms, RealForms, capped, zero_at

# The pairs at which the prime divides the form are not wanted.
Exclusion = tuple[fmpq_mpoly, int]
# For each form: the discs that were allowed, each by its prime and its centre, and the pairs that were found.
Solved = dict[str, dict[frozenset[tuple[int, Vector]], set[Vector]]]


def is_excluded(vector: Vector, prime: int, exclusions: Sequence[Exclusion]) -> bool:
    return any(other == prime and form(*vector).p % prime == 0 for form, other in exclusions)


def root_count(discs: Sequence[Disc]) -> int:
    return sum(disc.is_ray() for disc in down_to_rays(discs))


class Equation:
    """A primitive form of degree n ≥ 3 with no repeated factor, which is to be an S-unit."""

    def __init__(self, form: fmpq_mpoly, primes: Sequence[int], exclusions: Sequence[Exclusion]) -> None:
        self.form, self.exclusions, self.degree = form, exclusions, int(form.total_degree())
        self.factors = [primitive(factor) for factor, _ in form.factor()[1]]
        self.real_roots = len(real_roots(dehomogenised(form))) + (coefficients_of(form)[0] == 0)
        every = {prime: top_discs([form], prime) for prime in primes}
        allowed = {p: [disc for disc in every[p] if not is_excluded(disc.vector, p, exclusions)] for p in primes}
        # The primes that can divide the form.
        self.discs = {prime: discs for prime, discs in allowed.items() if discs}
        self.shape = (self.real_roots, *map(root_count, self.discs.values()))
        self.places = frozenset((prime, disc.vector) for prime, discs in self.discs.items() for disc in discs)

    def tiny_forms(self, factors: Sequence[Factor], whole: Relation) -> Iterator[tuple[int, RealForms | AdicForms]]:
        """For each root at ∞, written 0, and at each prime. The field of a rational root is left out."""
        for factor in factors:
            is_rational = factor.field.degree == 1
            relation = Relation([f for f in factors if f is not factor], whole.primes) if is_rational else whole
            if is_rational:
                yield 0, RealForms(relation, Root(factor, True, acb(factor.alpha[0]), acb(factor.beta[0]), []))
            else:
                yield from (
                    (0, RealForms(whole, root)) for root in whole.roots if root.factor is factor and root.is_real
                )
            for prime in self.discs:
                for ideal in factor.ideals[prime]:
                    has_root = ideal.ramification == ideal.residue_degree == 1
                    if has_root and not is_excluded(zero_at(factor, ideal, 1), prime, self.exclusions):
                        yield prime, AdicForms(relation, factor, ideal)

    def size_within(self, caps: dict[int, int]) -> tuple[dict[int, int], arb]:
        """If the caps hold: the largest exponent of each prime, and by `Slopes` a bound for log‖v‖."""
        exponents = {prime: largest_exponent(discs, caps.get(prime, 0)) for prime, discs in self.discs.items()}
        log_value = total(exponent * arb(prime).log() for prime, exponent in exponents.items())
        return exponents, (log_value + Slopes(self.form).loss(caps.get(0, 0)).log()) / self.degree

    def bounds(self, factors: Sequence[Factor]) -> tuple[dict[int, int], arb]:
        """Caps, and a bound for log‖v‖ on the solutions that break one. Rounds follow while the bound falls."""
        whole = Relation(factors, list(self.discs))
        forms, log_size = list(self.tiny_forms(factors, whole)), whole.initial_bound()
        assert len(forms) == sum(self.shape)
        while True:
            caps, exception = dict.fromkeys([0, *self.discs], 0), arb(0)
            for place, each in forms:
                cap, on_line = capped(each, self.degree, log_size)
                caps[place], exception = max(caps[place], cap), exception.max(on_line)
            lower = maximum([self.size_within(caps)[1], exception, arb(1)]).upper()
            if not lower < log_size * 3 / 4:
                return caps, exception
            log_size = lower

    def search(self, caps: dict[int, int], exception: arb) -> set[Vector]:
        """Within the caps, and then without them up to the exceptions, where 1 ≤ |F| ≤ ‖F‖·‖v‖ⁿ."""
        exponents, log_size = self.size_within(caps)
        found = Search(self.form, self.discs, exponents, Slopes(self.form).loss(caps.get(0, 0))).up_to(log_size)
        if not exception.is_zero():
            log_value = self.degree * exception + arb(norm(self.form)).log()
            exponents = {prime: floor_of_upper(log_value / arb(prime).log()) for prime in self.discs}
            found |= Search(self.form, self.discs, exponents, (self.degree * exception).exp()).up_to(exception)
        return found

    def solve(self, witnesses: Witnesses) -> set[Vector]:
        if len(self.factors) > 1 and not self.discs:
            return {(int(x.p), int(y.p)) for x, y in solve_reducible(self.form) if x.q == y.q == 1}
        caps: dict[int, int] = {}
        exception, bits = arb(0), 256 + 8 * norm(self.form).bit_length()
        if any(self.shape):
            factors = [witnesses.factor(factor, list(self.discs)) for factor in self.factors]
            products = [g for f in factors for g in (f.witness.generator, *f.field.units)]
            products += [ideal.generator for f in factors for prime in self.discs for ideal in f.ideals[prime]]
            rank = len(products) - len(self.discs)
            own = bits + 4 * max(len(each) + bits_of(each) for each in products) + 64 * rank * (rank + 4)
            caps, exception = with_rising_precision(own, lambda: self.bounds(factors))
        bits += 8 * floor_of_upper(with_rising_precision(bits, lambda: self.size_within(caps)[1].max(exception)))
        return with_rising_precision(max(bits, 256), lambda: self.search(caps, exception))


class Solver:
    """For one set of primes. Solvers may share what they have `solved`, which also serves an equation with fewer
    discs."""

    def __init__(self, witnesses: Witnesses, primes: Sequence[int], solved: Solved) -> None:
        self.witnesses, self.primes, self.solved = witnesses, primes, solved
        self.equations: list[Equation] = []

    def solve(self, form: fmpq_mpoly, multiplier: int = 1, exclusions: Sequence[Exclusion] = ()) -> set[Vector]:
        """Includes the coprime pairs, with both signs, at which the form is ±multiplier times an S-unit."""
        content = without_primes(gcd(*coefficients_of(form)), self.primes)
        if multiplier % content:
            return set()
        found: set[Vector] = set()
        for lattice in lattices_with(primitive(form), without_primes(multiplier, self.primes) // content):
            change = composed(lattice, reduction_of(primitive(changed(form, lattice))))
            reduced = primitive(changed(form, change))
            equation = Equation(reduced, self.primes, [(changed(other, change), prime) for other, prime in exclusions])
            known = self.solved.setdefault(repr(reduced), {})
            pairs = next((pairs for places, pairs in known.items() if equation.places <= places), None)
            if pairs is None:
                pairs = known[equation.places] = equation.solve(self.witnesses)
            self.equations.append(equation)
            found |= {image(change, vector) for vector in pairs}
        return {(x, y) for x, y in found if gcd(x, y) == 1}

    def finish(self, stated: Record, outcome: Outcome) -> None:
        """The stated levels are for the solver's lattices, and this finds its own. So only their number is compared."""
        bounded = (each for each in self.equations if any(each.shape) and (each.discs or len(each.factors) == 1))
        shapes = {tuple(map(len, each.levels)) for rounds in stated.rounds or () for each in rounds}
        require(shapes == {each.shape for each in bounded}, "rounds", "they do not have a level for each root")
        outcome.checked.append(
            f"every Thue–Mahler equation ({len(self.equations)}), by the stated witnesses and its own bounds"
        )
