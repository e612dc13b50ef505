"""Shows how far a study has come."""

from __future__ import annotations

import sys
import time


class ProgressLine:
    """One line on the standard error, redrawn in place."""

    INTERVAL_SECONDS = 0.2

    def __init__(self) -> None:
        self._shown_at = 0.0
        self._width = 0

    def show(self, done: int, total: int, seconds_left: float | None) -> None:
        if done < total and time.monotonic() - self._shown_at < self.INTERVAL_SECONDS:
            return
        text = f"{done} of {total} drops"
        if seconds_left is not None and done < total:
            text += f", about {seconds_left:.0f} s left"
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._shown_at = time.monotonic()
        self._width = len(text)

    def end(self) -> None:
        if self._width > 0:
            print(file=sys.stderr)
        self._width = 0


def is_watched() -> bool:
    """Whether a person sees the standard error: on a terminal, or in a notebook."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
