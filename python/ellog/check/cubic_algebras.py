"""The cubic algebras of a table of curves, each by the cubic form of its ring of integers (docs/tables.md)."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod

from flint import fmpq_mpoly

from .cubic_forms import irreducible_with_invariant, is_not_maximal
from .form_reduction import equivalence
from .forms import form_of
from .plane import is_integral, primitive


def largest_order(prime: int, is_multiplicative: bool) -> int:
    """Of the discriminant. A ramification index e adds e − 1 to it, and at most e·ord(e) more if it is wild.

    With multiplicative reduction at an odd prime, inertia fixes a point of order 2, so e ≤ 2.
    """
    return 3 if prime == 2 else 1 if is_multiplicative else 5 if prime == 3 else 2


def forms_with(discriminant: int) -> Iterator[fmpq_mpoly]:
    """They meet each class of forms that could be a maximal order, for a discriminant that is 0 or 1 modulo 4.

    Such a reducible one is Y times a monic quadratic. And 3F has the shape of `cubic_forms.py`, with the invariant −3D.
    """
    yield form_of([0, 1, discriminant % 4, -(discriminant // 4)])
    thirds = (each.form / 3 for each in irreducible_with_invariant(-3 * discriminant))
    yield from filter(is_integral, thirds)


def algebras(orders: Mapping[int, int]) -> Iterator[tuple[int, fmpq_mpoly]]:
    """Each once, with its discriminant, which has only these primes and at most these orders."""
    for sign, *powers in product((1, -1), *([prime**i for i in range(order + 1)] for prime, order in orders.items())):
        discriminant = sign * prod(powers)
        found: list[fmpq_mpoly] = []
        for form in forms_with(discriminant) if discriminant % 4 < 2 else ():
            is_maximal = form in (primitive(form), -primitive(form)) and not any(
                is_not_maximal(form, p) for p in orders
            )
            if is_maximal and not any(equivalence(form, other) for other in found):
                found.append(form)
                yield discriminant, form
