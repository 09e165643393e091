"""A second checker of certificates. It shares no code with the solver, and does not need the compiled extension.

Start reading at `proof.py`. docs/second-checker.md says what is checked and what is trusted.
"""

import os
from collections.abc import Mapping
from typing import Any, Literal

from .outcome import Outcome

__all__ = ["Outcome", "check"]


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    rank_with: Literal["auto", "gp", "mwrank", "none"] = "auto",
    rank_timeout: float = 300,
) -> Outcome:
    """Checks a certificate, given as JSON text, as parsed JSON, or by the path of its file.

    The upper bound on the rank comes from the program `rank_with`, which gets `rank_timeout` seconds. "auto" is `gp`
    if that is installed, and else `mwrank`. Without such a bound the verdict is "incomplete" at best.
    """
    # Imported here, so that `import ellog` loads no FLINT.
    try:
        import flint  # noqa: F401
    except ImportError as error:
        raise ImportError("the second checker needs python-flint: pip install 'python-flint>=0.9'") from error
    from .programs import Programs
    from .proof import outcome_of

    return outcome_of(certificate, Programs(rank_with, rank_timeout))
