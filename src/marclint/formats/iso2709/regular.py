"""The quick way through a record that has nothing wrong with it, in few Python-level steps."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, repeat
from operator import itemgetter
from struct import Struct

from marclint.formats.shared.checks import ENTRY_LENGTH
from marclint.model.raw import DELIMITER, FIELD_END, LEADER_LENGTH, RECORD_END

_NO_CODE = re.compile(rb"\x1f[\x1e\x1f]")


class _Numbers(dict[int, bytes]):
    """The directory's spelling of numbers. Looking one up is faster than formatting it."""

    def __init__(self, template: bytes) -> None:
        self._template = template

    def __missing__(self, number: int) -> bytes:
        digits = self[number] = self._template % number
        return digits


_length, _start = _Numbers(b"%04d").__getitem__, _Numbers(b"%05d").__getitem__


@lru_cache(maxsize=256)
def _cutters(count: int) -> tuple[Struct, Callable[[str], tuple[str, ...]]]:
    """What cuts a directory of so many entries into its numbers, and into the leader and tags."""
    entries = range(LEADER_LENGTH, LEADER_LENGTH + count * ENTRY_LENGTH, ENTRY_LENGTH)
    tags = itemgetter(slice(LEADER_LENGTH), *(slice(at, at + 3) for at in entries))
    return Struct("5s7x5s7x" + "3x4s5s" * count), tags


def regular_parts(data: bytes) -> tuple[str, list[str], list[bytes]] | None:
    """The leader, tags and fields, if every number is right and the fields are in order."""
    fields = data.split(FIELD_END)
    count = len(fields) - 2
    if count < 1 or fields.pop() != RECORD_END or len(data) > 99_999:
        return None
    head = fields.pop(0)
    if len(head) != LEADER_LENGTH + count * ENTRY_LENGTH or not head.isascii():
        return None
    numbers, texts = _cutters(count)
    lengths = [len(field) + 1 for field in fields]
    found = numbers.unpack(head)
    if found[::2] != (_start(len(data)), *map(_length, lengths)):
        return None
    lengths.pop()
    if found[1::2] != (_start(len(head) + 1), b"00000", *map(_start, accumulate(lengths))):
        return None
    leader, *tags = texts(head.decode())
    return leader, tags, fields


def has_regular_fields(data: bytes, tags: list[str], bodies: list[str]) -> bool:
    """Whether each field after the control fields has two indicators and coded subfields."""
    controls = 0
    for tag in tags:
        if not "000" <= tag <= "009":
            break
        controls += 1
    firsts = set(map(str.find, bodies[controls:], repeat(DELIMITER)))
    return firsts == {2} and not _NO_CODE.search(data)
