"""An answer as Jupyter shows it."""

import html
import re
from typing import Any

#: More solutions than this, and longer ones, are left to the text below them.
_SOLUTIONS_SHOWN = 40
_DIGITS_SHOWN = 120


def notebook_html(data: dict[str, Any], problem: str, text: str) -> str:
    """`data` is the answer's JSON, `problem` the LaTeX of what was understood, and `text` what the command prints."""
    is_proved = data["status"] in ("complete", "infinite") and not data["assumes"]
    rows = [row for row in data["solutions"] if sum(map(len, row)) <= _DIGITS_SHOWN][:_SOLUTIONS_SHOWN]
    listed = ", ".join(_mathematics(rf"\left({', '.join(map(_number, row))}\right)") for row in rows)
    if len(rows) < len(data["solutions"]):
        listed += f" and {len(data['solutions']) - len(rows)} more, in the text below"
    lines = [
        f"{_mathematics(problem)}, in {html.escape(_domain(data))}",
        f"<b>{html.escape(data['status'])}</b>: {html.escape(_meaning(data))}",
        f"({html.escape(', '.join(data['variables']))}) = {listed}" if data["solutions"] else "",
        f"<details><summary>As text</summary><pre>{html.escape(text)}</pre></details>",
    ]
    style = f"border-left: 4px solid {'#009e73' if is_proved else '#e69f00'}; padding-left: 0.8em"
    return f'<div style="{style}">{"".join(f"<div>{line}</div>" for line in lines if line)}</div>'


def _mathematics(latex: str) -> str:
    return f"${html.escape(latex)}$"


def _number(text: str) -> str:
    return re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", re.sub(r"[^-\d/]", "", text))


def _domain(data: dict[str, Any]) -> str:
    qualities = "".join(f"{word} " for word in ("positive", "coprime") if data.get(word))
    if data["primes"]:
        return f"{qualities}S-integers for S = {{{', '.join(map(str, data['primes']))}}}"
    return qualities + ("rationals" if data.get("rationals") else "integers")


def _meaning(data: dict[str, Any]) -> str:
    if data["status"] in ("partial", "error"):
        return f"there may be more solutions; {data.get('reason', 'nothing is proved')}"
    if data["status"] == "infinite":
        claim = "these are the first by height, and the text gives them all"
    else:
        claim = "there are no other solutions" if data["solutions"] else "there are no solutions"
    if data.get("scalings") and data["solutions"]:
        claim += ", up to " + " and ".join(scaling["rule"] for scaling in data["scalings"])
    return claim + (f", assuming {' and '.join(data['assumes'])}" if data["assumes"] else "")
