"""Reads a certificate: every field has its type, and none is unknown. Nothing here judges a proof."""

import json
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from flint import fmpq, fmpz

from .outcome import Malformed

LARGEST_FILE = 64 << 20

# An object of the certificate, with its fields as attributes and its numbers as `int` or `fmpq`.
Record = SimpleNamespace
Source = str | bytes | os.PathLike[str] | Mapping[str, Any]
# Takes a JSON value and its place in the file.
Reader = Callable[[Any, str], Any]


def expect(condition: object, place: str, what: str) -> None:
    if not condition:
        raise Malformed(f"`{place}` must be {what}")


def text(value: Any, place: str) -> str:
    expect(isinstance(value, str), place, "a string")
    return str(value)


def flag(value: Any, place: str) -> bool:
    expect(isinstance(value, bool), place, "true or false")
    return bool(value)


def count(value: Any, place: str) -> int:
    expect(type(value) is int and 0 <= value < 2**64, place, "a whole number below 2^64")
    return int(value)


def integer(value: Any, place: str) -> int:
    expect(re.fullmatch(r"-?[0-9]+", text(value, place)), place, "an integer in a string")
    return int(fmpz(value))


def fraction(value: Any, place: str) -> fmpq:
    expect(re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", text(value, place)), place, "a fraction in a string")
    numerator, _, denominator = value.partition("/")
    return fmpq(fmpz(numerator), fmpz(denominator or 1))


def decimal(value: Any, place: str) -> fmpq:
    expect(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text(value, place)), place, "a decimal in a string")
    whole, _, digits = value.partition(".")
    return fmpq(fmpz(whole + digits), 10 ** len(digits))


def unread(value: Any, place: str) -> Any:
    return value


def optional(reader: Reader) -> Reader:
    return lambda value, place: None if value is None else reader(value, place)


def sequence(reader: Reader, length: int | None = None) -> Reader:
    def read(value: Any, place: str) -> tuple[Any, ...]:
        expect(isinstance(value, list), place, "a list")
        expect(length in (None, len(value)), place, f"a list of {length}")
        return tuple(reader(item, f"{place}[{index}]") for index, item in enumerate(value))

    return read


def record(**fields: Reader) -> Reader:
    """A missing field is read as null, which only `optional` allows."""

    def read(value: Any, place: str) -> Record:
        expect(isinstance(value, dict), place, "an object")
        if unknown := value.keys() - fields.keys():
            raise Malformed(f"`{place}` has the unknown field {min(unknown)!r}")
        return Record(**{name: reader(value.get(name), f"{place}.{name}") for name, reader in fields.items()})

    return read


def choice(*words: str, **objects: Reader) -> Reader:
    """One of the words, or an object with one of the keys. It is read as (word, None) or (key, content)."""
    keys = {key.replace("_", "-"): reader for key, reader in objects.items()}

    def read(value: Any, place: str) -> tuple[str, Any]:
        if value in words:
            return value, None
        is_known = isinstance(value, dict) and len(value) == 1 and value.keys() <= keys.keys()
        expect(is_known, place, "one of " + ", ".join([*words, *keys]))
        [(key, content)] = value.items()
        return key, keys[key](content, f"{place}.{key}")

    return read


POINTS = sequence(sequence(fraction, 2))
MODEL = record(
    kind=text,
    steps=sequence(record(kind=text, definitions=sequence(text), equation=text)),
    coordinates=optional(sequence(text, 2)),
    map=optional(sequence(text, 2)),
    base_point=optional(sequence(text, 2)),
    region=optional(record(unknown=text, radius=integer, height_upper=optional(decimal))),
    inequalities=optional(
        record(slope=count, height_offset=decimal, logarithm_scale=decimal, limits=sequence(optional(decimal)))
    ),
    modulus=optional(integer),
)
GROUP = record(
    torsion=POINTS,
    generators=POINTS,
    rank_proof=choice("three-descent", "l-value", "l-derivative", "bsd", "assumed", two_descent=record(isogeny=count)),
    saturation=optional(record(index_bound=count, primes=sequence(record(prime=count, witnesses=sequence(count))))),
)
CELL = record(place=choice(real=count, prime=count), level=count, basis=sequence(sequence(integer)))
SIEVE = record(
    theorem=text,
    initial_bound=decimal,
    shells=sequence(record(upper=decimal, lower=decimal, cells=sequence(CELL))),
    core=decimal,
)
INTEGERS = sequence(integer)
FIELD = record(
    polynomial=INTEGERS,
    order=sequence(INTEGERS),
    units=sequence(sequence(INTEGERS)),
    primes=optional(
        sequence(
            record(prime=integer, element=INTEGERS, ramification=count, exponent=integer, generator=sequence(INTEGERS))
        )
    ),
    equations=sequence(
        record(
            form=INTEGERS,
            changes=sequence(sequence(sequence(integer, 2), 2)),
            root=INTEGERS,
            exponent=integer,
            generator=sequence(INTEGERS),
        )
    ),
)
ROUNDS = sequence(sequence(record(size_bits=integer, levels=sequence(sequence(count)))))
THUE = record(
    k=optional(integer),
    coverings=optional(sequence(sequence(integer, 5))),
    fields=optional(sequence(FIELD)),
    rounds=optional(ROUNDS),
)
CLAIM: dict[str, Reader] = {
    "format": count,
    "versions": optional(record(ellog=text, pari=text, flint=text)),
    "statement": optional(text),
    "variables": sequence(text),
    "primes": sequence(count),
    "positive": flag,
    "status": text,
    "assumes": sequence(text),
}
EQUATION = record(
    **CLAIM,
    equation=text,
    solutions=POINTS,
    curve=optional(sequence(integer, 5)),
    model=MODEL,
    route=choice("settled", thue=THUE, logarithms=record(group=GROUP, sieve=optional(SIEVE))),
)
FORM_CASE = record(
    statement=text,
    solutions=sequence(sequence(integer, 2)),
    thue=record(fields=optional(sequence(FIELD)), rounds=optional(ROUNDS)),
)


def case(value: Any, place: str) -> Any:
    return (FORM_CASE if isinstance(value, dict) and "thue" in value else EQUATION)(value, place)


def is_form_case(part: Record) -> bool:
    return hasattr(part, "thue")


PROBLEM = record(
    **CLAIM,
    problem=text,
    coprime=flag,
    solutions=sequence(sequence(fraction)),
    scalings=sequence(record(rule=text, multiply=INTEGERS, add=INTEGERS)),
    reduction=sequence(record(depth=count, rule=text, formulas=sequence(text))),
    cases=sequence(case),
)
PARTS = {
    "formula": record(
        kind=text, parameters=sequence(text), domain=text, values=sequence(text), constraint=optional(text)
    ),
    "recurrence": record(kind=text, index=text, first=sequence(INTEGERS), coefficients=INTEGERS, constants=INTEGERS),
    "curve": record(
        kind=text,
        coordinates=sequence(text, 2),
        equation=text,
        curve=sequence(integer, 5),
        generators=POINTS,
        torsion=POINTS,
        values=sequence(text),
        to_curve=sequence(text, 2),
        definitions=optional(sequence(text)),
    ),
}


def part(value: Any, place: str) -> Any:
    expect(isinstance(value, dict) and value.get("kind") in list(PARTS), place, "a formula, a recurrence or a curve")
    return PARTS[value["kind"]](value, place)


def verdict(value: Any, place: str) -> Any:
    """Its words are joined by underscores, unlike those of a rank's proof."""
    if isinstance(value, dict):
        value = {key.replace("_", "-"): content for key, content in value.items()}
    return choice("no_real_point", "no_lift", point=sequence(fraction, 2), no_point_at=prime_number)(value, place)


def prime_number(value: Any, place: str) -> int:
    return integer(value, place) if isinstance(value, str) else count(value, place)


def no_primes(value: Any, place: str) -> tuple[()]:
    expect(value is None, place, "absent")
    return ()


FAMILY = record(
    variables=sequence(text),
    parts=sequence(part),
    conditions=sequence(text),
    others=sequence(sequence(fraction)),
    weights=optional(sequence(count)),
    described=optional(sequence(text)),
)
ANSWER = record(
    **(CLAIM | {"primes": no_primes}),
    problem=text,
    coprime=flag,
    rationals=flag,
    count=count,
    solutions=sequence(sequence(fraction)),
    scalings=sequence(record(rule=text, multiply=sequence(text), add=sequence(text))),
    family=optional(FAMILY),
    groups=sequence(record(curve=sequence(integer, 5), assumes=sequence(text), group=GROUP)),
    torsors=sequence(record(torsor=text, verdict=verdict)),
)


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a repeated field, a person might read one value while the other is checked."""
    if len(dict(pairs)) < len(pairs):
        raise Malformed("an object has the same field twice")
    return dict(pairs)


def load(source: Source) -> Any:
    try:
        if isinstance(source, Mapping):
            source = json.dumps(dict(source))
        elif isinstance(source, os.PathLike) or (isinstance(source, str) and "{" not in source):
            with Path(source).open("rb") as file:
                source = file.read(LARGEST_FILE + 1)
        if len(source) > LARGEST_FILE:
            raise Malformed("it is larger than 64 MB")
        return json.loads(source, object_pairs_hook=without_repeats)
    except OSError as error:
        raise Malformed(f"{error.filename} cannot be read: {error.strerror}") from error
    except (ValueError, TypeError, RecursionError) as error:
        raise Malformed(f"it is not JSON: {error}") from error


def read_certificate(source: Source) -> Record:
    value = load(source)
    expect(isinstance(value, dict), "certificate", "an object")
    certificate: Record = (ANSWER if "torsors" in value else PROBLEM if "problem" in value else EQUATION)(
        value, "certificate"
    )
    expect(certificate.format == 3 or "torsors" not in value, "format", "3 where there are `torsors`")
    for each in (certificate, *getattr(certificate, "cases", ())):
        if is_form_case(each):
            expect(certificate.format == 3, "format", "3 where a case is a Thue–Mahler equation")
            continue
        expect(each.format in (1, 2, 3), "format", "1, 2 or 3, the formats that this checker knows")
        expect((each.statement is None) == (each.format < 3), "statement", "there in format 3, and in no earlier one")
    return certificate
