"""Every way to alter one field of a certificate, for comparing the two checkers."""

import copy
import re
from collections.abc import Iterator
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any

Path = tuple[str | int, ...]

# A label is replaced by each of the others in its set.
LABELS = [
    ["complete", "conditional", "partial"],
    ["GRH", "BSD", "generators"],
    ["david", "hajdu-herendi", "von-kaenel-matschke"],
    ["three-descent", "l-value", "l-derivative", "bsd", "assumed"],
    ["scaling", "fold", "discriminant", "unimodular", "square-factor"],
    ["weierstrass", "cubic", "cubic-covering", "quartic", "quartic-covering", "bounded", "runge", "local-obstruction"],
]


def scaled(decimal: str, factor: str, addend: str = "0") -> str:
    with localcontext(prec=len(decimal) + 10):
        return f"{(Decimal(decimal) * Decimal(factor) + Decimal(addend)).quantize(Decimal(decimal)):f}"


def other_texts(text: str) -> Iterator[tuple[str, str]]:
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        yield from [("+1", scaled(text, "1", "1")), ("-1", scaled(text, "1", "-1"))]
        yield from [("doubled", scaled(text, "2")), ("halved", scaled(text, "0.5")), ("negated", scaled(text, "-1"))]
    elif labels := next((labels for labels in LABELS if text in labels), None):
        yield from ((label, label) for label in labels)
    else:
        yield "renamed", "q"
        yield "+1", text + " + 1"
        yield "digit", re.sub(r"\d(?=\D*$)", lambda digit: str((int(digit[0]) + 1) % 10), text)


def other_values(value: Any, name: str | int) -> Iterator[tuple[str, Any]]:
    if isinstance(value, bool):
        yield "flipped", not value
    elif isinstance(value, int):
        yield from [("+1", value + 1), ("-1", value - 1), ("doubled", 2 * value), ("halved", value // 2)]
    elif isinstance(value, str):
        yield from other_texts(value)
    elif isinstance(value, list):
        yield from [("without first", value[1:]), ("without last", value[:-1]), ("emptied", [])]
        yield from [("last repeated", value + value[-1:]), ("reversed", value[::-1])]
    elif isinstance(value, dict):
        yield "with unknown field", value | {"unknown": 1}
        yield from ((f"without {key}", {k: v for k, v in value.items() if k != key}) for key in value)
    yield "null", None
    if name == "rank_proof":
        yield from ((label, label) for label in LABELS[3] if isinstance(value, dict))
        yield "two-descent", {"two-descent": {"isogeny": 0}}
    if name == "primes" and isinstance(value, list) and all(isinstance(prime, int) for prime in value):
        yield "with 11", sorted({*value, 11})
    if name == "route":
        yield "settled", "settled"


def paths(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Of a long list, only the first two items and the last."""
    yield path, value
    if isinstance(value, dict):
        for key, item in value.items():
            yield from paths(item, (*path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if index < 2 or index == len(value) - 1:
                yield from paths(item, (*path, index))


def replaced(value: Any, path: Path, new: Any) -> Any:
    if not path:
        return new
    result = copy.copy(value)
    result[path[0]] = replaced(value[path[0]], path[1:], new)
    return result


def with_bound(certificate: Any, index: int, bound: str) -> Any:
    """A height bound stands in two fields, the end of one shell and the start of the next. This changes both."""
    result = copy.deepcopy(certificate)
    sieve = result["route"]["logarithms"]["sieve"]
    ends = [(sieve, "initial_bound"), *((shell, "lower") for shell in sieve["shells"])]
    starts = [*((shell, "upper") for shell in sieve["shells"]), (sieve, "core")]
    for holder, name in (ends[index], starts[index]):
        holder[name] = bound
    return result


def logarithm_forgeries(certificate: Any) -> Iterator[tuple[str, Any]]:
    route = certificate["route"]["logarithms"]
    if not route["sieve"]:
        return
    shells = route["sieve"]["shells"]
    for index, bound in enumerate([route["sieve"]["initial_bound"], *(shell["lower"] for shell in shells)]):
        which = "bound of a shell" if index else "initial bound"
        for factor in ("0.5", "0.9") if index else ("0.5", "0.001", "0.000000001"):
            yield f"{which} times {factor}", with_bound(certificate, index, scaled(bound, factor))
        if index:
            yield f"{which} less 0.2", with_bound(certificate, index, scaled(bound, "1", "-0.2"))
            skipped = with_bound(certificate, index - 1, bound)
            del skipped["route"]["logarithms"]["sieve"]["shells"][index - 1]
            yield "shell skipped", skipped
    if saturation := route["group"]["saturation"]:
        for kept in range(len(saturation["primes"])):
            lower = {"index_bound": saturation["primes"][kept]["prime"] - 1, "primes": saturation["primes"][:kept]}
            yield "saturation cut short", replaced(certificate, ("route", "logarithms", "group", "saturation"), lower)


def thue_forgeries(certificate: Any) -> Iterator[tuple[str, Any]]:
    place = ("route", "thue")
    route = certificate["route"]["thue"]
    if coverings := route.get("coverings"):
        half = len(coverings) // 2
        yield "Selmer generator dropped", replaced(certificate, (*place, "coverings"), coverings[:half])
        yield "covering repeated", replaced(certificate, (*place, "coverings", -1), coverings[0])
    for index, field in enumerate(route.get("fields", [])[:3]):
        units = (*place, "fields", index, "units")
        one = ["1", "1"] + ["0"] * (len(field["polynomial"]) - 2)
        yield "unit replaced by 1", replaced(certificate, (*units, -1), [one])
        yield "unit squared", replaced(certificate, (*units, -1), [*field["units"][-1], one])
        if len(field["units"]) > 1:
            yield "units made dependent", replaced(certificate, (*units, -1), [*field["units"][0], one])


def forgeries(certificate: Any) -> Iterator[tuple[str, Any]]:
    """Changes of several fields that fit each other, as a solver with a wrong step would write them."""
    for hypothesis in ([], ["GRH"], ["BSD"], ["generators"]):
        status = "conditional" if hypothesis else "complete"
        yield f"assuming {hypothesis}", certificate | {"assumes": hypothesis, "status": status}
    if solutions := certificate["solutions"]:
        largest = max((x for x, _ in solutions), key=lambda x: abs(Fraction(x).numerator))
        yield "largest solutions lost", certificate | {"solutions": [pair for pair in solutions if pair[0] != largest]}
    if certificate["route"] != "settled":
        yield from (thue_forgeries if "thue" in certificate["route"] else logarithm_forgeries)(certificate)


def alterations(certificate: Any) -> Iterator[tuple[str, Any]]:
    """Each altered certificate, with the kind of its alteration."""
    for path, value in paths(certificate):
        place = ".".join(step for step in path if isinstance(step, str))
        for change, new in other_values(value, path[-1] if path else ""):
            if new != value:
                yield f"{place}: {change}", replaced(certificate, path, new)
    yield from ((kind, forged) for kind, forged in forgeries(certificate) if forged != certificate)
