"""Studies with the user's own functions, and claims about them. The program does all the judging."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Union

from ._errors import InputError
from ._functions import Algorithm, OwnFunction
from ._options import option_words
from ._progress import ProgressLine, is_watched
from ._records import Record, decode
from ._session import Scratch, Word, run_apart
from ._tables import read_table
from ._toml import entries
from ._verbs import FileName, Scenario, load

Progress = Union[bool, None, Callable[[int, int], object]]

STUDY_FORMAT = "fddas-study/2"

# The program's exit codes for a finished study: without failed rows, and with some.
FINISHED = (0, 1)


class Claim(Record):
    """A judged claim. It is true only if its ``verdict`` is "held", and not "refuted" or "undecided".

    ``statement`` and ``finding`` say in words what was claimed and found, and ``points`` has the counts. After a
    refutation, ``counterexample`` is a Scenario, ``folder`` holds its files, and ``command`` is a shell command that
    judges it again. ``proof`` is a file for ``verify``, or None; ``proof_note`` says what it proves, or why not.
    """

    def __bool__(self) -> bool:
        return bool(self.verdict == "held")

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.statement} {self.finding}"


class StudyResults:
    """A finished study. ``pandas.DataFrame`` takes its ``rows`` and its ``summary`` as they are."""

    def __init__(self, command: _SweepCommand, judged: Iterable[Record]) -> None:
        self._command = command
        self.folder = command.folder
        self.drops_csv = self.folder / "drops.csv"
        self.summary_csv = self.folder / "summary.csv"
        self.page = self.folder / "verdicts" / "report.html"
        self.claims = tuple(self._claim(entry) for entry in judged)
        # The tables are read only when they are asked for, by when a later run may have replaced them.
        for table in (self.drops_csv, self.summary_csv):
            shutil.copyfile(table, command.private / table.name)

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        """A dictionary for each row of drops.csv. A number that is absent is NaN."""
        return read_table(self._command.private / self.drops_csv.name)

    @cached_property
    def summary(self) -> list[dict[str, Any]]:
        """A dictionary for each row of summary.csv."""
        return read_table(self._command.private / self.summary_csv.name)

    def claim(self, scheme: str, **keys: object) -> Claim:
        """Judges a claim about a scheme, and adds it to the ``page``.

        Say ``serves=True``, ``within_percent=1`` or ``beats="sca"``. The first two are measured against ``of``, by
        default the study's exact scheme, and the last may be ``by`` so much. It is claimed of every drop, unless of a
        ``share=0.9`` or ``on_average=True``. ``shrink=False`` keeps a counterexample whole.
        """
        (judged,) = self._command.run(["--claim=" + ", ".join(entries({"scheme": scheme, **keys}))], progress=False)
        return self._claim(judged)

    def __repr__(self) -> str:
        return f"StudyResults({str(self.folder)!r})"

    def _claim(self, judged: Record) -> Claim:
        values = {key: getattr(judged, key) for key in ("id", "scheme", "statement", "verdict", "finding", "points")}
        found = judged.counterexample
        folder = self.page.parent / judged.id
        return Claim({
            **values,
            "counterexample": found and load(folder / found.scenario),
            "folder": found and folder,
            "command": found and found.command and f"cd {shlex.quote(str(folder))} && {found.command}",
            "proof": found and found.proof and folder / found.proof,
            "proof_note": found and found.proof_note,
        })


def sweep(
    study: FileName | None = None,
    out: FileName | None = None,
    *,
    own: Mapping[str, Algorithm] | None = None,
    policies: Mapping[str, FileName] | None = None,
    threads: int | None = None,
    extend: bool = False,
    progress: Progress = None,
    **keys: object,
) -> StudyResults:
    """Runs a study, from its file or from its keys as keywords, and saves it in the folder ``out``.

    ``own`` names your functions. Each takes a Scenario, and returns the indices of the antennas to switch on, a mask, a
    policy or None. It is called on this thread, and may call this package. An exception fails one row. ``policies``
    names folders of answers. After Ctrl-C, the same call goes on from there. Without ``out``, the folder is temporary.

    ``progress`` is True, False, or a function of the drops done and their total; by default a terminal shows it.
    """
    command = _SweepCommand(study, keys, out, own or {}, policies or {}, threads)
    return StudyResults(command, command.run(["--extend"] if extend else [], progress))


class _SweepCommand:
    """``fddas sweep`` for one study. Its paths are absolute, since a claim may follow a change of directory."""

    def __init__(
        self,
        study: FileName | None,
        keys: Mapping[str, object],
        out: FileName | None,
        own: Mapping[str, Algorithm],
        policies: Mapping[str, FileName],
        threads: int | None,
    ) -> None:
        if study is not None and keys:
            raise InputError(f"{', '.join(keys)}: give a study as a file or as keywords, but not both")
        if not isinstance(own, Mapping) or not isinstance(policies, Mapping):
            raise InputError("own and policies must be dictionaries, such as {'greedy': greedy}")
        self.private = Path(tempfile.mkdtemp(prefix="fddas-study-"))
        weakref.finalize(self, _remove, self.private, os.getpid())
        self.folder = self.private / "results" if out is None else Path(out).absolute()
        self._functions = [OwnFunction(name, function) for name, function in own.items()]
        self._words: list[Word] = [
            "sweep",
            Scratch("study.toml", _study_text(keys).encode()) if study is None else str(Path(study).absolute()),
            "--json",
            *option_words({"out": self.folder, "threads": threads}),
            *(f"--policies={name}={Path(folder).absolute()}" for name, folder in policies.items()),
        ]
        for index, function in enumerate(self._functions):
            source = self.private / f"function-{index}.txt"
            source.write_bytes(function.source.encode(errors="replace"))
            self._words.append(f"--own={function.name}={source}")

    def run(self, words: Sequence[Word], progress: Progress) -> Sequence[Record]:
        """The claims that it judged."""
        line = ProgressLine()
        shows_line = progress is True or (progress is None and is_watched())

        def listen(message: Mapping[str, Any]) -> Mapping[str, Any] | None:
            event = Record(decode(message))
            if "call" in message:
                function: OwnFunction = self._functions[event.call]
                return function.reply(Scenario(event.scenario._values))
            if callable(progress):
                progress(event.done, event.total)
            elif shows_line:
                line.show(event.done, event.total, event.seconds_left)
            return None

        try:
            outcome = run_apart([*self._words, *words], listen)
        finally:
            line.end()
        outcome.warn(stacklevel=3)
        if outcome.exit_code not in FINISHED or not outcome.output_text:
            raise outcome.error()
        judged: Sequence[Record] = decode(json.loads(outcome.output_text))["claims"]
        return judged


def _study_text(keys: Mapping[str, Any]) -> str:
    """Its scenarios are named from the working directory, and not from wherever the text is put."""
    named = keys.get("scenarios")
    paths = [named] if isinstance(named, (str, os.PathLike)) else named
    try:
        scenarios = None if paths is None else [Path(path).absolute() for path in paths]
    except TypeError:
        raise InputError("scenarios: must name files or folders; write a Scenario with its save()") from None
    return "\n".join(entries({"format": STUDY_FORMAT, **keys, "scenarios": scenarios}))


def _remove(folder: Path, owner: int) -> None:
    """A forked child leaves the folder to its parent."""
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
