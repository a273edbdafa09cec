"""What a call raises. A missed target or an infeasible plan is an answer: see Result.ok."""

import re

_PLACE = re.compile(r'(?:--[\w-]+: )?([^"\n]+?):(\d+): ')


class Error(Exception):
    """A call gave no answer. `file` and `line` say where the cause lies, or are None."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        place = _PLACE.match(message)
        self.file: str | None = place[1] if place else None
        self.line: int | None = int(place[2]) if place else None


class InputError(Error, ValueError):
    """Bad usage or input, for which the program exits with 2."""


class SystemFailure(Error, OSError):
    """Memory ran out or a file could not be written, for which the program exits with 3."""
