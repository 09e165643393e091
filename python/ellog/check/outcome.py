"""What a check ends in, and the ways in which it can stop."""

from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["verified", "incomplete", "rejected", "undecided", "error"]
_LINES_SHOWN = 5


class Malformed(Exception):
    """The input is not a certificate."""


class Undecided(Exception):
    """A step is beyond this checker's limits, so the certificate is neither accepted nor rejected."""


class Rejected(Exception):
    """A step of the proof is wrong."""

    def __init__(self, part: str, reason: str) -> None:
        super().__init__(f"{part}: {reason}")
        self.part = part
        self.reason = reason


def require(condition: object, part: str, reason: str) -> None:
    """A comparison of balls is true only if it is sure, so a doubtful condition rejects."""
    if not condition:
        raise Rejected(part, reason)


@dataclass
class Outcome:
    """The result of a check. It is true only if every part of the proof was checked and holds."""

    verdict: Verdict = "undecided"
    claim: str = ""
    assumes: list[str] = field(default_factory=list)
    checked: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    part: str | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __str__(self) -> str:
        headline = {
            "verified": f"Verified: {self.claim}.",
            "incomplete": f"Checked in part, with no fault found. The claim is that {self.claim}.",
            "rejected": f"Rejected, in `{self.part}`: {self.reason}.",
            "undecided": f"Undecided: {self.reason}.",
            "error": f"Not a certificate: {self.reason}.",
        }[self.verdict]
        return "\n".join([headline, *_shown("Checked", self.checked), *_shown("NOT checked", self.not_checked)])


def _shown(heading: str, parts: list[str]) -> list[str]:
    """Of many lines, the first and the last ones. The last are about the problem as a whole."""
    lines = [f"{heading}: {part}." for part in parts]
    if len(lines) <= 2 * _LINES_SHOWN + 1:
        return lines
    left_out = f"{heading}: {len(lines) - 2 * _LINES_SHOWN} more parts, which --json lists."
    return [*lines[:_LINES_SHOWN], left_out, *lines[-_LINES_SHOWN:]]
