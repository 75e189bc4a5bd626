"""Records for a test, written as changes to a correct one."""

from __future__ import annotations

import re
from codecs import decode
from io import BytesIO

from pymarc import Leader, Record

from marclint.formats.shared.base import ChunkKind
from marclint.formats.source import open_source
from marclint.model.fields import build_field

_POSITIONS = re.compile(r"(LDR|00[0-9])/([0-9]{2})=(.+)")
_BYTES = re.compile(r"bytes (\S+) -> (\S*)(?: \* ([0-9]+))?")
_BEFORE_DATA = len("=008  ")


class Sample:
    """A file of MARCMaker records. Changes go to the last one."""

    def __init__(self, base: list[str]) -> None:
        self.records: list[list[str]] = []
        self._set_tags: set[str] = set()
        self._as_iso2709 = False
        self._damage: list[tuple[bytes, bytes]] = []
        self.start_record(base)

    def start_record(self, base: list[str]) -> None:
        self.records.append(list(base))
        self._set_tags = set()

    def change(self, line: str) -> None:
        lines = self.records[-1]
        if line == "as iso2709":
            self._as_iso2709 = True
        elif damage := _BYTES.fullmatch(line):
            old, new = (decode(damage[n], "unicode_escape").encode("latin-1") for n in (1, 2))
            self._damage.append((old, new * int(damage[3] or 1)))
        elif positions := _POSITIONS.fullmatch(line):
            self._overwrite(positions[1], _BEFORE_DATA + int(positions[2]), positions[3])
        elif line.startswith("-"):
            self._drop(*line[1:].split())
        elif line.startswith(("=", "+=")):
            field = line.removeprefix("+")
            tag = field[1:4]
            if line == field and (tag == "LDR" or tag not in self._set_tags):
                self._drop(tag)
                self._set_tags.add(tag)
            later = [n for n, old in enumerate(lines) if _rank(old) > _rank(field)]
            lines.insert(min(later, default=len(lines)), field)
        else:
            raise ValueError(f"{line!r} is no change to a record")

    def _drop(self, *tags: str) -> None:
        lines = self.records[-1]
        lines[:] = [line for line in lines if line[1:4] not in tags]

    def _overwrite(self, tag: str, start: int, text: str) -> None:
        lines = self.records[-1]
        for number, line in enumerate(lines):
            if line[1:4] == tag:
                lines[number] = line[:start] + text + line[start + len(text) :]
                return
        raise ValueError(f"the record has no {tag}")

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


def _rank(line: str) -> str:
    return "" if line.startswith("=LDR") else line[1:4]


def _to_iso2709(marcmaker: bytes) -> bytes:
    source = open_source(BytesIO(marcmaker))
    written = b""
    for chunk in source.chunks():
        if chunk.kind is ChunkKind.RECORD:
            raw = source.format.parse(chunk)
            record = Record(fields=list(map(build_field, raw.tags, raw.bodies)))
            record.leader = Leader(raw.leader or "")
            written += record.as_marc()
    return written
