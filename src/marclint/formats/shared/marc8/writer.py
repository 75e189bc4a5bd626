"""Text to MARC-8. A character that no set has is written as a numeric reference, &#x0259;."""

from __future__ import annotations

import re
from collections.abc import Iterator
from unicodedata import category, normalize

from marclint.formats.shared.decoding import MARC8, cannot_hold, encoding_label
from marclint.formats.shared.marc8.charsets import (
    ANSEL,
    ASCII,
    DEFAULT,
    DOUBLE_MARKS,
    EAST_ASIAN,
    SHORT_SETS,
    State,
    characters,
    codes,
)
from marclint.formats.shared.marc8.reader import Unit, decode, is_plain, positions_of, units
from marclint.formats.shared.splice import replacements, same_text, whole_units
from marclint.model.raw import DELIMITER

# Latin, Cyrillic, Hebrew, Arabic, Greek, subscripts, superscripts, East Asian. The standard
# discourages the Greek symbols, which Greek has too.
_PREFERENCE = b"BENQ234Sbp1"
_UNWRITABLE = re.compile("[\x1b\x1d\x1e\ud800-\udfff]")
_HALVES = {half for halves in DOUBLE_MARKS.values() for half in halves}


def reencode(data: bytes, old: str, new: str) -> bytes:
    """The field `data`, which reads as `old`, changed as little as it takes to read as `new`."""
    pieces, done = [], 0
    for start, end, written in edits(data, units(data), old, new):
        pieces += [data[done:start], written]
        done = end
    edited = b"".join([*pieces, data[done:]])
    return edited if same_text(decode(edited), new) else encode(new)


def edits(data: bytes, found: list[Unit], old: str, new: str) -> Iterator[tuple[int, int, bytes]]:
    """Which bytes to replace, and with what, given the field's units."""
    positions = positions_of(found)
    states = {unit.end: unit.state for unit in found}
    for change in whole_units(old, replacements(old, new), positions):
        start, end = positions.span(change.start, change.end)
        before, after = states.get(start, DEFAULT), states.get(end, DEFAULT)
        if data[end : end + 1] in (b"", DELIMITER.encode()):
            after = DEFAULT
        yield start, end, encode(change.text, before, after)


def encode(text: str, before: State = DEFAULT, after: State = DEFAULT) -> bytes:
    """`text`, for a place where the sets `before` are in force and those `after` must be left."""
    if unwritable := _UNWRITABLE.search(text):
        raise cannot_hold(unwritable[0], encoding_label(MARC8))
    if before == after == DEFAULT and is_plain(text.encode()):
        return text.encode()
    written, state = bytearray(), before
    for wanted, piece in _pieces(text, before.g0):
        if wanted is None:
            following = DEFAULT
        else:
            following = State(wanted, state.g1 if piece.isascii() else ANSEL)
        written += state.escapes_to(following) + piece
        state = following
    return bytes(written + state.escapes_to(after))


def _pieces(text: str, current: int) -> Iterator[tuple[int | None, bytes]]:
    """Bytes, each with the G0 set that it needs; None where both sets must be the default."""
    clusters = _clusters(text)
    second_half = b""
    for index, cluster in enumerate(clusters):
        if cluster == DELIMITER:
            current = ASCII
            yield None, cluster.encode()
            continue
        following = clusters[index + 1 : index + 3]
        if cluster == "&" and following == ["#", "x"]:
            charset, piece = ASCII, _reference(cluster)
        else:
            spans = bool(following) and _takes_marks(following[0])
            charset, piece = _spell(cluster, current, spans=spans)
        yield charset, second_half + piece
        current, second_half = charset, b""
        for first, second in DOUBLE_MARKS.values():
            second_half += codes(ANSEL)[second] * piece.count(codes(ANSEL)[first])


def _clusters(text: str) -> list[str]:
    """Each character with the marks that follow it. A delimiter or a code has none."""
    clusters: list[str] = []
    for number, subfield in enumerate(text.split(DELIMITER)):
        if number:
            clusters += DELIMITER + subfield[:1]
        first = len(clusters)
        for character in normalize("NFC", subfield[1:] if number else subfield):
            if len(clusters) > first and category(character) == "Mn":
                clusters[-1] += character
            else:
                clusters.append(character)
    return clusters


def _takes_marks(cluster: str) -> bool:
    return cluster != DELIMITER and category(cluster[0]) != "Mn"


def _spell(cluster: str, current: int, *, spans: bool) -> tuple[int, bytes]:
    """A cluster's G0 set and bytes. A double mark is only halved if it `spans` to a next letter."""
    for letter, marks in _readings(cluster):
        if not _HALVES.isdisjoint(marks) or not (spans or DOUBLE_MARKS.keys().isdisjoint(marks)):
            continue
        halved = [DOUBLE_MARKS[mark][0] if mark in DOUBLE_MARKS else mark for mark in marks]
        for charset, code in _spellings(letter, current):
            written = [_mark(mark, charset) for mark in halved]
            if all(written):
                return charset, b"".join(written) + code
    return ASCII, b"".join(c.encode() if c.isascii() else _reference(c) for c in cluster)


def _readings(cluster: str) -> Iterator[tuple[str, str]]:
    """A cluster as a letter and marks. Some letters, such as ơ and й, have a mark built in."""
    yield cluster[0], cluster[1:]
    letter, *marks = list(normalize("NFD", cluster))
    for index, mark in enumerate(marks):
        joined = normalize("NFC", letter + mark)
        others = "".join(marks[:index] + marks[index + 1 :])
        if len(joined) == 1 and normalize("NFC", joined + others) == cluster:
            yield joined, others
    yield letter, "".join(marks)


def _spellings(letter: str, current: int) -> Iterator[tuple[int, bytes]]:
    """The G0 sets under which a letter can be written, the best first."""
    if letter <= " " or letter == "\x7f":
        # Some readers take every byte of an East Asian run in threes.
        yield ASCII if current in (EAST_ASIAN, *SHORT_SETS) else current, letter.encode()
        return
    for charset in (current, *_PREFERENCE):
        code = codes(charset).get(letter)
        if code and not _is_mark(charset, code):
            yield ASCII if charset == ANSEL else charset, code


def _mark(mark: str, charset: int) -> bytes:
    """How a mark is written before a letter of a set; empty if it cannot be."""
    for holder in (charset, ANSEL):
        code = codes(holder).get(mark)
        if code and _is_mark(holder, code):
            return code
    return b""


def _is_mark(charset: int, code: bytes) -> bool:
    return len(code) == 1 and characters(charset)[code[0] & 0x7F].is_mark


def _reference(character: str) -> bytes:
    return b"&#x%04X;" % ord(character)
