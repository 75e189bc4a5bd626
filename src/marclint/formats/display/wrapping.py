"""Lines that a screen has wrapped, and whether a space was lost at each break."""

from __future__ import annotations

import re
from collections.abc import Iterator

WIDTH = 65
"""Where Sierra wraps. It keeps the space before a break unless the line is full."""
INDENT = " " * 7

_BREAK = re.compile(r"(?:\r\n|\n|\r)[ \t\xa0]*")
_OPEN_END = re.compile(r"(?:[^\s-]-|[^\s]/)\Z")
_CLOSE_START = re.compile(r"[,)\]]|-[^\s-]|- |-\Z|\.[^.]")
_ADDRESS = re.compile(r"://|www\.")
_WORD = re.compile(r"[^ ]* *")


def breaks(source: str, delimiter: str) -> Iterator[tuple[int, int, str]]:
    """Where each line break starts and ends, and what it stands for: a space or nothing."""
    line_start = 0
    word = ""
    padded = source.endswith(" ")
    for found in _BREAK.finditer(source):
        line = source[line_start : found.start()]
        _, space, tail = line.lstrip().rpartition(" ")
        word = tail if space else word + tail
        joined = _joins(line, word, source[found.end() : found.end() + 2], delimiter, padded)
        word = word if joined else ""
        yield found.start(), found.end(), "" if joined else " "
        line_start = found.end() - len(found[0].lstrip("\r\n"))


def _joins(line: str, word: str, following: str, delimiter: str, padded: bool) -> bool:
    if line.endswith(" ") or following.startswith(delimiter):
        return True
    _, delimited, value = word.rpartition(delimiter)
    if _ADDRESS.search(value):
        is_whole_value = delimited and value.startswith("u")
        if is_whole_value or following.startswith(tuple("/-.?&=_")):
            return True
    if padded and WIDTH // 2 < len(line) < WIDTH and not line[-1].isalnum():
        return True
    if line.endswith(" -"):
        return following.startswith("-")
    # A dash between spaces is no hyphen that a word goes on from.
    return bool(
        _OPEN_END.search(line[-2:]) or (following != "- " and _CLOSE_START.match(following))
    )


def wrapped(source: str, line_end: str) -> str:
    """A line broken after spaces, which stay, so that it reads back exactly."""
    lines = [source[: len(INDENT)]]
    for word in _WORD.findall(source, len(INDENT)):
        if word and len(lines[-1] + word) > WIDTH and lines[-1][len(INDENT) :].strip():
            lines.append(INDENT)
        lines[-1] += word
    return line_end.join(lines)
