"""The commands of the program, as functions."""

from __future__ import annotations

import io
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ._errors import InputError
from ._options import option_words
from ._records import Record, encode, policy_keys
from ._session import BAD_INPUT, SUCCESS, Outcome, Scratch, Word, run

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

FileName = Union[str, "os.PathLike[str]"]
Policy = Union["Result", Mapping[str, Any], FileName]


class Scenario(Record):
    """A network and its targets, with the keys of a scenario file."""

    def __init__(self, values: Mapping[str, Any], json: bytes | None = None) -> None:
        """The program's own text goes back to it with each call, which is quicker than writing the numbers anew."""
        super().__init__(values)
        if json is not None:
            self.__dict__["_json"] = json

    @cached_property
    def _json(self) -> bytes:
        """A study's scenario comes without the text, which most functions never need."""
        return encode(self)

    def save(self, path: FileName) -> None:
        """Writes a .json, .mat or .npz file."""
        _call(["export", _scenario_word(self), "--out", _path_word(path)])


class Result(Record):
    """The answer of a solve, with the keys of a result file. Without a policy, ``total_power_w`` is None."""

    def save(self, path: FileName) -> None:
        """Writes a .json, .mat or .npz file, as the option ``out`` does."""
        _call(["export", Scratch("result.json", encode(self)), "--result", "--out", _path_word(path)])


class Maximum(Result):
    """The answer of ``maximise``, with the keys of a maximum's file. Without a policy, ``value`` is None."""


class Verdict(Record):
    """The answer of ``check`` or ``verify``. It is true if the policy passed, or the proof holds and meets ``gap``."""

    _holds: bool

    def __init__(self, values: Mapping[str, Any], holds: bool) -> None:
        super().__init__(values)
        self.__dict__["_holds"] = holds

    def __bool__(self) -> bool:
        return self._holds


class Comparison(Verdict):
    """The answer of ``compare``. It shows as its ``message``, which names the cells that moved."""

    def __repr__(self) -> str:
        return str(self.message)


def generate(*, out: FileName | None = None, **options: object) -> Scenario:
    """Draws a scenario of the paper's network. See ``fddas generate --help``."""
    outcome = _call(["generate", *option_words(options)])
    return _saved(_scenario(outcome), out)


def from_channels(
    Hd: ArrayLike | None,
    Hu: ArrayLike | None = None,
    Hsi: ArrayLike | None = None,
    G: ArrayLike | None = None,
    *,
    out: FileName | None = None,
    **options: object,
) -> Scenario:
    """Builds a scenario from channel matrices. See ``fddas import --help``; ``convention`` is required.

    Hd and Hu are users x antennas, Hsi is receiving x transmitting antennas, and G is uplink x downlink users.
    None means no such users for Hd and Hu, and no interference for Hsi and G.
    """
    sources = {
        "hd": "none" if Hd is None else "Hd[user,antenna]",
        "hu": "none" if Hu is None else "Hu[user,antenna]",
        "hsi": "zero" if Hsi is None else "Hsi[rx,tx]",
        "g": "zero" if G is None else "G[ul,dl]",
    }
    channels = Scratch("channels.npz", _npz({"Hd": Hd, "Hu": Hu, "Hsi": Hsi, "G": G}))
    # The output is emptied first, so that an earlier call's scenario can never be read for this one's.
    outcome = _call(
        ["import", channels, "--out", Scratch("scenario.json", b""), *option_words({**sources, **options})],
        ["export", Scratch("scenario.json")])
    return _saved(_scenario(outcome), out)


def from_dict(values: Mapping[str, Any]) -> Scenario:
    """Builds a scenario from its keys, such as a changed ``scenario.to_dict()``."""
    return _scenario(_call(["export", Scratch("scenario.json", encode(values))]))


def load(path: FileName) -> Scenario:
    """Reads a scenario from a .json, .mat or .npz file."""
    return _scenario(_call(["export", _path_word(path)]))


def load_result(path: FileName) -> Result:
    """Reads a result or a ``Maximum`` from a .json, .mat or .npz file, as it was written; ``check`` judges it."""
    values = _document(_call(["export", _path_word(path), "--result"]))
    return Maximum(values) if "goal" in values else Result(values)


def solve(scenario: Scenario | FileName, *, start_policy: Policy | None = None, **options: object) -> Result:
    """Finds the policy of least power. See ``fddas solve --help``. Infeasibility is a ``status``, not an exception.

    ``start_policy`` is anything that ``check`` takes as a policy, or a dictionary with only ``active``.
    """
    start: list[Word] = [] if start_policy is None else ["--start-policy", _policy_word(start_policy)]
    return Result(_document(_call(["solve", _scenario_word(scenario), "--json", *start, *option_words(options)])))


def maximise(scenario: Scenario | FileName, goal: str, **options: object) -> Maximum:
    """Finds the policy with the greatest "sinr" margin, "users" served, "rate" or "efficiency", and bounds that value.

    See ``fddas maximise --help``; ``proof=`` names a file for ``verify``. Infeasibility is a ``status``, not an
    exception.
    """
    words = option_words({"goal": goal, **options})
    return Maximum(_document(_call(["maximise", _scenario_word(scenario), "--json", *words])))


def check(scenario: Scenario | FileName, policy: Policy, **options: object) -> Verdict:
    """Judges a result, a file, or a dictionary with ``active``, ``beamformers`` and ``uplink_power_w``.

    A ``Maximum`` is judged under its own goal. ``no_targets=True`` judges any policy by the caps and the budget alone.
    """
    return _verdict(_call(["check", _scenario_word(scenario), _policy_word(policy), "--json", *option_words(options)]))


def verify(scenario: Scenario | FileName, proof: FileName, **options: object) -> Verdict:
    """Judges the file that ``solve`` or ``maximise`` wrote for ``proof=``. ``gap=`` also limits its gap."""
    return _verdict(_call(["verify", _scenario_word(scenario), _path_word(proof), "--json", *option_words(options)]))


def compare(old: FileName, new: FileName, **options: object) -> Comparison:
    """Compares two CSV tables cell by cell. See ``fddas compare --help`` for ``tolerance`` and ``absolute_tolerance``.

    The answer is true if no cell has moved, so a test needs only ``assert fddas.compare(stored, fresh)``.
    """
    outcome = _call(["compare", _path_word(old), _path_word(new), "--json", *option_words(options)])
    return Comparison(_document(outcome), holds=outcome.exit_code == SUCCESS)


def _call(*commands: Sequence[Word]) -> Outcome:
    """The last command's outcome. The first one's warnings are passed on: a later one would only repeat them."""
    outcomes = run(*commands)
    outcomes[0].warn(stacklevel=3)
    last = outcomes[-1]
    if last.exit_code == BAD_INPUT or (last.exit_code != SUCCESS and last.document is None):
        raise last.error()
    return last


def _document(outcome: Outcome) -> dict[str, Any]:
    if outcome.document is None:
        raise InputError("with these options the command returns nothing; run it in a shell")
    return outcome.document._values


def _scenario(outcome: Outcome) -> Scenario:
    return Scenario(_document(outcome), outcome.output_text.encode())


def _verdict(outcome: Outcome) -> Verdict:
    return Verdict(_document(outcome), holds=outcome.exit_code == SUCCESS)


def _saved(scenario: Scenario, path: FileName | None) -> Scenario:
    if path is not None:
        scenario.save(path)
    return scenario


def _scenario_word(scenario: Scenario | FileName) -> Word:
    return Scratch("scenario.json", scenario._json) if isinstance(scenario, Scenario) else _path_word(scenario)


def _policy_word(policy: Policy) -> Word:
    if isinstance(policy, Mapping):
        return Scratch("policy.json", encode(policy_keys(policy)))
    if isinstance(policy, Record):
        return Scratch("policy.json", encode(policy))
    if isinstance(policy, (str, os.PathLike)):
        return _path_word(policy)
    raise InputError(f"a policy must be a result, a file or a dictionary such as {{'active': [0, 3]}}, "
                     f"but is a {type(policy).__name__}")


def _path_word(path: FileName) -> str:
    """A name that starts with a dash must not be taken for an option."""
    name = os.fspath(path)
    return os.path.join(os.curdir, name) if name.startswith("-") else name


def _matrix(name: str, array: ArrayLike) -> Any:
    """A vector is refused: it could be one user's channel, or one antenna's."""
    try:
        matrix = np.asarray(array, dtype=np.complex128)
    except (TypeError, ValueError) as fault:
        raise InputError(f"{name}: is not an array of numbers: {fault}") from None
    if matrix.ndim != 2:
        raise InputError(f"{name}: must have two axes, but its shape is {matrix.shape}")
    return matrix


def _npz(arrays: Mapping[str, ArrayLike | None]) -> bytes:
    """An .npz file of those matrices that are given."""
    matrices = {name: _matrix(name, array) for name, array in arrays.items() if array is not None}
    file = io.BytesIO()
    np.savez(file, **matrices)
    return file.getvalue()
