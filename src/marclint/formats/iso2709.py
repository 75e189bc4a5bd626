"""ISO 2709, the exchange format."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

from marclint.formats import limits
from marclint.formats.base import Chunk, ChunkKind, Format
from marclint.formats.checks import checked_record, unreadable
from marclint.model.raw import TERMINATOR, RawRecord, Revision
from marclint.model.text import Text


def detect(head: bytes, encoding: str | None, *, forced: str | None) -> Iso2709 | None:
    return Iso2709() if forced or (head[:5].isdigit() and b"\x1e" in head) else None


class Iso2709(Format):
    name = "iso2709"
    is_text = False

    def split(self, stream: IO[bytes]) -> Iterator[Chunk]:
        rest = b""
        while block := stream.read(limits.BLOCK_BYTES):
            *records, rest = (rest + block).split(b"\x1d")
            for record in records:
                yield Chunk(record + b"\x1d", ChunkKind.RECORD)
            if len(rest) > limits.MAX_RECORD_BYTES:
                raise limits.record_too_large()
        if rest:
            yield Chunk(rest, ChunkKind.RECORD if rest.strip() else ChunkKind.FILLER)

    def parse(self, chunk: Chunk) -> RawRecord:
        head, *bodies = chunk.data.decode("utf-8", "surrogateescape").split(TERMINATOR)
        tags = [head[start : start + 3] for start in range(24, len(head), 12)]
        if not tags or len(tags) != len(bodies) - 1:
            return unreadable(Text("the directory does not match the fields"))
        return checked_record(head[:24], tags, bodies[:-1])

    def rewrite(self, chunk: Chunk, record: RawRecord, revision: Revision) -> bytes:
        assert revision.leader
        old = chunk.data.split(b"\x1e")[1:]
        directory = area = b""
        for origin, tag, body in revision.fields:
            kept = origin is not None and body == record.bodies[origin]
            field = (old[origin or 0] if kept else body.encode()) + b"\x1e"
            directory += b"%s%04d%05d" % (tag.encode(), len(field), len(area))
            area += field
        base, leader = 25 + len(directory), revision.leader.encode()
        head = b"%05d%s%05d%s" % (base + len(area) + 1, leader[5:12], base, leader[17:])
        return head + directory + b"\x1e" + area + b"\x1d"
