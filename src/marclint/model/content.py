"""A record's leader and fields, as reports show them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from marclint.model.notation import FieldText
from marclint.model.raw import DELIMITER, LEADER, LEADER_TAG, Span


class RecordContent(NamedTuple):
    """A record's leader and fields, with the text in NFC, whatever the file has."""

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
