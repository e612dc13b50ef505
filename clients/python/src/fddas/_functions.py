"""A user's function as a scheme of a study."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._records import Record, encode, policy_keys
from ._source import source_of
from ._verbs import Scenario

Algorithm = Callable[[Scenario], object]

ANSWER_KEYS = ("status", "active", "selection", "beamformers", "uplink_power_w", "uplink_power_dbm")


class OwnFunction:
    """Turns what the function returns into the keys of an answer's file. The program judges them."""

    def __init__(self, name: str, function: Algorithm) -> None:
        if not isinstance(name, str) or not callable(function):
            raise InputError(f"own: must map names to functions, but has {name!r}: {type(function).__name__}")
        self.name = name
        self.source = source_of(function)
        self._function = function
        self._gives_numeric_masks = False

    def reply(self, scenario: Scenario) -> dict[str, str]:
        """An exception fails one row. Ctrl-C is not one of those, and ends the study."""
        try:
            return {"answer": encode(self._keys(self._function(scenario), scenario.antennas.count)).decode()}
        except Exception as fault:
            # Half of a surrogate pair, as from a file's name, is not text that the program can read.
            return {"error": f"{type(fault).__name__}: {fault}".encode(errors="replace").decode()}

    def _keys(self, answer: object, antennas: int) -> Mapping[str, Any]:
        if answer is None:
            return {"status": "unknown"}
        if isinstance(answer, Record):
            return {key: getattr(answer, key, None) for key in ANSWER_KEYS}
        if isinstance(answer, Mapping):
            return policy_keys(answer)
        if isinstance(answer, (str, bytes)) or not isinstance(answer, Iterable):
            raise TypeError(f"the function must return indices, a mask, a policy or None, not {type(answer).__name__}")
        chosen = np.atleast_1d(np.squeeze(np.asarray(list(answer))))
        return {"selection" if self._is_mask(chosen, antennas) else "active": chosen}

    def _is_mask(self, chosen: Any, antennas: int) -> bool:
        """A 0 or 1 for each antenna cannot be indices, unless there are but one or two, as after shrinking."""
        if chosen.dtype == np.bool_:
            return True
        if chosen.shape != (antennas,) or not set(chosen.tolist()) <= {0, 1}:
            return False
        if sorted(chosen.tolist()) != list(range(antennas)):
            self._gives_numeric_masks = True
        return self._gives_numeric_masks
