import shutil
import subprocess
from unicodedata import normalize

import pytest
from formats.reading import File, iso
from hypothesis import given, settings
from hypothesis import strategies as st
from pymarc.marc8_mapping import CODESETS

from marclint.formats.shared import marc8
from marclint.formats.shared.decoding import shown
from marclint.formats.shared.splice import same_text
from marclint.model.errors import CannotWriteError
from marclint.model.raw import RevisedField

BOTH_WAYS = [
    ("Cançó", b"Can\xf0c\xe2o"),
    ("col·lecció ©", b"col\xa8lecci\xe2o \xc3"),
    ("Nguyễn Trường", b"Nguy\xe3\xe4en Tr\xbd\xe1\xbcng"),
    ("i\u0361a n\u0360g", b"\xebi\xeca \xfan\xfbg"),
    ("Мой мир", b"\x1b(NmOJ MIR\x1b(B"),
    ("Київ", b"\x1b(NkI\x1b(QG\x1b(NW\x1b(B"),
    ("λόγος", b'\x1b(Sn"rdrw\x1b(B'),
    ("שלום", b"\x1b(2ylem\x1b(B"),
    ("كتاب", b"\x1b(3cJGH\x1b(B"),
    ("中 文", b"\x1b$1!04\x1b(B \x1b$1!BX\x1b(B"),
    ("H₂O m²", b"H\x1bb2\x1bsO m\x1bp2\x1bs"),
]
REFERENCES = [("ə’", b"&#x0259;&#x2019;"), ("😀", b"&#x1F600;"), ("&#x0259;", b"&#x0026;#x0259;")]


@pytest.mark.parametrize(("text", "data"), BOTH_WAYS + REFERENCES)
def test_both_ways(text, data):
    assert same_text(marc8.decode(data), text)
    assert marc8.encode(text) == marc8.encode(normalize("NFD", text)) == data


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x1b)N\xed\xc9\xd2\x1b)!E\xe2e", "Мирe\u0301"),
        (b"\x1b,NmIR\x1bs.", "Мир."),
        (b"\x1b$,1!04 !BX", "中 文"),
        (b"\x1bga\x1bs", "α"),
        (b"\x1b(NmIR\x1fbMir", "Мир\x1fbMir"),
        (b"\xe2\x1b(NA", "а\u0301"),
        (b"\xe2&#x0259;", "ə\u0301"),
        (b"\xebia", "i\ufe20a"),
        (b"\xeb\xebi\xec\xeca", "i\u0361\u0361a"),
        (b"\x88The \x89end", "\x98The \x9cend"),
        (b"&#x001E;&#xD800;", "&#x001E;&#xD800;"),
        (b"end\xe2\x1fbx", "end\ufffd\x1fbx"),
        (b"\x1f\xe2ax", "\x1f\ufffdax"),
        (b"\x1b$1!0\x1b(B.", "\ufffd\ufffd."),
    ],
)
def test_reading(data, text):
    assert shown(marc8.decode(data)) == text


def test_every_character_of_every_set_comes_back():
    points = {point for table in CODESETS.values() for point, _ in table.values() if point >= 0x20}
    for point in points:
        text = "a" + chr(point)
        assert same_text(marc8.decode(marc8.encode(text)), text), hex(point)


@pytest.mark.parametrize("text", ["\x1b(N", "\x1e", "\udce9"])
def test_what_cannot_be_written(text):
    with pytest.raises(CannotWriteError):
        marc8.encode(text)


@pytest.mark.parametrize(
    ("data", "old", "new", "expected"),
    [
        (b"\x1b,NmIR\x1bs", "р", "р.", b"\x1b,NmIR\x1bs."),
        (b"\x1b,NmIR\x1bs", "и", "э", b"\x1b,Nm\\R\x1bs"),
        (b"\x1b,NmIR.\x1bs", ".", "", b"\x1b,NmIR\x1b(B"),
        (b"\x1b(NmIR", "р", "р\x1fbx", b"\x1b(NmIR\x1b(B\x1fbx"),
        (b"&#x00e9;  x &#x00e9;", "  ", " ", b"&#x00e9; x &#x00e9;"),
        (b"&#x00e9;a", "éa", "éa\u0300", b"&#x00e9;\xe1a"),
        (b"\xe2ecole", "e", "E", b"\xe2Ecole"),
        (b"\xebi\xeca", "i", "I", b"\xebI\xeca"),
    ],
)
def test_an_edit_keeps_the_other_bytes(data, old, new, expected):
    data = b"10\x1fa" + data
    body = marc8.decode(data)
    assert marc8.reencode(data, body, body.replace(old, new, 1)) == b"10\x1fa" + expected


VALUES = st.text("ab .&#x;0é\u0301\u0323\u0361\ufe20\ufe21ơłЖйїό\u05d0\u05b7ب中한₂²ə", max_size=8)
BODIES = st.lists(VALUES, min_size=1, max_size=3).map(lambda v: "10\x1fa" + "\x1fb".join(v))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(BODIES, BODIES)
def test_any_text_and_any_edit_come_back(old, new):
    data = marc8.encode(old)
    assert same_text(marc8.decode(data), old)
    assert same_text(marc8.decode(marc8.reencode(data, marc8.decode(data), new)), new)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(b"ae \x1f\x88\x90\xa0\xb1\xe1\xe2\xf2\xfc\xfe\xff")).map(bytes))
def test_the_quick_reader_agrees_with_the_full_one(data):
    assert marc8.decode(data) == "".join(unit.text for unit in marc8.units(data))


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz is not installed")
def test_yaz_reads_what_is_written(tmp_path):
    file = File(iso(("001", b"1"), label=" "))
    notes = [RevisedField(None, "500", f"  \x1fa{text}\x1fbend") for text, _ in BOTH_WAYS]
    path = tmp_path / "written.mrc"
    path.write_bytes(file.rewrite(file.fields + notes))
    command = ["yaz-marcdump", "-f", "marc8", "-t", "utf8", path]
    run = subprocess.run(command, capture_output=True, check=True)
    lines = normalize("NFC", run.stdout.decode()).strip().splitlines()
    assert lines[1:] == ["001 1", *(f"500    $a {text} $b end" for text, _ in BOTH_WAYS)]
