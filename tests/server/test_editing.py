import json
import random
from pathlib import Path
from urllib.request import url2pathname

import pytest
from lsprotocol import types
from sample_records import (
    PLAIN_ERROR,
    SAFE_NOTE,
    SAFE_WARNING,
    SAFE_WARNING_FIXED,
    UNSAFE_ERROR,
    UNSAFE_ERROR_FIXED,
    book,
    iso_book,
    write,
)
from shared_files import ROOT
from written_records import FORMATS, written

pytestmark = pytest.mark.asyncio

# Python, but no editor, ends a line at U+2028 and U+0085.
AWKWARD = "=500  \\\\$a𝄞 é\u2028 x\x85y  z."
FAULTY = (
    book(AWKWARD, SAFE_WARNING, number="one")
    + book(number="two")
    + book(UNSAFE_ERROR, PLAIN_ERROR, "-337", number="one")
    + book(SAFE_NOTE, number="four")
)


@pytest.mark.parametrize("format", FORMATS)
async def test_after_any_edit_the_findings_and_fixes_are_the_commands(
    start, agree, marclint, format
):
    line_end = "\r\n" if FORMATS.index(format) % 2 else "\n"
    original = written(format, FAULTY).replace("\n", line_end)
    path = write("records", original)
    editor = await start()
    found = await editor.open(path)
    assert {"PUN003", "MRC101", "MRC002", "MRC301"} <= {each.code for each in found}
    agree(found, path)
    choice = random.Random(format).choice
    pieces = ["", "x", "  ", "𝄞", "é", "\u2028", "$", '"', "<", "}", line_end, line_end * 2]
    for _ in range(25):
        text = editor.text
        places = [n for n in range(200, len(text)) if text[n - 1] != "\r"]
        first = choice(range(len(places) - 3))
        found = await editor.edit(places[first], places[first + choice([0, 0, 3])], choice(pieces))
        agree(found, write(path, editor.text))
    await editor.edit(0, len(editor.text), original + original[:300])
    marclint("--fix", write("copy", editor.text))
    assert await editor.fixed() == Path("copy").read_bytes().decode() != editor.text
    assert editor.messages == []


@pytest.mark.parametrize("units", ["utf-8", "utf-16", "utf-32"])
async def test_ranges_count_the_units_that_the_editor_chose(start, units):
    editor = await start("--select", "MRC301", like="neovim", units=units)
    records = json.loads(written("json", book(r"=500  \\$a𝄞 é") + book(r"=500  \\$a𝄞 é  z")))
    (found,) = await editor.open("a.json", "\ufeff" + json.dumps(records, ensure_ascii=False))
    assert editor.at(found.range) == "  "
    (found,) = await editor.replace("é  z", "é  z 𝄞")
    assert await editor.fixed() == editor.text.replace("é  z", "é z")
    assert editor.at((await editor.hover(editor.text.index("é  z"))).range) == '{"a": "𝄞 é  z 𝄞"}'
    assert await editor.replace("é  z", "é z") == []


async def test_a_finding_follows_the_record_that_it_is_tied_to(start):
    editor = await start()
    text = book(number="x") + book(number="y") + book(r"=500  \\$aOther.", number="y")
    (found,) = await editor.open("a.mrk", text.decode())
    assert "record 2" in found.message
    (found,) = await editor.edit(0, 0, book(number="new").decode())
    assert "record 3" in found.message
    assert await editor.replace("=001  y", "=001  z") == []


async def test_quick_fixes_are_for_the_cursors_line_and_say_when_they_are_unsafe(start):
    editor = await start()
    await editor.open("a.mrk", (book(number="a") + book(SAFE_WARNING, UNSAFE_ERROR)).decode())
    for old, new, is_safe in [
        (SAFE_WARNING, SAFE_WARNING_FIXED, True),
        (UNSAFE_ERROR, UNSAFE_ERROR_FIXED, False),
    ]:
        cursor = editor.position(editor.text.index(old))
        (action,) = await editor.actions(types.Range(cursor, cursor), only=["quickfix"])
        assert editor.after(action) == editor.text.replace(old, new)
        assert (action.is_preferred, "(unsafe)" in action.title) == (is_safe, not is_safe)


@pytest.mark.parametrize(("like", "waits"), [("neovim", True), ("emacs", False)])
async def test_fix_all_is_worked_out_when_it_is_chosen_if_the_editor_allows(start, like, waits):
    editor = await start(like=like)
    await editor.open("a.mrk", book(SAFE_WARNING, UNSAFE_ERROR).decode())
    action = (await editor.actions())[-1]
    assert (action.edit is None) == waits
    if waits:
        action = await editor.client.code_action_resolve_async(action)
    assert editor.after(action) == book(SAFE_WARNING_FIXED, UNSAFE_ERROR).decode()
    await editor.replace(SAFE_WARNING, SAFE_WARNING_FIXED)
    assert [action.kind for action in await editor.actions()] == ["quickfix"]
    assert await editor.actions(only=["source.fixAll"]) == []


async def test_a_finding_links_to_its_rules_page(start):
    editor = await start()
    (found,) = await editor.open("a.mrk", book(SAFE_WARNING).decode())
    page = Path(url2pathname(found.code_description.href.removeprefix("file://")))
    assert page.is_relative_to(Path(".cache").absolute())
    assert page.read_text("utf-8").startswith("# PUN003\n")
    assert found.severity == types.DiagnosticSeverity.Warning


async def test_findings_come_without_a_link_if_the_cache_cannot_be_written(start):
    write(".cache", "a file")
    editor = await start()
    (found,) = await editor.open("a.mrk", book(SAFE_WARNING).decode())
    assert found.code_description is None


async def test_hover_names_what_is_under_the_cursor_in_every_format(start):
    editor = await start()
    records = book(number="a") + book(r"=246  37$aTides$fspring", "008/35=cat", "008/00=991231")
    for format in FORMATS:
        await editor.open(format, text := written(format, records))
        field = text.rindex("246")
        for offset, expected in [
            (field, "246: Varying Form of Title (repeatable)"),
            (text.index("7", field), "7: Running title"),
            (text.index("spring"), "$f: Date or sequential designation (not repeatable)"),
            (text.index("991231") + 36, "cat: Catalan"),
            (text.rindex("00000nam") + 6, "a: Language material"),
        ]:
            contents = (await editor.hover(offset)).contents
            assert contents.value.split("\n")[-1] == expected, format
            assert contents.kind == types.MarkupKind.PlainText
        assert await editor.hover(len(text)) is None


async def test_hover_spells_out_a_call_number(start):
    editor = await start()
    await editor.open(ROOT / "examples/records/sound.mrk")
    shown = await editor.hover(editor.text.index("=091") + 10)
    assert "call number of a sound recording" in shown.contents.value


async def test_a_half_typed_first_line_does_not_stop_the_checks(start):
    editor = await start()
    await editor.open("a.mrk", (book(number="a") + book(SAFE_WARNING)).decode())
    assert "PUN003" in [found.code for found in await editor.edit(0, 0, "<")]
    assert await editor.edit(0, len(editor.text), "= A heading\n\nAnd some prose.\n") == []


async def test_what_is_not_marc_text_gets_nothing(start):
    editor = await start()
    others = ["", "# Notes\n", '{"name": "x"}', "<html></html>", iso_book(PLAIN_ERROR).decode()]
    for number, text in enumerate(others):
        assert await editor.open(f"other{number}", text) == []
        assert (await editor.actions(), await editor.hover(0)) == ([], None)
    assert editor.messages == []


async def test_closing_a_file_clears_its_findings(start):
    editor = await start()
    assert await editor.open("a.mrk", book(PLAIN_ERROR).decode())
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(editor.identifier))
    assert await editor.published() == []
