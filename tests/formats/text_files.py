"""Read and edit a file held in memory. In these tests `‡` stands for the subfield delimiter."""

from formats.reading import File

from marclint.model.errors import NotMarcError
from marclint.model.raw import DELIMITER, RevisedField, Revision, Span


class TextFile(File):
    def __init__(self, content, **options):
        self.data = content.encode() if isinstance(content, str) else content
        super().__init__(self.data, **options)

    @property
    def parsed(self):
        return [(chunk, self.format.parse(chunk)) for chunk in self.chunks if chunk.kind]

    def listed(self, number=0):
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
        return TextFile(content).format.name
    except NotMarcError:
        return None
