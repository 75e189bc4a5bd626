"""Change a field where it is written, so that its untouched characters keep their spelling."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import AnyStr, NamedTuple
from unicodedata import combining

from marclint.model.raw import DELIMITER
from marclint.model.unicode_form import compose

_SUBFIELD = re.compile("\x1f[^\x1f]*")
_WORD = re.compile(r"\w+|.", re.DOTALL)
_MOST_COMPARISONS = 250_000


class Replacement(NamedTuple):
    """`text` goes in place of `start:end` of the old body."""

    start: int
    end: int
    text: str


class Positions:
    """Where each character of a body is written in its source.

    Characters that are written as one unit, such as a letter with its MARC-8 marks, share a
    start and an end. A character that is only implied starts where it ends.
    """

    __slots__ = ("ends", "origin", "starts")

    def __init__(self, origin: int = 0) -> None:
        # Where the body starts, or would if it were not empty.
        self.origin = origin
        self.starts: list[int] = []
        self.ends: list[int] = []

    def add_plain(self, start: int, end: int) -> None:
        """The next characters are written as themselves, from `start` to `end`."""
        self.starts += range(start, end)
        self.ends += range(start + 1, end + 1)

    def add_unit(self, start: int, end: int, length: int = 1) -> None:
        """The next `length` characters are written as one unit."""
        self.starts += [start] * length
        self.ends += [end] * length

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where characters are written. An empty span lies right after the character before."""
        end = min(end, len(self.ends))
        if start < end:
            return self.starts[start], self.ends[end - 1]
        point = self.ends[end - 1] if end > 0 else self.origin
        return point, point

    def is_inside_unit(self, offset: int) -> bool:
        return 0 < offset < len(self.starts) and self.starts[offset] < self.ends[offset - 1]

    def realigned(self, old: str, new: str) -> Positions:
        """The positions of `new`, a patched-up reading of the body `old`."""
        result, done = Positions(self.origin), 0
        for start, end, text in [*_within(0, old, new), Replacement(len(old), len(old), "")]:
            result.starts += self.starts[done:start]
            result.ends += self.ends[done:start]
            result.add_unit(*self.span(start, end), len(text))
            done = end
        return result


def replacements(old: str, new: str) -> list[Replacement]:
    """The least that turns one body into another, in order.

    A replacement lies in the indicators (or a control field's data), or in one subfield's code
    or value, or else it removes and adds whole subfields.
    """
    old_head, new_head = old.partition(DELIMITER)[0], new.partition(DELIMITER)[0]
    if len(old_head) == len(new_head):
        pairs = enumerate(zip(old_head, new_head, strict=True))
        found = [Replacement(at, at + 1, now) for at, (was, now) in pairs if was != now]
    else:
        found = list(_within(0, old_head, new_head))
    for at, before, after in _differences(len(old_head), *map(_SUBFIELD.findall, (old, new))):
        while before and after and _is_edit(before, after):
            was, now = before.pop(0), after.pop(0)
            if was[1:2] != now[1:2]:
                found.append(Replacement(at + 1, at + len(was[:2]), now[1:2]))
            found += _within(at + len(was[:2]), was[2:], now[2:])
            at += len(was)
        if before or after:
            found.append(Replacement(at, at + sum(map(len, before)), "".join(after)))
    return found


def _is_edit(before: list[str], after: list[str]) -> bool:
    """Whether the first of the new subfields is the first of the old ones, edited."""
    return len(before) == len(after) or before[0][:2] == after[0][:2]


def _within(offset: int, old: str, new: str) -> Iterator[Replacement]:
    for at, before, after in _differences(offset, _WORD.findall(old), _WORD.findall(new)):
        was, now = "".join(before), "".join(after)
        front, back = _common_ends(was, now)
        yield Replacement(at + front, at + len(was) - back, now[front : len(now) - back])


def _differences(
    offset: int, old: list[str], new: list[str]
) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each run of pieces that differs, with the offset at which it starts in the old text."""
    front, back = _common_ends(old, new)
    offset += sum(map(len, old[:front]))
    old, new = old[front : len(old) - back], new[front : len(new) - back]
    if not 1 < len(old) * len(new) <= _MOST_COMPARISONS:
        if old or new:
            yield offset, old, new
        return
    for operation, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if operation != "equal":
            yield offset, old[start:end], new[new_start:new_end]
        offset += sum(map(len, old[start:end]))


def _common_ends(old: Sequence[str], new: Sequence[str]) -> tuple[int, int]:
    most = min(len(old), len(new))
    front = next((i for i in range(most) if old[i] != new[i]), most)
    back = next((i for i in range(most - front) if old[-1 - i] != new[-1 - i]), most - front)
    return front, back


def whole_units(old: str, changes: list[Replacement], positions: Positions) -> list[Replacement]:
    """The replacements, widened and merged so that none cuts a unit of the source."""
    merged: list[Replacement] = []
    for start, end, text in changes:
        floor = merged[-1].end if merged else 0
        # A new mark takes its letter along, since some encodings write the mark first.
        is_mark = bool(text) and combining(text[0]) > 0
        if is_mark and start > floor and DELIMITER not in old[max(start - 2, 0) : start]:
            start -= 1
            text = old[start] + text
        while start > floor and positions.is_inside_unit(start):
            start -= 1
            text = old[start] + text
        if merged and start == floor and positions.is_inside_unit(start):
            previous = merged.pop()
            start, text = previous.start, previous.text + text
        merged.append(Replacement(start, end, text))
    for index, (start, end, text) in enumerate(merged):
        while positions.is_inside_unit(end):
            text += old[end]
            end += 1
        merged[index] = Replacement(start, end, text)
    return merged


def same_text(one: str, other: str) -> bool:
    """Whether two bodies differ at most in Unicode form."""
    return one == other or compose(one) == compose(other)


def splice(
    source: AnyStr,
    positions: Positions,
    old: str,
    new: str,
    write: Callable[[Replacement], AnyStr],
) -> AnyStr:
    """`source`, in which the body `old` is written, with `new` instead. `write` spells new text."""
    edited, done = source[:0], 0
    for change in whole_units(old, replacements(old, new), positions):
        start, end = positions.span(change.start, change.end)
        edited += source[done:start] + write(change)
        done = max(done, end)
    return edited + source[done:]
