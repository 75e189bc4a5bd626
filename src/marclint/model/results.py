"""What the engine hands to reports. All of it can be sent between processes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple
from unicodedata import normalize

from marclint.model.finding import Level
from marclint.model.notation import LEADER_TAG, FieldText
from marclint.model.positions import Position, Region
from marclint.model.raw import DELIMITER, LEADER, Span, is_control
from marclint.model.text import Text

_IDENTITY_LENGTH = 60


class Snapshot(NamedTuple):
    """A record's content, in NFC."""

    leader: str | None
    tags: list[str]
    bodies: list[str]

    def field(self, index: int) -> FieldText:
        if index == LEADER:
            return FieldText(LEADER_TAG, self.leader or "")
        return FieldText(self.tags[index], self.bodies[index])

    def fields(self) -> Iterator[tuple[int, FieldText]]:
        """Every field with its index, the leader first."""
        first = 0 if self.leader is None else LEADER
        return ((index, self.field(index)) for index in range(first, len(self.tags)))

    def tag_at(self, span: Span | None) -> str:
        return self.field(span.field).tag if span else ""

    def subfield_at(self, span: Span | None) -> str:
        """The code of the subfield in which a span starts, if any."""
        if span is None or span.start is None:
            return ""
        body = self.field(span.field).body
        delimiter = body.rfind(DELIMITER, 0, span.start + 1)
        return body[delimiter + 1 : delimiter + 2] if delimiter >= 0 else ""

    @property
    def control_number(self) -> str:
        return self.bodies[self.tags.index("001")].strip() if "001" in self.tags else ""

    @property
    def sierra_number(self) -> str:
        return self._first_value(("907",)).strip()

    @property
    def title(self) -> str:
        """The title proper, or else the heading."""
        title = self._first_value(("245",), "ak") or self._first_value(("1",))
        return title.strip().rstrip("/:;=,. ")

    def _first_value(self, tag_starts: tuple[str, ...], codes: str = "a") -> str:
        for tag, body in zip(self.tags, self.bodies, strict=True):
            if tag.startswith(tag_starts):
                for subfield in body.split(DELIMITER)[1:]:
                    if subfield and subfield[0] in codes:
                        return subfield[1:]
        return ""


class Change(NamedTuple):
    """A field before and after a fix. None where it is added or removed."""

    before: FieldText | None
    after: FieldText | None

    @property
    def description(self) -> Text:
        if self.before is None:
            return Text("add {field}", field=str(self.after))
        if self.after is None:
            return Text("remove {field}", field=str(self.before))
        return Text("change to {field}", field=str(self.after))


class Replacement(NamedTuple):
    """A fix as an edit of a text file."""

    region: Region
    text: str


class FixResult(NamedTuple):
    is_safe: bool
    changes: tuple[Change, ...]
    """Empty when only the way in which the record is stored changes."""
    replacement: Replacement | None = None
    refusal: Text | None = None
    """Why it cannot be applied."""

    @property
    def safety(self) -> Literal["safe", "unsafe"]:
        return "safe" if self.is_safe else "unsafe"

    @property
    def description(self) -> Text:
        steps = [change.description for change in self.changes]
        return Text("{steps}", steps=steps) if steps else Text("repair how the record is stored")


class Result(NamedTuple):
    """A finding, placed."""

    code: str
    level: Level
    text: Text
    span: Span | None
    region: Region | None
    """In a text file."""
    fix: FixResult | None

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.fix.changes if self.fix else ()

    @property
    def fixable(self) -> FixResult | None:
        return self.fix if self.fix and not self.fix.refusal else None

    def moved_to(self, origin: Position) -> Result:
        fix = self.fix
        if fix and fix.replacement:
            region, text = fix.replacement
            fix = fix._replace(replacement=Replacement(region.moved_to(origin), text))
        region_in_file = self.region and self.region.moved_to(origin)
        return Result(self.code, self.level, self.text, self.span, region_in_file, fix)

    def without_position(self) -> Result:
        return self._replace(region=None, fix=self.fix and self.fix._replace(replacement=None))


class Identity(NamedTuple):
    """A finding, apart from its file, its format, its place and the rest of its record.

    Baselines store this, so a change to how it is worked out needs a new baseline version.
    """

    record: str
    code: str
    tag: str
    text: str


class RecordResult(NamedTuple):
    """A record that has findings or was fixed."""

    path: str
    number: int
    """From 1. Bytes that are no record take the number of the record before them, or 1."""
    record: Snapshot
    results: Sequence[Result]
    applied: Sequence[Result] = ()
    """The findings that were fixed. They no longer have a place."""
    original: Snapshot | None = None
    """As it was before the fixes."""
    byte_offset: int = 0

    def identity(self, result: Result) -> Identity:
        record = self.record
        name = record.control_number or record.sierra_number or _letters(record.title)
        return Identity(name, result.code, record.tag_at(result.span), self._faulty_text(result))

    def _faulty_text(self, result: Result) -> str:
        if result.span is None:
            return ""
        index, start, end = result.span
        tag, body = self.record.field(index)
        if start is not None and (start < 2 or is_control(tag, body)):
            return (
                f"{start}:{body[start:end]}"[:_IDENTITY_LENGTH] if index != LEADER else f"{start}"
            )
        # The subfield, or the first one, without what other fixes are likely to change.
        subfields = body[max(body.rfind(DELIMITER, 0, (start or 2) + 1), 0) :].split(DELIMITER)
        return _letters(subfields[1][1:] if len(subfields) > 1 else body)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, normalize("NFKD", text).casefold()))[:_IDENTITY_LENGTH]
