"""Keywords as the keys of a study file. The program alone knows which there are."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping

import numpy as np

from ._errors import InputError


def entries(keys: Mapping[str, object]) -> list[str]:
    """``drops=20`` is ``"drops" = 20``. None leaves a key out."""
    return [f"{_value(key, key)} = {_value(key, value)}" for key, value in keys.items() if value is not None]


def _value(key: str, value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        return _value(key, value.tolist())
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(entries(value)) + " }"
    if isinstance(value, Iterable):
        return "[" + ", ".join(_value(key, item) for item in value) + "]"
    raise InputError(f"{key}: must be text, numbers, a list or a dictionary, but holds a {type(value).__name__}")
