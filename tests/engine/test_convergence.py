"""With all five guides on, no two fixes undo each other."""

import random
from collections import defaultdict

import pytest
from shared_files import ROOT

from marclint.testing import check_text, fix_text, load_cases

GUIDES = ("vinyl", "sound", "aacr2", "rda", "recull")
FOLDERS = [*(ROOT / "plugins" / guide / "tests" for guide in GUIDES), ROOT / "tests/marc21"]
EVERY_GUIDE = ["ALL", "VIN", "SND", "AAC", "RDA", "REC"]


@pytest.fixture(scope="module")
def records():
    """For each plugin, the first record of each of its cases, as lines."""
    texts = ([case.data.decode(errors="replace") for case in load_cases(f)] for f in FOLDERS)
    return [[t.split("\n\n")[0].split("\n") for t in found if t[:4] == "=LDR"] for found in texts]


def mixed_record(records, chance):
    """A record of one guide, with fields and leader codes from the cases of the others."""
    leader, *lines = chance.choice(chance.choice(records))
    by_tag = defaultdict(list)
    for line in lines:
        by_tag[line[1:4]].append(line)
    for _ in range(chance.randint(2, 6)):
        other_leader, *others = chance.choice(chance.choice(records))
        for line in chance.sample(others, min(len(others), chance.randint(1, 4))):
            by_tag[line[1:4]] = [*(by_tag[line[1:4]] if chance.random() < 0.3 else []), line]
        if chance.random() < 0.3:
            at = len("=LDR  ") + chance.choice([6, 7, 8, 18])
            leader = leader[:at] + other_leader[at : at + 1] + leader[at + 1 :]
    return "\n".join([leader, *(line for tag in sorted(by_tag) for line in by_tag[tag]), ""])


@pytest.mark.parametrize("seed", range(6))
def test_faults_of_several_guides_converge(records, seed):
    chance = random.Random(seed)
    select = EVERY_GUIDE if seed % 3 else ["ALL"]
    changed = 0
    for _ in range(250):
        record = mixed_record(records, chance)
        # It raises if a rule fails or the fixes do not settle.
        fixed = fix_text(record, unsafe=True, select=select)
        changed += fixed != record
        assert fix_text(fixed, unsafe=True, select=select) == fixed, record
        assert [found for found in check_text(fixed, select=select) if found.fix] == [], record
    assert changed > 125
