import pytest
from sample_records import SAFE_WARNING, book, write
from written_records import written

pytestmark = pytest.mark.asyncio

# The fix of the 300 spans both its missing marks, and the accent between them.
ACCENTED = book(r"=300  \\$a184 pages$billustrations à part$c23 cm", r"=500  \\$aCafé.")
QUOTED = ACCENTED.decode().replace("à part", "“à part”")
MARC8 = ACCENTED.replace(b"nam a", b"nam  ").replace("à".encode(), b"\xe1a")
MARC8 = MARC8.replace("é".encode(), b"\xe2e")


def xml(label):
    return f'<?xml version="1.0" encoding="{label}"?>\n' + written("marcxml", ACCENTED)


@pytest.mark.parametrize(
    ("data", "shown_as"),
    [
        pytest.param(xml("ISO-8859-1").encode("latin-1"), "latin-1", id="xml in Latin-1"),
        pytest.param(xml("UTF-16").encode("utf-16"), "utf-16", id="xml in UTF-16"),
        pytest.param(xml("UTF-8").encode("utf-8-sig"), "utf-8-sig", id="xml with a mark"),
        pytest.param(xml("ISO-8859-1").encode(), "utf-8", id="wrongly declared"),
        pytest.param(QUOTED.encode("cp1252"), "cp1252", id="Windows-1252"),
        pytest.param(QUOTED.encode("cp1252"), "latin-1", id="Windows-1252 shown as Latin-1"),
        pytest.param(MARC8, "latin-1", id="MARC-8 shown as Latin-1"),
    ],
)
async def test_findings_and_saved_fixes_are_the_commands(start, agree, marclint, data, shown_as):
    path = write("records", data)
    editor = await start()
    agree(await editor.open(path, data.decode(shown_as)), path)
    fixed = await editor.fixed()
    marclint("--fix", path)
    assert fixed.encode(shown_as) == path.read_bytes() != data


async def test_an_unsaved_declaration_is_not_judged(start):
    editor = await start("--select", "FMT")
    assert await editor.open("new.xml", xml("ISO-8859-1")) == []


async def test_a_character_that_the_files_encoding_lacks_can_be_typed(start):
    editor = await start("--select", "FMT,PUN003")
    path = write("a.xml", xml("ISO-8859-1").encode("latin-1"))
    before = await editor.open(path, xml("ISO-8859-1"))
    assert await editor.replace("Café", "Cafŵ") == before != []


@pytest.mark.parametrize(
    ("data", "shown_as", "name"),
    [
        (QUOTED.encode("cp1252"), "utf-8", "Windows-1252"),
        (MARC8, "utf-8", "MARC-8"),
        (book(SAFE_WARNING, r"=500  \\$aCafé."), "latin-1", "UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_a_file_that_the_editor_misread_gets_a_message_and_no_fix(
    start, data, shown_as, name
):
    editor = await start()
    assert await editor.open(write("a.mrk", data), data.decode(shown_as, "replace")) == []
    assert await editor.actions(only=["quickfix", "source.fixAll"]) == []
    (message,) = editor.messages
    assert f"a.mrk: the file is {name}, but" in message
