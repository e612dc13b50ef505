"""Text that changes when a function's code does, so that its saved answers are not taken for those of new code."""

from __future__ import annotations

import dis
import functools
import inspect
from collections.abc import Iterator
from types import CodeType, FunctionType


def source_of(function: object) -> str:
    """Covers the functions of its own module that it names, and the plain constants that they read."""
    return "\n".join(_parts(function, set()))


def _parts(value: object, seen: set[FunctionType]) -> Iterator[str]:
    if value is None or isinstance(value, (bool, int, float, complex, str, bytes)):
        yield repr(value)
    elif isinstance(value, tuple):
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, frozenset):
        yield from sorted(repr(item) for item in value)
    elif isinstance(value, CodeType):
        yield from _parts((value.co_code, value.co_names, value.co_consts), seen)
    elif isinstance(value, functools.partial):
        yield from _parts((value.func, value.args, tuple(value.keywords.items())), seen)
    elif inspect.ismethod(value):
        yield from _parts(value.__func__, seen)
    elif isinstance(value, FunctionType):
        if value not in seen:
            seen.add(value)
            defaults = (value.__defaults__, tuple((value.__kwdefaults__ or {}).items()))
            yield from _parts((value.__code__, defaults, tuple(_values_read(value))), seen)
    elif callable(value) and not isinstance(value, type):
        call = getattr(value, "__wrapped__", type(value).__call__)
        if isinstance(call, FunctionType):
            yield from _parts(call, seen)


def _values_read(function: FunctionType) -> Iterator[object]:
    """A variable that the function assigns, such as a count of its calls, is no part of its code."""
    instructions = list(_instructions(function.__code__))
    assigned = {step.argval for step in instructions if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        if name not in assigned:
            try:
                yield cell.cell_contents
            except ValueError:
                pass  # It has no value yet.
    for name in sorted({step.argval for step in instructions if step.opname == "LOAD_GLOBAL"} - assigned):
        value = function.__globals__.get(name)
        if not callable(value) or getattr(value, "__module__", None) == function.__module__:
            yield value


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)
