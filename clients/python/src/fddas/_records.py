"""The program's documents as Python values, and Python values as its JSON."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ._errors import InputError


class Record:
    """An object of a file. Its keys are attributes in snake case, and one that has no value is None.

    It cannot be changed, nor can its arrays. A key that Python reserves takes an underscore, as in ``lambda_``.
    """

    _values: dict[str, Any]

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.__dict__["_values"] = dict(values)

    def __getattr__(self, name: str) -> Any:
        # Copying and unpickling ask for private names before there are any values.
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self._values[name.rstrip("_")]
        except KeyError:
            raise AttributeError(f"there is no '{name}'; the keys are {', '.join(self._values)}") from None

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"'{name}' cannot be set; change the copy that to_dict() returns")

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """Copying and unpickling make arrays writable again."""
        self.__dict__.update(state)
        for value in self._values.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        shown = [f"{key}={_brief(value)}" for key, value in self._values.items() if value is not None]
        return f"{type(self).__name__}({', '.join(shown)})"

    def to_dict(self) -> dict[str, Any]:
        """A copy that can be changed, made of dictionaries, lists and arrays."""
        return {key: _copy(value) for key, value in self._values.items() if value is not None}


def decode(document: Mapping[str, Any]) -> dict[str, Any]:
    """The members of an object in a reply of ``fddas serve``."""
    return {_snake_case(key): _decode_value(value) for key, value in document.items()}


def encode(values: Record | Mapping[str, Any]) -> bytes:
    """The JSON file of a scenario or a policy. Every number is exact."""
    return json.dumps(_plain(values)).encode()


def policy_keys(policy: Mapping[str, Any]) -> dict[str, Any]:
    """A file has a mask of the active antennas under the key ``selection``."""
    values = {key: _widened(value) for key, value in policy.items()}
    if np.asarray(values.get("active")).dtype == np.bool_:
        values["selection"] = values.pop("active")
    return values


def _widened(value: Any) -> Any:
    """A policy's only matrix holds its beams, which the file has as complex even where they happen to be real."""
    try:
        return np.asarray(value, dtype=np.complex128) if np.ndim(value) == 2 else value
    except (TypeError, ValueError) as fault:
        raise InputError(f"policy: holds what is not an array of numbers: {fault}") from None


def _decode_value(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_decode_value(item) for item in value)
    if isinstance(value, dict):
        return _decode_numbers(value) if "$type" in value else Record(decode(value))
    return value


def _decode_numbers(numbers: Mapping[str, Any]) -> Any:
    array: Any = np.frombuffer(base64.b64decode(numbers["doubles"]), dtype=np.float64)
    if numbers["$type"] == "complex":
        array = array.view(np.complex128)
    elif numbers["$type"] == "whole":
        array = array.astype(np.int64)
    array = array.reshape(numbers["shape"])
    array.flags.writeable = False
    return array if array.ndim > 0 else array.item()


def _plain(value: Any) -> Any:
    """What ``json`` can write. A complex array becomes its two parts."""
    if isinstance(value, Record):
        return _plain(value._values)
    if isinstance(value, Mapping):
        return {_camel_case(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, (list, tuple)) and any(isinstance(item, (Record, Mapping, str)) for item in value):
        return [_plain(item) for item in value]
    if isinstance(value, (str, int, float)):
        return value
    array = np.asarray(value)
    return {"re": array.real.tolist(), "im": array.imag.tolist()} if np.iscomplexobj(array) else array.tolist()


def _copy(value: Any) -> Any:
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_copy(item) for item in value]
    return value.copy() if isinstance(value, np.ndarray) else value


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"<{value.dtype} array {value.shape}>"
    if isinstance(value, tuple):
        return f"<{len(value)} items>"
    return "<record>" if isinstance(value, Record) else repr(value)


@lru_cache(maxsize=None)
def _snake_case(key: str) -> str:
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), key)


def _camel_case(key: str) -> str:
    return re.sub("_([a-z])", lambda start: start[1].upper(), key.rstrip("_"))
