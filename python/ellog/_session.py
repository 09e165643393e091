"""Long-lived ellog processes, so that PARI and FLINT never load into the caller's."""

import atexit
import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ._command import program
from ._errors import InputError


class Session:
    """One process, which answers a line of JSON with another."""

    def __init__(self) -> None:
        # In a session of its own, a Ctrl-C at an idle prompt does not reach it.
        self.process = subprocess.Popen(
            [*program(), "__session"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        #: The arguments of the answer whose proof the process holds.
        self.solved: list[str] | None = None

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        """Waits without the GIL, and lets a KeyboardInterrupt through."""
        assert self.process.stdin and self.process.stdout
        with suppress(BrokenPipeError):
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()
        line = self.process.stdout.readline()
        if not line:
            raise RuntimeError(f"the ellog process ended with status {self.process.wait()}; see its standard error")
        reply: dict[str, Any] = json.loads(line)
        if "refusal" in reply:
            raise InputError(reply["refusal"])
        return reply

    def run(self, arguments: list[str]) -> dict[str, Any]:
        self.solved = None
        reply = self.ask({"run": arguments})
        self.solved = arguments
        return reply

    def release_pipes(self) -> None:
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(BrokenPipeError):
                assert pipe
                pipe.close()

    def close(self) -> None:
        self.process.kill()
        self.release_pipes()
        self.process.wait()


_idle: list[Session] = []


@contextmanager
def session() -> Iterator[Session]:
    """Lends an idle session, or a new one if other threads have them all."""
    lent = _take()
    try:
        yield lent
    except InputError:
        _idle.append(lent)
        raise
    except BaseException:
        lent.close()
        raise
    _idle.append(lent)


def _take() -> Session:
    with suppress(IndexError):
        while (found := _idle.pop()).process.poll() is not None:
            found.close()
        return found
    return Session()


@atexit.register
def _close_all() -> None:
    while _idle:
        _idle.pop().close()


def _disown_all() -> None:
    """After a fork the sessions are the parent's."""
    while _idle:
        inherited = _idle.pop()
        inherited.release_pipes()
        inherited.process.returncode = 0


os.register_at_fork(after_in_child=_disown_all)
