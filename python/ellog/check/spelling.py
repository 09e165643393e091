"""From the many ways to type an equation to one list of tokens."""

import re
import unicodedata
from collections.abc import Callable

GREEK = dict(
    zip(
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon"
            " phi chi psi omega",
        ),
        "αβγδεζηθικλμνξοπρστυφχψω",
        strict=True,
    )
)
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}
BINOMIALS = ("binomial", "binom", "choose", "comb", "c")

# Pasted calls whose whole meaning is one equation, or one list of coefficients.
WRAPPERS = [
    r"Elliptic Curve defined by (.*) over Rational Field",
    r"\w+\s*:?=\s*((?:EllipticCurve|ellinit)\(.*\))",
    r"(.*)\.integral_points\(\)",
    r"(?:IntegralPoints|EllipticCurve|ellinit|diophantine)\((.*)\)",
    r"(?:Solve|Reduce)\[(.*),\s*\{\s*\w+\s*,\s*\w+\s*\}\s*,\s*Integers\s*\]",
]
SPELLINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"\\(begin|end|tag|label)\{[^{}]*\}|\\\\\s*$|[\u200b-\u200d\u2060\ufeff]", ""),
    (r"\\math(?:rm|it)\{(\w+)\}", r" \1 "),
    (r"\$|\\[\[\]()]|\\left|\\right|\\limits|\\displaystyle|\\[bB]igg?[lr]?|\\q?quad|\\[,;:! ]|[&~]", " "),
    (r"^[^=:]*:(?!=)|[.,;?]\s*$", ""),
    (r"[⁰¹²³⁴-⁹⁺⁻]+", lambda match: f"^({unicodedata.normalize('NFKC', match[0])})"),
    (r"[₀-₉]+", lambda match: f"_{unicodedata.normalize('NFKC', match[0])} "),
    (r"(?<![0-9])[¼-¾⅐-⅞]", lambda match: f"({unicodedata.normalize('NFKC', match[0])})"),
    (r"[\U0001d400-\U0001d7cbℎ]", lambda match: unicodedata.normalize("NFKC", match[0])),
    (r"\*\*", "^"),
    (r"==", "="),
    (r"[×·⋅∗]|\\cdot(?!s)|\\times", "*"),
    (r"[−‐‑‒–—―]", "-"),
    (r"[÷∕⁄]|\\div", "/"),
    (r"\\([{}])", r"\1"),
    (r"\\[dt](frac|binom)", r"\\\1"),
    (r"\\(?:var)?([A-Za-z]+)", lambda match: GREEK.get(match[1], match[0])),
    (r"\schoose\s(?!\s*[(\[{][^()]*,)", r" \\choose "),
    (r"(?<!\\sum)_\{(\w+)\}", r"_\1 "),
]
TOKEN = re.compile(r"[0-9]*\.[0-9]+|[0-9]+|\\[A-Za-z]+|([^\W\d_]+)(_?[0-9]+|_[a-z])?|\.\.|\S")


def unwrapped(text: str) -> str:
    """The equation inside a pasted call, or the one that a list of coefficients stands for."""
    text = text.strip().rstrip(";")
    for pattern in WRAPPERS:
        if match := re.fullmatch(pattern, text):
            return unwrapped(match[1])
    if match := re.fullmatch(r"Eq\(([^,]*),([^,]*)\)", text):
        return f"{match[1]} = {match[2]}"
    match = re.fullmatch(r"[\[(]([^\[\]=]*)[\])]\.?", text)
    if match and match[1].count(",") in (1, 4) and not re.search(r"[^\W\d]", match[1]):
        a1, a2, a3, a4, a6 = (["0"] * 3 + match[1].split(","))[-5:]
        return f"y^2 + ({a1})x y + ({a3})y = x^3 + ({a2})x^2 + ({a4})x + ({a6})"
    # 2e3 is a number, unless e3 stands alone too or is needed as an unknown.
    scientific = re.sub(r"(?<![\w.^])([0-9]+(?:\.[0-9]+)?)[eE]([0-9]+)\b", r"(\1*10^\2)", text)
    is_number = len(set(re.findall(r"[^\W\d]", scientific))) > 1 and not re.search(r"[eE][0-9]", scientific)
    return scientific if is_number else text


def is_word(letters: str) -> bool:
    return letters in GREEK or len(letters) > 3 or (len(letters) == 3 and list(letters) != sorted(letters))


def tokens_of(text: str, keeps_whole: Callable[[str], bool]) -> list[str]:
    """A run of letters is split into single ones, unless it is a function's name or `keeps_whole` says so."""
    for pattern, replacement in SPELLINGS:
        text = re.sub(pattern, replacement, text.strip())
    tokens = []
    for match in TOKEN.finditer(text):
        letters, subscript = match[1], match[2] or ""
        if letters is None or letters.lower() in (*BINOMIALS, "sum") or keeps_whole(letters):
            tokens.append(match[0])
        else:
            tokens += [*letters[:-1], letters[-1] + subscript]
    return tokens
