"""Runs `gp` and `mwrank`. They are given numbers only, never a certificate's text."""

import json
import shutil
import subprocess
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

GP_SETTINGS = """default(debugmem, 0);
default(parisizemax, 2^32);
default(nbthreads, 1);
default(factor_proven, 1);
"""


class NoAnswer(Exception):
    """The program is missing or gave no result, so a part stays unchecked."""


@dataclass(frozen=True)
class Programs:
    choice: str
    timeout: float

    def __post_init__(self) -> None:
        if self.choice not in ("auto", "gp", "mwrank", "none"):
            raise ValueError(f"rank_with must be auto, gp, mwrank or none, not {self.choice!r}")
        if not 0 < self.timeout <= 10**6:
            raise ValueError("the time for the rank must be positive, and at most 10^6 seconds")

    def has(self, program: str) -> bool:
        return self.choice in ("auto", program) and shutil.which(program) is not None

    def run(self, command: list[str], script: str) -> str:
        if not self.has(command[0]):
            raise NoAnswer(f"{command[0]} is not installed, or was not chosen")
        try:
            result = subprocess.run(command, input=script, capture_output=True, text=True, timeout=self.timeout)
        except subprocess.TimeoutExpired as error:
            raise NoAnswer(f"{command[0]} did not finish in {self.timeout:g} s") from error
        except OSError as error:
            raise NoAnswer(f"{command[0]} could not be started: {error.strerror}") from error
        if result.returncode != 0:
            raise NoAnswer(f"{command[0]} failed")
        return result.stdout

    def gp(self, expression: str, definitions: str = "") -> Any:
        """The value of one expression, which must be made of integers and vectors. An error in it prints nothing."""
        output = self.run(["gp", "-q", "-f"], f"{GP_SETTINGS}{definitions}\n{{print({expression})}}\n")
        try:
            return json.loads(output)
        except ValueError as error:
            raise NoAnswer("gp gave no result") from error

    def descent(self, call: str) -> Any:
        """The value of a function of `descents.gp`."""
        return self.gp(call, files("ellog.check").joinpath("descents.gp").read_text(encoding="utf-8"))
