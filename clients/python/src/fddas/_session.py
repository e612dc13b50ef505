"""Keeps one program alive, and runs command lines in it one at a time."""

from __future__ import annotations

import atexit
import os
import shlex
import shutil
import threading
import warnings
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Union

from ._errors import Error, InputError, InputWarning
from ._records import Record, decode
from ._server import Listener, Server

# The program's exit codes.
SUCCESS = 0
BAD_INPUT = 2


@dataclass(frozen=True)
class Scratch:
    """A word of a command line that stands for a temporary file: its content if given, else what was last written."""

    name: str
    content: bytes | None = None


Word = Union[str, Scratch]


@dataclass(frozen=True)
class Outcome:
    """How a command ended."""

    exit_code: int
    output_text: str
    error_text: str
    document: Record | None

    def warn(self, stacklevel: int) -> None:
        """Passes on the program's warnings. ``stacklevel`` counts from the caller, as for ``warnings.warn``."""
        for line in self.error_text.splitlines():
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), InputWarning, stacklevel=stacklevel + 1)

    def error(self) -> Error:
        """What to raise, if the command has failed."""
        lines = [line for line in self.error_text.splitlines() if not line.startswith("warning: ")]
        message = "\n".join(line.removeprefix("error: ") for line in lines) or f"fddas ended with code {self.exit_code}"
        return InputError(message) if self.exit_code == BAD_INPUT else Error(message)


class _Session:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._server: Server | None = None
        _sessions.add(self)

    def run(self, *commands: Sequence[Word], listener: Listener | None = None) -> list[Outcome]:
        """Runs the commands until one fails. They share their temporary files."""
        with self._lock:
            try:
                server, scratch = self._connect()
                outcomes = []
                for words in commands:
                    outcomes.append(_run(server, scratch, words, listener))
                    if outcomes[-1].exit_code != 0:
                        break
                return outcomes
            except BaseException:
                # After Ctrl-C the program is still at work, and its reply must not answer the next request.
                self._disconnect()
                raise

    def close(self) -> None:
        with self._lock:
            self._disconnect()

    def close_at_exit(self) -> None:
        """A daemon thread may hold the lock for good. Its program ends with this process, as after a kill."""
        if self._lock.acquire(blocking=False):
            self._disconnect()
            self._lock.release()

    def leave_to_parent(self) -> None:
        """A forked child starts a program of its own, and must not hold the parent's open."""
        self._lock = threading.Lock()
        if self._server is not None:
            self._server.release()
        self._server = None

    def _connect(self) -> tuple[Server, Path]:
        command = _command()
        if self._server is not None and self._server.command == command:
            try:
                return self._server, self._server.greet()
            except Error:
                pass  # It has died since the last call.
        self._disconnect()
        self._server = Server(command)
        return self._server, self._server.greet()

    def _disconnect(self) -> None:
        server = self._server
        self._server = None
        if server is not None:
            server.stop()


def _command() -> list[str]:
    """FDDAS is a path, or else a command such as ``dotnet fddas.dll``."""
    program = os.environ.get("FDDAS", "").strip() or "fddas"
    return [program] if shutil.which(program) else command_words(program, is_windows=os.name == "nt")


def command_words(command: str, is_windows: bool) -> list[str]:
    """The words without their quotes. On Windows a backslash parts folders, and only double quotes count."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    if is_windows:
        lexer.escape = ""
        lexer.quotes = '"'
    try:
        return list(lexer)
    except ValueError as fault:
        raise Error(f"FDDAS is neither a program nor a command: {fault}") from None


def _run(server: Server, scratch: Path, words: Sequence[Word], listener: Listener | None) -> Outcome:
    for word in words:
        if isinstance(word, Scratch) and word.content is not None:
            (scratch / word.name).write_bytes(word.content)
    args = [str(scratch / word.name) if isinstance(word, Scratch) else word for word in words]
    reply = Record(decode(server.ask({"args": args, "folder": os.getcwd()}, listener)))
    return Outcome(reply.exit_code, reply.out, reply.error.replace(f"{scratch}{os.sep}", ""), reply.document)


def _leave_all_to_parent() -> None:
    for session in _sessions:
        session.leave_to_parent()


_sessions: weakref.WeakSet[_Session] = weakref.WeakSet()
_session = _Session()
run = _session.run
atexit.register(_session.close_at_exit)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_all_to_parent)


def run_apart(words: Sequence[Word], listener: Listener) -> Outcome:
    """Runs a command in a program of its own, so that the listener is free to call the usual one."""
    session = _Session()
    try:
        return session.run(words, listener=listener)[0]
    finally:
        session.close()


def close() -> None:
    """Ends the program now rather than when Python ends. The next call starts it again."""
    _session.close()
