"""All integer or S-integer solutions of an equation of genus 1, with a proof.

>>> import ellog
>>> answer = ellog.solve("y^2 = x^3 - 2")
>>> answer.status, answer.solutions
('complete', [(3, -5), (3, 5)])
"""

from ._errors import InputError, UnprovedWarning
from ._functions import curve, family, solve
from ._results import Answer, Curve
from .check import Outcome, check

__all__ = ["Answer", "Curve", "InputError", "Outcome", "UnprovedWarning", "check", "curve", "family", "solve"]
