"""The file of a test case."""

from __future__ import annotations

import re
from codecs import decode
from io import BytesIO

from pymarc import Leader, Record

from marclint.formats.shared.base import ChunkKind
from marclint.formats.source import open_source
from marclint.model.examples import ExampleRecords
from marclint.model.fields import build_field
from marclint.model.raw import RawRecord

_BYTES = re.compile(r"bytes (\S+) -> (\S*)(?: \* ([0-9]+))?")


class Sample(ExampleRecords):
    """A file of records, which may also be written as ISO 2709 or have its bytes damaged."""

    def __init__(self, base: list[str]) -> None:
        super().__init__(base)
        self._as_iso2709 = False
        self._damage: list[tuple[bytes, bytes]] = []

    def change(self, line: str) -> None:
        if line == "as iso2709":
            self._as_iso2709 = True
        elif damage := _BYTES.fullmatch(line):
            old, new = (decode(damage[n], "unicode_escape").encode("latin-1") for n in (1, 2))
            self._damage.append((old, new * int(damage[3] or 1)))
        else:
            super().change(line)

    @property
    def data(self) -> bytes:
        data = "".join(line + "\n" for lines in self.records for line in [*lines, ""]).encode()
        if self._as_iso2709:
            data = _to_iso2709(data)
        for old, new in self._damage:
            if old not in data:
                raise ValueError(f"the file has no {old!r}")
            data = data.replace(old, new, 1)
        return data


def records_in(data: bytes) -> list[RawRecord]:
    source = open_source(BytesIO(data))
    chunks = (chunk for chunk in source.chunks() if chunk.kind is ChunkKind.RECORD)
    return [*map(source.format.parse, chunks)]


def _to_iso2709(marcmaker: bytes) -> bytes:
    written = b""
    for raw in records_in(marcmaker):
        record = Record(fields=list(map(build_field, raw.tags, raw.bodies)))
        record.leader = Leader(raw.leader or "")
        written += record.as_marc()
    return written
