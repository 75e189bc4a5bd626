"""Files from many libraries and tools, through the whole engine."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest
from formats.reading import File, listed
from shared_files import RECORDS, needs_shared

from marclint.config.options import Config
from marclint.engine.run.chunks import Job
from marclint.engine.run.in_memory import lint_bytes

pytestmark = needs_shared

# The list leaves out this file's last record, which is cut off. Unreadable records count.
COUNTS = listed() | {"formats/marc4j/008008027.mrc": 19}
LARGE = 60_000
"""A larger file is only counted, to keep the tests quick."""


def count(marclint, *arguments):
    done = marclint("--format", "sarif", "--jobs", "1", *arguments)
    assert done.status < 2, done.err
    return json.loads(done.out)["runs"][0]["properties"]["records"]


@pytest.mark.parametrize("name", COUNTS)
def test_a_fix_keeps_every_record_and_the_bytes_of_the_unfixed(marclint, name):
    if COUNTS[name] > 100 or (RECORDS / name).stat().st_size > LARGE:
        assert count(marclint, "--select", "FMT", RECORDS / name) == COUNTS[name]
        return
    copy = Path(shutil.copyfile(RECORDS / name, "copy"))
    before, inode = copy.read_bytes(), copy.stat().st_ino
    assert count(marclint, "--fix", "--unsafe-fixes", copy) == COUNTS[name]
    after, stamp = copy.read_bytes(), copy.stat()
    assert (after == before) == (stamp.st_ino == inode)

    linted = lint_bytes(before, Job(Config(), "unsafe"))
    fixed = {record.number for record in linted.records if record.applied}
    old, new = File(before), File(after)
    pairs = enumerate(zip(old.record_chunks, new.record_chunks, strict=True), 1)
    assert {number for number, (was, now) in pairs if was.data != now.data} <= fixed
    assert old.between_records == new.between_records

    assert count(marclint, "--fix", "--unsafe-fixes", copy) == COUNTS[name]
    assert (copy.read_bytes(), copy.stat().st_mtime_ns) == (after, stamp.st_mtime_ns)


@pytest.mark.parametrize(
    ("one", "other", "differing"),
    [
        # The differing records hold broken escape sequences, converted into other garbage.
        ("gpo-twins/gpo-nbs_monograph_marc8.mrc", "gpo-twins/nbs_monograph_utf8.mrc", {25}),
        ("gpo-twins/nbs_monograph.xml", "gpo-twins/nbs_monograph_utf8.mrc", {25}),
        (
            "gpo-twins/gpo-nist_special_publication_marc8.mrc",
            "gpo-twins/nist_special_publication_utf8.mrc",
            {565, 568, 577, 578, 579},
        ),
        ("gpo-twins/gpo-nistir_marc8.mrc", "gpo-twins/nistir_utf8.mrc", set()),
        ("mrk/Tuatara.mrk", "mrk/Tuatara.mrc", set()),
        ("mrk/Tuatara.xml", "mrk/Tuatara.mrc", set()),
        ("mrk/marc_sample_data.mrk", "mrk/marc_sample_data.mrc", set()),
    ],
)
def test_twins_give_the_same_findings(one, other, differing):
    def findings(name):
        records = lint_bytes((RECORDS / "formats" / name).read_bytes(), Job(Config())).records
        return Counter(
            (record.number, result.code, record.content.tag_at(result.span))
            for record in records
            for result in record.findings
            if not result.code.startswith("FMT") and record.number not in differing
        )

    ones, others = findings(one), findings(other)
    assert ones
    assert (ones - others, others - ones) == ({}, {})
