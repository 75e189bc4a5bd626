"""The fixes as a diff of fields, in the same notation for every format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import starmap, zip_longest

from marclint.model.content import RecordContent
from marclint.model.notation import FieldText
from marclint.model.patches import Change
from marclint.model.raw import LEADER_TAG, leader_codes
from marclint.model.results import RecordResult
from marclint.reports.base import Report
from marclint.reports.labels import record_label
from marclint.reports.terminal import BOLD, DIM, GREEN, INVERTED, RED, printable, styled


class DiffReport(Report):
    for_terminal = True
    _path: str | None = None

    def add(self, record: RecordResult) -> None:
        if record.original is None:
            return
        colour = self.options.colour
        lines: list[str] = []
        if record.path != self._path:
            self._path = record.path
            lines += (styled(f"{m} {printable(record.path)}", BOLD, colour) for m in ("---", "+++"))
        codes = ", ".join(dict.fromkeys(applied.code for applied in record.applied))
        lines.append(
            styled(printable(f"@@ {self.say(record_label(record))} @@ {codes}"), DIM, colour)
        )
        lines += change_lines(_net_changes(record.original, record.content), colour)
        lines += (
            " " + printable(f"{applied.code}: {self.say(applied.text)}")
            for applied in record.applied
            if not applied.changes
        )
        self.write("\n".join([*lines, ""]))


def change_lines(changes: Iterable[Change], colour: bool) -> Iterator[str]:
    for before, after, _ in changes:
        old, new = (printable(str(field or "")) for field in (before, after))
        if colour and old and new:
            old, new = _with_differences_marked(old, new)
        if old:
            yield styled(f"-{old}", RED, colour)
        if new:
            yield styled(f"+{new}", GREEN, colour)


def _with_differences_marked(old: str, new: str) -> tuple[str, str]:
    """The two lines with their differences in inverse video, so that even a space shows."""
    old_words, new_words = (re.findall(r"\w+|\W+", line) for line in (old, new))
    old = new = ""
    matcher = SequenceMatcher(None, old_words, new_words)
    for operation, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        mark = "{}" if operation == "equal" else INVERTED
        old += mark.format("".join(old_words[old_start:old_end]))
        new += mark.format("".join(new_words[new_start:new_end]))
    return old, new


def _net_changes(before: RecordContent, after: RecordContent) -> Iterator[Change]:
    old, new = ([field for _, field in record.fields()] for record in (before, after))
    matcher = SequenceMatcher(None, list(map(_gist, old)), list(map(_gist, new)), autojunk=False)
    for operation, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if operation != "equal":
            yield from starmap(Change, zip_longest(old[old_start:old_end], new[new_start:new_end]))


def _gist(field: FieldText) -> str:
    """What is compared of a field. A leader's length and address change with any fix."""
    return leader_codes(field.body) if field.tag == LEADER_TAG else field.tag + field.body
