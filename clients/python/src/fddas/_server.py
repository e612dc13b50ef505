"""One ``fddas serve`` process, and the lines that go to and from it."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional

from ._errors import Error

PROTOCOL = "fddas-serve/1"

# How long a stopped search may take to write its files.
WIND_DOWN_SECONDS = 10

READ_BYTES = 1 << 16

# Hears a line that the program sends in the middle of a command, and returns any answer to it.
Listener = Callable[[Mapping[str, Any]], Optional[Mapping[str, Any]]]


class Server:
    """The program ends when its input does, so it does not outlive this process even if that is killed."""

    def __init__(self, command: Sequence[str]) -> None:
        self.command = command
        self._scratch: Path | None = None
        self._received = bytearray()
        try:
            # In a session of its own, the program does not hear a Ctrl-C that is meant for other Python code.
            self._process = subprocess.Popen(
                [*command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True)
        except OSError as fault:
            raise Error(
                f"cannot start '{command[0]}': {fault.strerror}; "
                "put fddas on the path, or name it in the environment variable FDDAS") from None
        assert self._process.stdin is not None and self._process.stdout is not None
        self._requests = self._process.stdin
        self._replies = self._process.stdout

    def greet(self) -> Path:
        """Shows that the program is alive. Returns the folder that it keeps for our files, and removes at its end."""
        greeting = self.ask({})
        if greeting.get("protocol") != PROTOCOL:
            raise Error(f"'{self.command[0]}' does not speak {PROTOCOL}; install the client of the same release")
        self._scratch = Path(greeting["scratch"])
        return self._scratch

    def ask(self, request: Mapping[str, Any], listener: Listener | None = None) -> dict[str, Any]:
        self._send(request)
        while True:
            message = self._receive()
            if listener is None or "exitCode" in message:
                return message
            answer = listener(message)
            if answer is not None:
                self._send(answer)

    def stop(self) -> None:
        """Ends the program, which first writes the files of a search that is under way."""
        self.release()
        try:
            self._process.wait(WIND_DOWN_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self._process.kill()
            self._process.wait()
            if self._scratch is not None:
                shutil.rmtree(self._scratch, ignore_errors=True)

    def release(self) -> None:
        """Closes this process's ends of the pipes."""
        self._requests.close()
        self._replies.close()
        # In a forked child, this tells Popen that the process is not its to wait for.
        self._process.poll()

    def _send(self, message: Mapping[str, Any]) -> None:
        unsent = json.dumps(message).encode() + b"\n"
        try:
            while unsent:
                unsent = unsent[os.write(self._requests.fileno(), unsent):]
        except OSError:
            raise self._ended() from None

    def _receive(self) -> dict[str, Any]:
        # A native solver may print lines of its own.
        line = self._read_line()
        while not line.startswith(b"{"):
            line = self._read_line()
        message: dict[str, Any] = json.loads(line)
        return message

    def _read_line(self) -> bytearray:
        has_line = b"\n" in self._received
        while not has_line:
            chunk = os.read(self._replies.fileno(), READ_BYTES)
            if not chunk:
                raise self._ended()
            self._received += chunk
            has_line = b"\n" in chunk
        line, _, self._received = self._received.partition(b"\n")
        return line

    def _ended(self) -> Error:
        self.stop()
        return Error(f"'{self.command[0]} serve' ended with code {self._process.returncode}, and gave no answer")
