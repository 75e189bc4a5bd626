"""Places in a text file, counted from zero, in characters and in UTF-16 units."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple


class Position(NamedTuple):
    line: int = 0
    column: int = 0
    utf16_column: int = 0
    utf16_offset: int = 0

    @classmethod
    def at_end_of(cls, text: str) -> Position:
        lines = text.count("\n")
        line_start = text.rfind("\n") + 1
        if "\r" in text:
            lines += text.count("\r") - text.count("\r\n")
            line_start = max(line_start, text.rfind("\r") + 1)
        last = text[line_start:]
        return cls(lines, len(last), _utf16_length(last), _utf16_length(text))

    def plus(self, further: Position) -> Position:
        """A position that was counted from this one, counted from the start instead."""
        offset = self.utf16_offset + further.utf16_offset
        if further.line:
            return Position(self.line + further.line, further.column, further.utf16_column, offset)
        columns = self.column + further.column, self.utf16_column + further.utf16_column
        return Position(self.line, *columns, offset)


class Region(NamedTuple):
    start: Position
    end: Position

    @classmethod
    def of(cls, text: str, start: int, end: int) -> Region:
        first = Position.at_end_of(text[:start])
        return cls(first, first.plus(Position.at_end_of(text[start:end])))

    def moved_to(self, origin: Position) -> Region:
        return Region(origin.plus(self.start), origin.plus(self.end))


def common_ends(old: str, new: str) -> tuple[int, int]:
    """How many characters two texts share at the start, and how many more at the end."""
    start = _common_length(old, new)
    return start, _common_length(old[start:][::-1], new[start:][::-1])


def _common_length(one: str, other: str) -> int:
    lengths = range(1, min(len(one), len(other)) + 1)
    return bisect_left(lengths, True, key=lambda length: one[:length] != other[:length])


def _utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
