"""A second checker of certificates. It shares no code with the solver, and does not need the compiled extension.

Start reading at `proof.py`. docs/second-checker.md says what is checked and what is trusted.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from .outcome import Outcome

__all__ = ["Outcome", "check"]


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    rank_with: Literal["auto", "gp", "mwrank", "none"] = "auto",
    rank_timeout: float = 300,
    processes: int = 1,
) -> Outcome:
    """Checks a certificate, given as JSON text, as parsed JSON, or by the path of its file.

    The path of a folder from `--certificates` stands for a whole sweep, which is checked in so many `processes`.

    The upper bound on the rank comes from the program `rank_with`, which gets `rank_timeout` seconds. "auto" is `gp`
    if that is installed, and else `mwrank`. Without such a bound the verdict is "incomplete" at best.
    """
    # Imported here, so that `import ellog` loads no FLINT.
    try:
        import flint  # noqa: F401
    except ImportError as error:
        raise ImportError("the second checker needs python-flint: pip install 'python-flint>=0.9'") from error
    from .certificate import read_certificate
    from .programs import Programs
    from .proof import check_certificate, concluded
    from .sweep import check_sweep

    programs = Programs(rank_with, rank_timeout)
    if processes < 1:
        raise ValueError("the number of processes must be positive")
    if isinstance(certificate, str | os.PathLike) and os.path.isdir(certificate):
        folder = Path(certificate)
        return concluded(lambda outcome: check_sweep(folder, programs, processes, outcome))
    return concluded(lambda outcome: check_certificate(read_certificate(certificate), programs, outcome))
