"""pymarc records as a format, so that a script's records take the same way as a file's."""

from __future__ import annotations

import json
from collections.abc import Iterator
from copy import deepcopy
from typing import IO

from pymarc import Leader, Record

from marclint.formats.shared.base import Chunk, ChunkKind, Format
from marclint.model.errors import InputError
from marclint.model.fields import body_of, build_field
from marclint.model.raw import RawRecord, Revision
from marclint.model.text import Text


class PymarcFormat(Format):
    """A chunk is JSON: the leader, then each field's origin in the record, its tag and body."""

    name = "pymarc"
    is_text = False

    @staticmethod
    def pack(record: Record) -> Chunk:
        try:
            fields = [(n, field.tag, body_of(field)) for n, field in enumerate(record.fields)]
            return Chunk(json.dumps([str(record.leader), fields]).encode(), ChunkKind.RECORD)
        except TypeError as error:
            raise InputError(Text("the record holds bytes; read it with to_unicode")) from error

    @staticmethod
    def unpack(data: bytes | None, original: Record) -> Record:
        """A copy of the original in which only the fields that a fix changed are built anew."""
        record = deepcopy(original)
        if data is not None:
            leader, fields = json.loads(data)
            old = record.fields
            record.fields = [
                build_field(tag, body) if origin is None else old[origin]
                for origin, tag, body in fields
            ]
            if leader != str(record.leader):
                record.leader = Leader(leader)
        return record

    def split(self, stream: IO[bytes]) -> Iterator[Chunk]:
        yield Chunk(stream.read(), ChunkKind.RECORD)

    def parse(self, chunk: Chunk) -> RawRecord:
        leader, fields = json.loads(chunk.data)
        tags, bodies = [field[1] for field in fields], [field[2] for field in fields]
        return RawRecord(leader, tags, bodies, layout=fields)

    def rewrite(self, chunk: Chunk, record: RawRecord, revision: Revision) -> bytes:
        fields = []
        for origin, tag, body in revision.fields:
            kept = origin is not None and record.layout[origin][1:] == [tag, body]
            fields.append(record.layout[origin] if kept else [None, tag, body])
        return json.dumps([revision.leader, fields]).encode()
