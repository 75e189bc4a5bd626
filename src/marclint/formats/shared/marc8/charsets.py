"""The character sets of MARC-8, and the escape sequences that switch between them.

A set is named by the last byte of its escape sequence. Two are in force at a time: G0 for bytes
below 0x80 and G1 for those above. Every subfield starts with ASCII and ANSEL.
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

ASCII, ANSEL, EAST_ASIAN = b"BE1"
ESCAPE = re.compile(rb"\x1b(?:[gbps]|(?:\$[(,)-]?(?=1)|[(,)-])(?:[1-4BENQSgbp]|!E))")
REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{4,6});")

DOUBLE_MARKS = {"\u0361": ("\ufe20", "\ufe21"), "\u0360": ("\ufe22", "\ufe23")}
"""The ligature and the double tilde, which MARC-8 writes in halves, one before each letter."""

SHORT_SETS = b"gbp"
"""Greek symbols, subscripts and superscripts, whose escapes have no intermediate byte."""

_SEVEN_BITS = 0x7F7F7F


class State(NamedTuple):
    g0: int = ASCII
    g1: int = ANSEL

    def after(self, escape: bytes) -> State:
        if b")" in escape or b"-" in escape:
            return State(self.g0, escape[-1])
        return State(ASCII if escape == b"\x1bs" else escape[-1], self.g1)

    def escapes_to(self, other: State) -> bytes:
        escapes = b""
        if other.g0 != self.g0:
            current = self.g0
            if current in SHORT_SETS:
                escapes, current = b"\x1bs", ASCII
            if other.g0 in SHORT_SETS:
                escapes += b"\x1b%c" % other.g0
            elif other.g0 != current:
                escapes += _designation(other.g0, b"(", b"$")
        if other.g1 != self.g1:
            escapes += _designation(other.g1, b")", b"$)")
        return escapes


DEFAULT = State()


def _designation(charset: int, single_byte: bytes, multibyte: bytes) -> bytes:
    final = b"!E" if charset == ANSEL else b"%c" % charset
    return b"\x1b" + (multibyte if charset == EAST_ASIAN else single_byte) + final


class Character(NamedTuple):
    text: str
    is_mark: bool = False


@cache
def characters(charset: int) -> dict[int, Character]:
    """A set's characters by their code, without the bit that tells G0 from G1."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    table = {
        code & _SEVEN_BITS: Character(chr(point), bool(is_mark))
        for code, (point, is_mark) in CODESETS[charset].items()
    }
    if charset == EAST_ASIAN:
        table |= {code: Character(chr(point)) for code, point in ODD_MAP.items()}
    return table


@cache
def codes(charset: int) -> dict[str, bytes]:
    """How a set writes its characters: ANSEL as G1, the others as G0."""
    from pymarc.marc8_mapping import ODD_MAP

    size, high = 3 if charset == EAST_ASIAN else 1, 0x80 if charset == ANSEL else 0
    # Of two codes for a character the lower is the standard one. ODD_MAP is one vendor's.
    return {
        character.text: (code | high).to_bytes(size)
        for code, character in sorted(characters(charset).items(), reverse=True)
        if code not in ODD_MAP
    }


def referenced(match: re.Match[bytes]) -> str | None:
    """The character of a numeric reference, if it is one that a field can hold."""
    point = int(match[1], 16)
    if point < 0x20 or 0xD800 <= point <= 0xDFFF or point > 0x10FFFF:
        return None
    return chr(point)
