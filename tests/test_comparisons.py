"""The scripts that compare findings with a saved run and with the peers' messages."""

import importlib
import subprocess
import sys
from pathlib import Path

import pytest

from marclint.marc21.rules.examples import BOOK

BENCHMARKS = Path(__file__).parent.parent / "benchmarks"


def counts(*arguments):
    command = [sys.executable, BENCHMARKS / "counts.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8", check=False)


@pytest.fixture
def missed(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return importlib.import_module("missed")


def test_counts_show_what_came_and_went(tmp_path):
    folder, saved = tmp_path / "records", tmp_path / "run.json"
    folder.mkdir()
    (folder / "a.mrk").write_text(BOOK.replace("9780306406157", "9780306406158"))
    assert counts(folder, "--save", saved).stdout.splitlines()[1].split() == ["MRC101", *"111"]
    assert counts(folder, "--compare", saved).returncode == 0

    (folder / "a.mrk").write_text(BOOK.replace("New York :", "New York"))
    changed = counts(folder, "--compare", saved)
    assert changed.returncode == 1
    assert "+ PUN002 warning: records/a.mrk, record 1, 264" in changed.stdout
    assert "- MRC101 error: records/a.mrk, record 1, 020" in changed.stdout


def test_counts_refuse_what_is_no_saved_run(tmp_path):
    (tmp_path / "run.json").write_text('{"findings": []}')
    done = counts(tmp_path, "--compare", tmp_path / "run.json")
    assert done.returncode == 2
    assert "is not a saved run" in done.stderr


@pytest.mark.parametrize(
    ("text", "finding", "expected"),
    [
        ("Subfield a has bad checksum, 0306406153.", ("020", "MRC101"), True),
        ("Subfield a has bad checksum, 0306406153.", ("020", "MRC301"), False),
        ("Subfield _a is not repeatable.", ("020", "MRC007"), True),
        ("Subfield _a is not repeatable.", ("245", "MRC007"), False),
        ("Subfield z is numerically valid.", ("020", "MRC101"), False),
    ],
)
def test_a_message_is_matched_by_tag_and_rule(missed, text, finding, expected):
    message = missed.peers.Message(1, "020", text)
    kind = missed.kind_of(message, missed.read_kinds())
    assert missed.is_matched(message, kind, {finding}) is expected


def test_a_new_message_is_a_kind_that_nothing_answers(missed):
    message = missed.peers.Message(1, "250", "Edition 'x' is odd.")
    kind = missed.kind_of(message, missed.read_kinds())
    assert (kind.name, kind.codes) == ("Edition … is odd.", ())
