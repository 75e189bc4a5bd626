"""MARC-8 to text. Marks follow their letter, and an invalid byte becomes a lone surrogate."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from marclint.formats.shared.decoding import INVALID_MARC8
from marclint.formats.shared.marc8.charsets import (
    ANSEL,
    ASCII,
    DEFAULT,
    DOUBLE_MARKS,
    EAST_ASIAN,
    ESCAPE,
    REFERENCE,
    Character,
    State,
    characters,
    referenced,
)
from marclint.formats.shared.splice import Positions
from marclint.model.raw import DELIMITER, TERMINATOR

_ESC = 0x1B
_SEPARATORS = (DELIMITER, TERMINATOR)
_MULTIBYTE = re.compile(rb"[^\x00-\x1f]{1,3}")
_FIRST_HALVES = {first: (whole, second) for whole, (first, second) in DOUBLE_MARKS.items()}

# Text in the default sets whose marks all stand before a character, and are not halves, needs
# only a table and a swap.
_MARK_BYTES = rb"\xe0-\xfe"
_NOT_SIMPLE = re.compile(rb"[\xeb\xec\xfa\xfb]|[%s](?:[\x1e\x1f]|\Z)" % _MARK_BYTES)
_MARK_AS_CODE = re.compile(rb"\x1f[%s]" % _MARK_BYTES)
_MARKS_AND_LETTER = re.compile("([\u0300-\u036f]+)(.)", re.DOTALL)


class Unit(NamedTuple):
    """A character with its marks, and the bytes that write it."""

    start: int
    end: int
    text: str
    state: State
    """The sets in force after it."""


def is_plain(data: bytes) -> bool:
    """Whether the bytes mean the same in MARC-8 as in ASCII."""
    return data.isascii() and _ESC not in data and b"&#x" not in data


def decode(data: bytes) -> str:
    """The text of one field."""
    if is_plain(data):
        return data.decode()
    if _ESC in data or b"&#x" in data or _NOT_SIMPLE.search(data) or _MARK_AS_CODE.search(data):
        return "".join(unit.text for unit in units(data))
    text, _ = codecs.charmap_decode(data, "strict", _default_table())
    return _MARKS_AND_LETTER.sub(lambda found: found[2] + found[1], text)


@cache
def _default_table() -> dict[int, int]:
    ansel = characters(ANSEL)
    high = {b: ansel.get(b & 0x7F, _invalid(bytes([b]))) for b in range(0x80, 0x100)}
    return {b: b for b in range(0x80)} | {b: ord(found.text) for b, found in high.items()}


def positions_of(found: list[Unit]) -> Positions:
    positions = Positions()
    for unit in found:
        positions.add_unit(unit.start, unit.end, len(unit.text))
    return positions


def units(data: bytes, *, references: bool = True) -> list[Unit]:
    """One field's text, letter by letter, with the bytes of each.

    An escape back to the default sets belongs to the unit before it, any other to the unit after,
    so that text added at either end of a run in another script needs no escapes of its own.
    """
    found: list[Unit] = []
    marks: list[Unit] = []
    start = 0
    for at, end, character, state in _characters(data, references):
        if character is None:
            if state == DEFAULT and found and not marks:
                found[-1], start = found[-1]._replace(end=end, state=state), end
        elif character.is_mark:
            marks.append(Unit(at, end, character.text, state))
        else:
            if character.text in _SEPARATORS:
                if marks:
                    found.append(_stranded(data, start, marks))
                start, marks = at, []
            text = character.text + "".join(mark.text for mark in marks)
            found.append(Unit(start, end, text, state))
            start, marks = end, []
            if len(text) > 1 and len(found) > 1:
                _join_halves(found)
    if marks:
        found.append(_stranded(data, start, marks))
    return found


def _stranded(data: bytes, start: int, marks: list[Unit]) -> Unit:
    """Marks with no character after them."""
    text = "".join(_invalid(data[mark.start : mark.end]).text for mark in marks)
    return Unit(start, marks[-1].end, text, marks[-1].state)


def _join_halves(found: list[Unit]) -> None:
    """Make one unit of the last two if a double mark spans them, as Unicode records write it."""
    left, right = found[-2:]
    before, after = left.text, right.text
    for first, (whole, second) in _FIRST_HALVES.items():
        if pairs := min(before.count(first, 1), after.count(second, 1)):
            before, after = before.replace(first, whole, pairs), after.replace(second, "", pairs)
    if after != right.text:
        found[-2:] = [right._replace(start=left.start, text=before + after)]


def _characters(
    data: bytes, references: bool
) -> Iterator[tuple[int, int, Character | None, State]]:
    """Each character in the order of the bytes, and None for each escape sequence."""
    at, state, is_code = 0, DEFAULT, False
    while at < len(data):
        byte, end = data[at], at + 1
        character: Character | None
        if byte == _ESC:
            if escape := ESCAPE.match(data, at):
                character, end, state = None, escape.end(), state.after(escape[0])
            else:
                character = _invalid(data[at:end])
        elif byte <= 0x20 or (byte < 0x80 and state.g0 == ASCII):
            character = Character(chr(byte))
            if character.text in _SEPARATORS:
                state = DEFAULT
            match = REFERENCE.match(data, at) if references and not is_code else None
            if match and (text := referenced(match)):
                character, end = Character(text), match.end()
        else:
            character, end = _look_up(data, at, state)
            if is_code and character.is_mark:
                character = _invalid(data[at:end])
        yield at, end, character, state
        at, is_code = end, byte == ord(DELIMITER)


def _look_up(data: bytes, at: int, state: State) -> tuple[Character, int]:
    byte, end = data[at], at + 1
    # The control characters 0x80-0x9F are the same whatever G1 is.
    charset = state.g0 if byte < 0x80 else ANSEL if byte < 0xA0 else state.g1
    if charset == EAST_ASIAN and (multibyte := _MULTIBYTE.match(data, at)):
        end = multibyte.end()
    code = int.from_bytes(data[at:end]) & 0x7F7F7F
    return characters(charset).get(code) or _invalid(data[at:end]), end


def _invalid(data: bytes) -> Character:
    return Character("".join(chr(INVALID_MARC8 + byte) for byte in data))
