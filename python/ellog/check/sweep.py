"""The check of a folder that `--certificates` wrote: each member has a certificate, which answers it and holds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from .certificate import Record, read_certificate
from .language import Unreadable
from .members import check_members, is_degenerate, read_members
from .outcome import Outcome, Rejected, require
from .programs import Programs
from .proof import check_certificate, concluded
from .statement import read_statement
from .typed_text import asks_the_same


def check_question(member: Record, certificate: Record, outcome: Outcome) -> None:
    """The text may add primes, and may make the unknowns rational."""
    require(certificate.statement is not None, "members", "its certificate has no statement")
    try:
        statement = read_statement(certificate.statement)
    except Unreadable as why:
        raise Rejected("statement", f"it is not in the canonical form: {why}") from why
    is_rational = member.rationals or any(clause.kind == "rational" for clause in statement.clauses)
    asked = member.positive, member.coprime, is_rational, {*member.primes, *statement.primes}
    options = certificate.positive, *(getattr(certificate, name, False) for name in ("coprime", "rationals"))
    is_same = asks_the_same(member.problem, statement, {})
    is_counted = member.count is None or getattr(certificate, "count", member.count) == member.count
    typed = certificate.problem if hasattr(certificate, "problem") else certificate.equation
    # Only a text that this checker and the certificate both tell from the member's shows that it is another question.
    is_other = is_same is False and typed != member.problem
    require(
        asked == (*options, set(certificate.primes)) and is_counted and not is_other,
        "members",
        "its certificate answers another question",
    )
    if not is_same:
        outcome.not_checked.append(f"that the text asks {certificate.statement}, which its certificate answers")


def check_member(folder: Path, programs: Programs, member: Record) -> Outcome | None:
    """None if it has no certificate."""

    def steps(outcome: Outcome) -> None:
        certificate = read_certificate(folder / member.file)
        check_question(member, certificate, outcome)
        unread, outcome.not_checked = outcome.not_checked, []
        check_certificate(certificate, programs, outcome)
        outcome.checked, outcome.not_checked = [], unread + outcome.not_checked

    return concluded(steps) if (folder / member.file).exists() else None


def outcomes_of(
    folder: Path, programs: Programs, members: Sequence[Record], processes: int
) -> Iterator[Outcome | None]:
    """FLINT's precision is global, so the work goes to processes."""
    check = partial(check_member, folder, programs)
    if min(processes, len(members)) <= 1:
        yield from map(check, members)
        return
    pool = ProcessPoolExecutor(min(processes, len(members)), get_context("spawn"))
    try:
        yield from pool.map(check, members, chunksize=1 + len(members) // (1000 * processes))
    finally:
        pool.shutdown(cancel_futures=True)


def check_sweep(folder: Path, programs: Programs, processes: int, outcome: Outcome) -> None:
    sweep, members = read_members(folder)
    outcome.claim = f"each member of the sweep of {sweep} has the solutions that its certificate lists"
    check_members(sweep, members, outcome)
    counts: Counter[str] = Counter()
    faults = []
    for member, inner in zip(members, outcomes_of(folder, programs, members, processes), strict=True):
        if inner is None:
            is_excused = member.may_be_degenerate and is_degenerate(member.problem)
            counts["degenerate" if is_excused else "missing"] += 1
            if not is_excused:
                outcome.not_checked.append(f"{member.problem}: it is missing, since it has no certificate")
            continue
        counts[inner.verdict] += 1
        outcome.assumes = sorted({*outcome.assumes, *inner.assumes})
        if inner.verdict in ("rejected", "error"):
            faults.append(Rejected(inner.part or "members", f"for {member.problem}, {inner.reason}"))
        outcome.not_checked += [
            f"for {member.problem}, {line}" for line in ([inner.reason] if inner.reason else inner.not_checked)
        ]
    if counts["degenerate"]:
        outcome.claim += f", but for the degenerate ones ({counts['degenerate']})"
    if outcome.assumes:
        outcome.claim += f", assuming {' and '.join(outcome.assumes)}"
    others = (f"{size} {verdict}" for verdict, size in sorted(counts.items()) if verdict not in ("verified", "missing"))
    outcome.checked.append(
        ", ".join([f"the members: {counts['verified']} verified", f"{counts['missing']} missing", *others])
    )
    if faults:
        raise faults[0]
