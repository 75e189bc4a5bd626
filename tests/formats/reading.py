"""Write small files without the code under test, and read and edit them with it."""

import csv
import io
from unicodedata import normalize

from shared_files import RECORDS

from marclint.formats.shared.base import ChunkKind
from marclint.formats.source import open_source
from marclint.model.errors import NotMarcError
from marclint.model.raw import DELIMITER, RevisedField, Revision, Span

LEADER = "00000nam a2200000 i 4500"


def iso(*fields, label="a", order=None):
    """A record from (tag, bytes) pairs, with $ for the delimiter in all but escape sequences."""
    bodies = [b.replace(b"$", b"\x1f").replace(b"\x1b\x1f", b"\x1b$") + b"\x1e" for _, b in fields]
    starts, area = {}, b""
    for index in order or range(len(fields)):
        starts[index] = len(area)
        area += bodies[index]
    directory = b"".join(
        b"%s%04d%05d" % (tag.encode(), len(bodies[i]), starts[i])
        for i, (tag, _) in enumerate(fields)
    )
    base = 24 + len(directory) + 1
    leader = b"%05dnam %s22%05d i 4500" % (base + len(area) + 1, label.encode(), base)
    return leader + directory + b"\x1e" + area + b"\x1d"


def mrk(*lines, label="a", end="\n"):
    leader = "=LDR  " + (LEADER[:9] + label + LEADER[10:]).replace(" ", "\\")
    return end.join([leader, *lines, "", ""]).encode()


class Pipe(io.RawIOBase):
    """Cannot seek, and gives a few bytes at a time."""

    def __init__(self, data):
        self._data = io.BytesIO(data)

    def read(self, size):
        return self._data.read(min(size, 7))


class File:
    def __init__(self, content, **options):
        self.data = content.encode() if isinstance(content, str) else content
        self.source = open_source(io.BytesIO(self.data), **options)
        self.format = self.source.format
        self.chunks = list(self.source.chunks())
        parsed = [(c, self.format.parse(c)) for c in self.chunks if c.kind is not ChunkKind.FILLER]
        self.parsed = parsed
        self.problems = [problem for _, record in parsed for problem in record.problems]
        self.kinds = [problem.kind.name for problem in self.problems]
        self.record_chunks = [chunk for chunk, _ in parsed if chunk.kind is ChunkKind.RECORD]
        self.records = [record for chunk, record in parsed if chunk.kind is ChunkKind.RECORD]

    @property
    def record(self):
        (record,) = self.records
        return record

    @property
    def fields(self):
        record = self.records[0]
        return [RevisedField(i, t, record.bodies[i]) for i, t in enumerate(record.tags)]

    @property
    def texts(self):
        """The first record's bodies, composed, with $ for the delimiter."""
        return [normalize("NFC", body).replace("\x1f", "$") for body in self.records[0].bodies]

    def rewrite(self, fields=None, leader=None, repairs=()):
        """The first record, revised."""
        record = self.records[0]
        fields = self.fields if fields is None else fields
        revision = Revision(leader or record.leader, fields, frozenset(repairs))
        return self.format.rewrite(self.record_chunks[0], record, revision)

    def edit(self, index, old, new):
        fields = self.fields
        assert old in fields[index].body
        fields[index] = fields[index]._replace(body=fields[index].body.replace(old, new, 1))
        return self.rewrite(fields)

    def located(self, span):
        chunk = self.record_chunks[0]
        start, end = self.format.locate(chunk, self.records[0], span)
        return self.format.text(chunk.data)[start:end]

    @property
    def between_records(self):
        return b"".join(chunk.data for chunk in self.chunks if chunk.kind is not ChunkKind.RECORD)

    def listed(self, number=0):
        """A record's fields, with ‡ for the delimiter."""
        record = self.records[number]
        pairs = zip(record.tags, record.bodies, strict=True)
        return [f"{tag} {body}".replace(DELIMITER, "‡") for tag, body in pairs]

    def at(self, *span):
        """The text that a span of the first record is located at."""
        return self.located(Span(*span))

    def underlined(self):
        """The text at each problem that no field holds."""
        return [
            self.format.text(chunk.data)[slice(*problem.offsets)]
            for chunk, record in self.parsed
            for problem in record.problems
            if problem.offsets
        ]

    def revised(self, *fields, leader=None):
        """The file with these fields in its first record: an index keeps a field, a pair of an
        index and a text changes it, and a text adds one."""
        chunk, record = self.record_chunks[0], self.records[0]
        revised = []
        for field in fields:
            if isinstance(field, int):
                field = field, self.listed()[field]
            origin, text = (None, field) if isinstance(field, str) else field
            revised.append(RevisedField(origin, text[:3], text[4:].replace("‡", DELIMITER)))
        data = self.rewritten(chunk, record, Revision(leader or record.leader, revised))
        return b"".join(data if each is chunk else each.data for each in self.chunks)

    def rewritten(self, chunk, record, revision):
        """The chunk's new bytes, which must read back as the revision."""
        data = self.format.rewrite(chunk, record, revision)
        again = self.format.parse(chunk._replace(data=data))
        assert again.leader == revision.leader
        assert again.tags == [field.tag for field in revision.fields]
        assert again.bodies == [field.body for field in revision.fields]
        return data


def detected(content):
    try:
        return File(content).format.name
    except NotMarcError:
        return None


def listed(kind=""):
    """The public files of a format, or all, with their record counts."""
    if not RECORDS.is_dir():
        return {}
    with (RECORDS / "SOURCES.tsv").open(encoding="utf-8") as table:
        rows = csv.DictReader(table, delimiter="\t")
        return {row["file"]: int(row["records"]) for row in rows if row["format"].startswith(kind)}
