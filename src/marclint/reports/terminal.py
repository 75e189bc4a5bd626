"""Keeps a record's text from acting on a terminal or a CI log, and measures and colours it."""

from __future__ import annotations

import re
from unicodedata import category, east_asian_width

from marclint.model.finding import ERROR, NOTE, WARNING
from marclint.model.lazy import regex

_ACTIVE = regex("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
BOLD, DIM, RED, GREEN = "1", "2", "31", "32"
INVERTED = "\x1b[7m{}\x1b[27m"
LEVEL_STYLES = {ERROR: "1;31", WARNING: "1;33", NOTE: "1;36"}


def printable(text: str) -> str:
    if not text.isprintable():
        text = _ACTIVE.sub(_spelt_out, text)
    # CI runners obey `##[command]` anywhere in a line, and `::command` at its start.
    if "##[" in text:
        text = text.replace("##[", "##<U+005B>")
    return text.replace("::", "<U+003A>:", 1) if text.lstrip().startswith("::") else text


def _spelt_out(match: re.Match[str]) -> str:
    return f"<U+{ord(match[0]):04X}>"


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    seen = (character for character in text if category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in seen)


def styled(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if colour and text else text


def aligned(rows: list[list[str]], *, numbers: int = 0) -> str:
    """Columns, one line a row so that they can be searched. The first `numbers` align right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = (
            cell.rjust(widths[place]) if place < numbers else cell.ljust(widths[place])
            for place, cell in enumerate(row)
        )
        lines.append(printable("  ".join(cells).rstrip()) + "\n")
    return "".join(lines)
