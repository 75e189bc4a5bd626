import subprocess
import sys

import pytest
from sample_records import PLAIN_ERROR, SAFE_NOTE, SAFE_WARNING, book, write

FAULTY = book(PLAIN_ERROR, SAFE_WARNING, SAFE_NOTE)


def codes_of(diagnostics):
    return [found.code for found in diagnostics]


def save(name, content):
    """In one step, or the server might catch the file half written."""
    write(".saving", content).replace(name)


@pytest.mark.asyncio
async def test_each_file_takes_its_projects_settings(start):
    write("marclint.toml", 'exclude = ["old"]\nper-file-ignores = { "b.mrk" = ["PUN"] }')
    write("other/pyproject.toml", '[tool.marclint]\nlevel = "error"')
    editor = await start()
    for name, expected in [
        ("a.mrk", ["MRC002", "PUN003", "MRC301"]),
        ("b.mrk", ["MRC002", "MRC301"]),
        ("old/a.mrk", []),
        ("other/a.mrk", ["MRC002"]),
    ]:
        assert codes_of(await editor.open(write(name, FAULTY))) == expected


@pytest.mark.asyncio
async def test_options_and_the_editors_folder_apply_to_a_buffer_that_is_no_file(start):
    write("marclint.toml", 'ignore = ["MRC002"]')
    editor = await start("--ignore", "PUN")
    assert codes_of(await editor.open("", FAULTY.decode(), "untitled:Untitled-1")) == ["MRC301"]


@pytest.mark.asyncio
async def test_the_projects_language_is_spoken(start, agree, findings):
    path = write("a.mrk", book("-337"))
    write("marclint.toml", 'lang = "ca"')
    (found,) = await (await start()).open(path)
    agree([found], path)
    assert found.message != findings("--lang", "en")[0]["message"]


@pytest.mark.asyncio
async def test_the_baseline_and_the_catalogue_count_and_are_followed(start, marclint):
    path = write("a.mrk", book(SAFE_WARNING))
    marclint("--write-baseline", "known.jsonl", path)
    write("reference/a.mrk", book(number="other"))
    write("marclint.toml", 'baseline = "known.jsonl"\ncatalogue = ["reference"]')
    editor = await start()
    assert await editor.open(path) == []
    assert await editor.actions(only=["quickfix"]) == []
    assert codes_of(await editor.replace("=300", f"{PLAIN_ERROR}\n=300")) == ["MRC002"]
    save("reference/b.mrk", book("=245  10$aAnother title."))
    assert "a different record in the catalogue" in (await editor.published())[0].message


@pytest.mark.asyncio
async def test_a_bad_configuration_is_one_message_and_a_mended_one_is_picked_up(start):
    editor = await start()
    assert len(await editor.open(write("a.mrk", FAULTY))) == 3
    save("marclint.toml", 'select = ["PUN03"]')
    assert await editor.published() == []
    assert await editor.replace("Ledger", "Ledgers") == []
    (message,) = editor.messages
    assert "marclint.toml" in message
    assert "PUN03" in message
    save("marclint.toml", 'select = ["PUN003"]')
    assert codes_of(await editor.published()) == ["PUN003"]


@pytest.mark.asyncio
async def test_a_named_configuration_and_its_word_list_are_followed(start):
    editor = await start("--config", "house.toml")
    assert await editor.open(write("a.mrk", book(r"=650  \0$aJazz."))) == []
    assert "house.toml" in editor.messages[0]
    write("terms.txt", "Blues\n")
    rule = 'code = "LOC001"\nmessage = "not ours"\nfield = "650$a"\nlist = "terms.txt"'
    save("house.toml", f"[[house-rules]]\n{rule}")
    assert codes_of(await editor.published()) == ["LOC001"]
    save("terms.txt", "Blues\nJazz\n")
    assert await editor.published() == []


def test_without_pygls_the_command_says_how_to_get_it():
    program = (
        "import sys; sys.modules['pygls'] = None\n"
        "from marclint.cli import main; sys.exit(main(['server']))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 2
    assert 'pip install ".[lsp]"' in done.stderr
