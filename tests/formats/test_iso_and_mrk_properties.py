"""What holds for any records, in ISO 2709 and MARCMaker, however they are encoded."""

import pytest
from formats.reading import File, iso, mrk
from hypothesis import given, settings
from hypothesis import strategies as st

from marclint.formats.shared.splice import same_text

SEEDED = settings(derandomize=True, deadline=None, max_examples=50)
WORDS = {
    "utf-8": [word.encode() for word in ("sol", " ", "é", "e\u0301", "Мир", "中", "\\", "{")],
    "marc-8": [b"sol", b" ", b"\xe2e", b"\xebi\xeca", b"\x1b,NmIR\x1bs", b"\x1b$1!04\x1b(B"],
    "mrk": [word.encode() for word in ("sol", " a", "é", "{dollar}", "{bsol}", "x\r\n y")],
    "mnemonics": [b"sol", b"{acute}e", b"{eacute}", b"{esc}(NmIR{esc}(B", b"&#x0259;", b"x\r\n y"],
}
each_kind = pytest.mark.parametrize("kind", WORDS)


def records(kind):
    value = st.lists(st.sampled_from(WORDS[kind]), min_size=1, max_size=4).map(b"".join)
    body = st.lists(value, min_size=1, max_size=3).map(lambda v: b"10$a" + b"$b".join(v))
    field = st.tuples(st.sampled_from(["100", "245", "500", "CAT"]), body)
    return st.lists(field, min_size=1, max_size=4).map(lambda found: [("001", b"id"), *found])


def written(kind, fields):
    label = "a" if kind in ("utf-8", "mrk") else " "
    if kind in ("utf-8", "marc-8"):
        return iso(*fields, label=label)
    return mrk(*(f"={tag}  {body.decode()}" for tag, body in fields), label=label, end="\r\n")


@each_kind
@SEEDED
@given(st.data())
def test_reading_and_writing_is_the_identity(kind, data):
    content = written(kind, data.draw(records(kind)))
    file = File(content)
    assert file.kinds == []
    assert file.rewrite() == b"".join(chunk.data for chunk in file.chunks) == content


@each_kind
@SEEDED
@given(st.data())
def test_an_edit_changes_only_its_field(kind, data):
    fields = data.draw(records(kind))
    file = File(written(kind, fields))
    index = data.draw(st.integers(1, len(fields) - 1))
    body = file.record.bodies[index]
    value = body[4:].partition("\x1f")[0]
    start = data.draw(st.integers(0, len(value)))
    end = data.draw(st.integers(start, len(value)))
    text = data.draw(st.sampled_from(["", ".", " à", "$5", "{acute}", "Ж", "\x1fcby"]))
    new = body[: 4 + start] + text + body[4 + end :]

    content = file.edit(index, body, new)

    assert same_text(File(content).record.bodies[index], new)
    if file.format.is_text:
        edited = content.split(b"\r\n=")[index + 1].removesuffix(b"\r\n\r\n")[5:]
        fields[index] = (fields[index][0], edited)
        assert content == written(kind, fields)
    else:
        before, after = written(kind, fields).split(b"\x1e")[1:], content.split(b"\x1e")[1:]
        assert before[:index] + before[index + 1 :] == after[:index] + after[index + 1 :]
        assert File(content).kinds == []


@each_kind
@SEEDED
@given(st.data())
def test_damage_to_one_record_spares_the_others(kind, data):
    first, victim, last = (written(kind, data.draw(records(kind))) for _ in range(3))
    # A text record keeps the line ends that part it from the next.
    size = len(victim) - 4 * victim.startswith(b"=")
    start = data.draw(st.integers(0, size))
    end = data.draw(st.integers(start, size))
    noise = data.draw(st.binary(max_size=4) | st.sampled_from([b"\x1d", b"\x1e", b"\n", b"\x1b"]))
    content = first + victim[:start] + noise + victim[end:] + last

    file = File(content)

    assert b"".join(chunk.data for chunk in file.chunks) == content
    assert file.record_chunks[0].data == first
    assert file.record_chunks[-1].data == last


@each_kind
@SEEDED
@given(st.data())
def test_cutting_a_file_spares_the_records_before(kind, data):
    first, last = (written(kind, data.draw(records(kind))) for _ in range(2))
    file = File(first + last[: data.draw(st.integers(0, len(last)))])
    assert file.records[0].bodies == File(first).record.bodies
