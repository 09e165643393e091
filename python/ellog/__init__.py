"""All solutions of a Diophantine problem, with a proof.

>>> import ellog
>>> answer = ellog.solve("y^2 = x^3 - 2")
>>> answer.status, answer.solutions
('complete', [(3, -5), (3, 5)])
"""

from ._errors import InputError, UnprovedWarning
from ._functions import curve, family, solve, tabulate
from ._results import Answer, Curve, Family, Table
from .check import Outcome, check

__all__ = [
    "Answer",
    "Curve",
    "Family",
    "InputError",
    "Outcome",
    "Table",
    "UnprovedWarning",
    "check",
    "curve",
    "family",
    "solve",
    "tabulate",
]
