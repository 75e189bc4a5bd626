"""The fixes as a diff of fields, in the same notation for every format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher

from marclint.model.notation import LEADER_TAG, FieldText
from marclint.model.raw import leader_codes
from marclint.model.results import Change, RecordResult, Snapshot
from marclint.reports.base import Report
from marclint.reports.labels import record_label
from marclint.reports.terminal import BOLD, DIM, GREEN, RED, printable, styled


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
        lines += change_lines(_net_changes(record.original, record.record), colour)
        lines += (
            " " + printable(f"{applied.code}: {self.say(applied.text)}")
            for applied in record.applied
            if not applied.changes
        )
        self.write("\n".join([*lines, ""]))


def change_lines(changes: Iterable[Change], colour: bool) -> Iterator[str]:
    for before, after in changes:
        if before:
            yield styled(printable(f"-{before}"), RED, colour)
        if after:
            yield styled(printable(f"+{after}"), GREEN, colour)


def _net_changes(before: Snapshot, after: Snapshot) -> Iterator[Change]:
    old, new = ([field for _, field in record.fields()] for record in (before, after))
    matcher = SequenceMatcher(None, list(map(_gist, old)), list(map(_gist, new)), autojunk=False)
    for operation, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if operation != "equal":
            yield from (Change(field, None) for field in old[old_start:old_end])
            yield from (Change(None, field) for field in new[new_start:new_end])


def _gist(field: FieldText) -> str:
    """A leader's length and address change with any fix, and are not worth showing."""
    return leader_codes(field.body) if field.tag == LEADER_TAG else field.tag + field.body
