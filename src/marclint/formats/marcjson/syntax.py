"""JSON as it is written: where each value and each character of a string stands."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from marclint.formats.shared.markup import Extent, Piece

SPACE = r"[ \t\r\n]*+"
STRING = r'"(?:[^"\\]++|\\.)*+"'
SCALAR = rf'(?:{STRING}|[^ \t\r\n,:"\[\]{{}}]++)'
RECORD_DEPTH = 16
"""How deep a record may nest. One with nothing but fields takes six levels."""


def nested(depth: int) -> str:
    """A pattern for an object or an array of at most this depth."""
    inner = f"|{nested(depth - 1)}" if depth > 1 else ""
    return rf'[\[{{](?:[^"\[\]{{}}]++|{STRING}{inner})*+[\]}}]'


CONTAINER = re.compile(nested(RECORD_DEPTH))

_VALUE = f"({SCALAR}|{nested(RECORD_DEPTH)})"
_ENTRY = re.compile(rf"{SPACE}(?:({STRING}){SPACE}:{SPACE})?{_VALUE}{SPACE}[,\]}}]")
_CHARACTER = re.compile(r"(?i:\\ud[89ab]..\\ud[c-f]..)|\\u....|\\.|.", re.DOTALL)


def entries(text: str, container: Extent) -> Iterator[tuple[Extent, Extent]]:
    """The key and the value of each entry of a valid object; in an array, the key is (-1, -1)."""
    position, end = container[0] + 1, container[1]
    while entry := _ENTRY.match(text, position, end):
        yield entry.span(1), entry.span(2)
        position = entry.end()


def members(text: str, container: Extent) -> dict[str, Extent]:
    return {string(text, key).text: value for key, value in entries(text, container)}


def items(text: str, container: Extent) -> list[Extent]:
    return [value for _, value in entries(text, container)]


def string(text: str, extent: Extent) -> Piece:
    start, end = extent
    written = text[start + 1 : end - 1]
    meaning = json.loads(text[start:end], strict=False) if "\\" in written else written
    return Piece(start + 1, end - 1, meaning)


def character_extents(text: str, piece: Piece) -> list[Extent]:
    return [match.span() for match in _CHARACTER.finditer(text, piece.start, piece.end)]
