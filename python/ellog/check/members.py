"""The list of a sweep's questions, `members.jsonl`, and whether it is the whole sweep that its heading names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import prod
from pathlib import Path

from flint import fmpq_mpoly, fmpz

from .certificate import Record, count, expect, flag, load, optional, record, sequence, text
from .cubic_algebras import algebras, largest_order
from .form_case import read_form
from .form_reduction import equivalence
from .forms import coefficients_of
from .language import Unreadable, read_equation, read_formula, whole_number
from .outcome import Malformed, Outcome, Rejected, require
from .plane import coefficients_in_u, prime_factors, swapped, valuation
from .spelling import tokens_of
from .statement import RESERVED
from .ternary_cubic import TernaryCubic
from .typed_text import Expansion, read_typed

HEADING = record(format=count, sweep=text, members=count)
MEMBER = record(
    problem=text,
    primes=sequence(count),
    positive=flag,
    coprime=flag,
    rationals=flag,
    count=optional(count),
    may_be_degenerate=flag,
    file=text,
)
TABLE = re.compile("the cubic algebras of the curves (?:of conductor ([1-9][0-9]*)|with good reduction outside (.*))")
FAMILY = re.compile(r"(.*) for (\w+=\S+(?: \w+=\S+)*)")
MOST_PRIMES = 8
LONGEST_RANGE = 10**8


def read_members(folder: Path) -> tuple[str, list[Record]]:
    try:
        heading, *lines = (folder / "members.jsonl").read_bytes().splitlines() or [b""]
    except OSError as error:
        raise Malformed(f"{error.filename} cannot be read: {error.strerror}") from error
    stated, members = HEADING(load(heading), "heading"), [MEMBER(load(line), "member") for line in lines]
    expect(stated.format == 1, "heading.format", "1")
    for member in members:
        expect(re.fullmatch(r"\w+\.json", member.file), "member.file", "the name of a file in the folder")
    require(len(members) == stated.members, "members", f"the list has {len(members)} of its {stated.members} lines")
    return stated.sweep, members


def is_degenerate(problem: str) -> bool:
    """Whether it plainly is: a curve that is reducible, a conic, a singular cubic, or quadratic over a conic."""
    try:
        curve = read_equation(problem)[1]
    except Unreadable:
        return False
    if curve.total_degree() < 3 or min(curve.degrees()) < 2 or [power for _, power in curve.factor()[1]] != [1]:
        return True
    for each in (curve, swapped(curve)):
        if each.degrees()[0] == 2:
            c, b, a = coefficients_in_u(each)
            return sum(factor.degree() for factor, power in (b * b - 4 * a * c).factor_squarefree()[1] if power % 2) < 3
    return curve.total_degree() == 3 and TernaryCubic(curve).is_singular()


def discriminant_of(form: fmpq_mpoly) -> int:
    a, b, c, d = coefficients_of(form)
    return b * b * c * c - 4 * a * c**3 - 4 * b**3 * d - 27 * a * a * d * d + 18 * a * b * c * d


def primes_in(listed: str) -> Iterator[int]:
    """As in `--primes`: such as `2,3`, `{5 3}`, `..7` or `3..7`."""
    for part in filter(None, re.split(r"[\s,{}\[\]]+", listed)):
        if not (match := re.fullmatch(r"(?:([0-9]{0,18})\.\.)?([0-9]{1,18})", part)):
            raise Unreadable(f"{part} is neither a prime nor a range")
        yield from values_of(f"primes({match[2] if match[1] is None else match[1] or 2}..{match[2]})")


def check_table(heading: re.Match[str], members: Sequence[Record], outcome: Outcome) -> None:
    """The form is odd, so its positive values are enough."""
    conductor = int(fmpz(heading[1] or 1))
    primes = sorted({2, *prime_factors(conductor), *primes_in(heading[2] or "")})
    if len(primes) > MOST_PRIMES:
        raise Unreadable("it has too many primes")
    right_side = " = " + "*".join(f"{prime}^e_{place}" for place, prime in enumerate(primes, 1)) + ", gcd(x, y) = 1"
    stated = defaultdict(list)
    for member in members:
        if member.problem.endswith(right_side) and not (member.positive or member.rationals or member.primes):
            with suppress(Unreadable):
                form = read_form(member.problem.removesuffix(right_side).translate(str.maketrans("xyUV", "UVxy")))
                if form.total_degree() == 3:
                    stated[discriminant_of(form)].append(form)
    own = list(algebras({prime: largest_order(prime, valuation(conductor, prime) == 1) for prime in primes}))
    for discriminant, form in own:
        is_there = any(equivalence(form, other) for other in stated[discriminant])
        what = f"the algebra of discriminant {discriminant}, with the form {list(coefficients_of(form))}"
        require(is_there, "members", f"{what}, is not among them")
    outcome.checked.append(f"that each cubic algebra ({len(own)}) is a member, by a list of its own")


def number_in(formula: str) -> int:
    try:
        return whole_number(read_formula(re.sub("[eE]", "*10^", formula), ["k"]), 10**4000)
    except Rejected as why:
        raise Unreadable(why.reason) from why


def values_of(ranges: str) -> Iterator[int]:
    for part in ranges.removesuffix(",").split(","):
        primes = re.fullmatch(r"primes\((.*)\)", part)
        ends = [number_in(end) for end in (primes[1] if primes else part).split("..")]
        if ends[-1] - ends[0] > LONGEST_RANGE:
            raise Unreadable("a range is too long")
        yield from (
            value for value in range(ends[0], ends[-1] + 1) if not primes or (value > 1 and fmpz(value).is_prime())
        )


def check_family(heading: re.Match[str], members: Sequence[Record], outcome: Outcome) -> None:
    """The members are in the order of the values, and the last parameter changes fastest."""
    ranges = {name: list(values_of(values)) for name, _, values in (each.partition("=") for each in heading[2].split())}
    size = prod(map(len, ranges.values()))
    require(size == len(members), "members", f"the family has {size}, and the list has {len(members)}")
    words = {word for word in re.findall(r"[^\W\d]\w*", heading[1]) if word in RESERVED}
    names = [token for token in tokens_of(heading[1], words.__contains__) if token[0].isalpha() and token not in words]
    sequences = re.findall(r"(\w+)\([0-9]+\) ?=", heading[1])
    for member, values in zip(members, product(*ranges.values()), strict=True):
        own = read_typed(heading[1], names, sequences, dict(zip(ranges, values, strict=True)))
        expansion, stated = Expansion(), read_typed(member.problem, names, sequences, {})
        require(
            expansion.meaning(own)[1:] == expansion.meaning(stated)[1:], "members", f"{member.problem} is out of place"
        )
    outcome.checked.append(f"that the members ({size}) are those of the family and its ranges")


def check_members(sweep: str, members: Sequence[Record], outcome: Outcome) -> None:
    """The lines of a file are whatever the list says."""
    try:
        if table := TABLE.fullmatch(sweep):
            check_table(table, members, outcome)
        elif not sweep.startswith("the lines of "):
            if not (family := FAMILY.fullmatch(sweep)):
                raise Unreadable("it names no family")
            options = {(each.primes, each.positive, each.coprime, each.rationals, each.count) for each in members}
            require(len(options) <= 1, "members", "they do not all have the same options")
            check_family(family, members, outcome)
    except Unreadable as why:
        outcome.not_checked.append(f"that the members are those of the heading, which this checker cannot read: {why}")
