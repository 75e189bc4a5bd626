"""ISO 2709 and MARCMaker files from many libraries and tools."""

import shutil
import subprocess
from unicodedata import normalize

import pytest
from formats.reading import File, listed
from shared_files import RECORDS, needs_shared

from marclint.formats.source import open_source
from marclint.model.raw import ProblemKind, RevisedField, Revision

pytestmark = needs_shared


@pytest.mark.parametrize("name", [*listed("iso2709"), *listed("mrk")])
def test_every_byte_is_in_a_chunk(name):
    with (RECORDS / name).open("rb") as stream:
        chunks = [chunk.data for chunk in open_source(stream).chunks()]
    assert b"".join(chunks) == (RECORDS / name).read_bytes()


@pytest.mark.parametrize(
    ("one", "other", "differing"),
    [
        # These few hold broken escape sequences, which were converted into other garbage.
        ("gpo-twins/gpo-nbs_monograph_marc8.mrc", "gpo-twins/nbs_monograph_utf8.mrc", 1),
        (
            "gpo-twins/gpo-nist_special_publication_marc8.mrc",
            "gpo-twins/nist_special_publication_utf8.mrc",
            5,
        ),
        ("gpo-twins/gpo-nistir_marc8.mrc", "gpo-twins/nistir_utf8.mrc", 0),
        ("mrk/Tuatara.mrk", "mrk/Tuatara.mrc", 0),
        ("mrk/marc_sample_data.mrk", "mrk/marc_sample_data.mrc", 0),
        ("marc4j/brkrtest.mrk", "marc4j/brkrtest.mrc", 0),
        ("marc4j/brkrtest.mrk8", "marc4j/brkrtest.mrc", 0),
        ("marc4j/brkrtest_UTF8.mrc", "marc4j/brkrtest.mrc", 0),
    ],
)
def test_twins_have_the_same_text(one, other, differing):
    def text(record):
        return record.tags, [normalize("NFC", body) for body in record.bodies]

    ones, others = (File((RECORDS / "formats" / n).read_bytes()).records for n in (one, other))
    unlike = [a for a, b in zip(ones, others, strict=True) if text(a) != text(b)]
    assert [a.problems[0].kind for a in unlike] == [ProblemKind.UNDECODABLE] * differing


def with_a_stop_everywhere(file):
    """The file with every field that may be changed changed, and all repairs made."""
    changed = {}
    for chunk, record in list(zip(file.record_chunks, file.records, strict=True))[:40]:
        if record.leader and not record.frozen:
            pairs = enumerate(zip(record.tags, record.bodies, strict=True))
            fields = [RevisedField(i, tag, b + "." * ("\x1f" in b)) for i, (tag, b) in pairs]
            revision = Revision(record.leader, fields, frozenset(ProblemKind))
            data = changed[chunk.data] = file.format.rewrite(chunk, record, revision)
            assert file.format.parse(chunk._replace(data=data)).bodies == [f.body for f in fields]
    return b"".join(changed.get(chunk.data, chunk.data) for chunk in file.chunks)


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz is not installed")
@pytest.mark.parametrize("name", [name for name in listed("iso2709") if "bench/" not in name])
def test_yaz_has_no_new_complaints(name, tmp_path):
    def complaints(path):
        run = subprocess.run(["yaz-marcdump", "-n", path], capture_output=True, check=False)
        return len((run.stdout + run.stderr).splitlines())

    path = tmp_path / "changed.mrc"
    path.write_bytes(with_a_stop_everywhere(File((RECORDS / name).read_bytes())))
    assert complaints(path) <= complaints(RECORDS / name)
