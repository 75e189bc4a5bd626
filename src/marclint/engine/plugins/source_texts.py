"""The strings that a rule's code holds: its messages, and the tags and values that it tests."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from inspect import unwrap
from types import CodeType, FunctionType


@cache
def texts_in(function: object) -> frozenset[str]:
    """The strings in a function, and in the constants and helpers of its package that it uses."""
    package = _package_of(function)
    texts, seen = set(), set()
    waiting: list[tuple[object, dict[str, object]]] = [(function, {})]
    while waiting:
        thing, names = waiting.pop()
        if id(thing) in seen:
            continue
        seen.add(id(thing))
        thing = unwrap(thing) if callable(thing) else thing
        if isinstance(thing, str):
            texts.add(thing)
        elif isinstance(pattern := getattr(thing, "pattern", None), str):
            texts.update(re.findall(r"(?<!\\)\w[\w -]*", pattern))
        elif isinstance(thing, tuple | list | set | frozenset | dict):
            waiting += [(item, names) for item in thing]
        elif isinstance(thing, CodeType):
            waiting += (
                (item, names) for item in (*thing.co_consts, *map(names.get, thing.co_names))
            )
        elif isinstance(thing, FunctionType) and _package_of(thing) == package:
            waiting.append((thing.__code__, thing.__globals__))
            for cell in thing.__closure__ or ():
                with suppress(ValueError):  # The cell is empty.
                    waiting.append((cell.cell_contents, {}))
    return frozenset(texts)


def _package_of(function: object) -> str:
    return str(getattr(function, "__module__", "")).partition(".")[0]
