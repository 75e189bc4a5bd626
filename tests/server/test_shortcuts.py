"""What makes an edit quick must give what the long way gives."""

import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sample_records import book
from written_records import FORMATS, written

from marclint.config.options import Config
from marclint.engine.check.linter import linter_for
from marclint.engine.run.chunks import Job
from marclint.server import rechecking
from marclint.server.buffer import Buffer, Point
from marclint.server.splitting import split

RECORDS = b"".join(book(number=f"n{number}") for number in range(5))
texts = st.text("aé𝄞\r\n\u2028\x0c", max_size=8)


def opened(text, format, before=None):
    return split(text.encode(), format, None, before)


@given(texts, st.lists(st.tuples(st.integers(0, 30), st.integers(0, 4), texts), max_size=6))
def test_a_buffer_follows_edits(text, edits):
    def point(offset):
        *before, last = re.split(r"\r\n|\r|\n", text[:offset])
        return Point(len(before), len(last.encode()))

    buffer = Buffer(text, "utf-8")
    for first, length, new in edits:
        places = [n for n in range(len(text) + 1) if not n or text[n - 1 : n + 1] != "\r\n"]
        start, end = (places[min(n, len(places) - 1)] for n in (first, first + length))
        buffer.replace(point(start), point(end), new)
        text = text[:start] + new + text[end:]
        assert (buffer.text, buffer.end) == (text, point(len(text)))


@pytest.mark.parametrize("format", FORMATS)
def test_splitting_one_record_again_gives_the_chunks_of_the_whole_file(format):
    text = written(format, RECORDS)
    before = opened(text, format)
    choice = random.Random(format).choice
    pieces = ["", "x", "1", "é", " ", "\n", "\n\n", '"', "{", "]", "<!--", "</record>", "=LDR  "]
    shortcuts = 0
    for _ in range(150):
        start = choice(range(len(text)))
        edited = text[:start] + choice(pieces) + text[start + choice([0, 0, 1, 9]) :]
        after = opened(edited, format, before)
        assert after.chunks == opened(edited, format).chunks
        assert opened(text, format, after).chunks == before.chunks
        shortcuts += after.format is before.format
    assert 15 < shortcuts < 150


@pytest.mark.parametrize("format", FORMATS)
def test_only_changed_records_and_those_tied_to_them_are_checked_again(format, monkeypatch):
    checked = []
    check_chunk = rechecking.check_chunk

    def counting(linter, job, format, chunk, consultation):
        checked.append(consultation.number)
        return check_chunk(linter, job, format, chunk, consultation)

    monkeypatch.setattr(rechecking, "check_chunk", counting)
    checker = rechecking.Rechecker(Job(Config()), linter_for(Config()), None)
    last = book(r"=500  \\$aOther.", number="x")
    file = None
    for records, expected in [
        (RECORDS + last, [1, 2, 3, 4, 5, 6]),
        # Aleph writes a record's number on each of its lines.
        (book(number="new") + RECORDS + last, [1] if format != "aleph" else [*range(1, 8)]),
        (book(number="new") + RECORDS.replace(b"n1", b"x") + last, [3, 7]),
    ]:
        checked.clear()
        file = opened(written(format, records), format, file)
        checker.check(file.format, file.chunks)
        assert checked == expected
