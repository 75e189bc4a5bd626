"""The rules hold up, and their fixes settle, on seeded damage to the records of the cases."""

import random
from pathlib import Path

import pytest

from marclint.testing import check_text, fix_text

LINES = sorted(
    {
        line
        for path in Path(__file__).parent.glob("*.cases")
        for line in path.read_text(encoding="utf-8").splitlines()
        if line.startswith("=") and line[1:4].isdigit() and line[1:4] >= "100"
    }
)
SCRAPS = [*"[]().,:;=-&'²", " ", "", "$", "$a", "$n", "$p", "$t", "$v", "$d", "[sic]", "[i.e. x]"]
HEADS = [
    "=LDR  00000nas\\a2200000\\a\\4500\n=008  040312s2003",
    "=LDR  00000nam\\a2200000\\a\\4500\n=041  0\\$acat",
    "=LDR  00000nz\\\\a2200000n\\\\4500\n=008  040312nn\\acnaa",
]


def damaged(line, chance):
    for _ in range(chance.choice([0, 0, 1, 2])):
        start = chance.randrange(8, len(line) + 1)
        line = line[:start] + chance.choice(SCRAPS) + line[start + chance.choice([0, 1, 99]) :]
    return line


def record(chance):
    by_tag = {}
    for line in LINES:
        by_tag.setdefault(line[1:4], []).append(line)
    tags = sorted(chance.sample(sorted(by_tag), 12))
    fields = [damaged(chance.choice(by_tag[tag]), chance) for tag in tags]
    return "\n".join([chance.choice(HEADS), *fields, ""])


@pytest.mark.parametrize("seed", range(4))
def test_fixes_settle(seed):
    chance = random.Random(seed)
    text = "\n".join(record(chance) for _ in range(100))
    fixed = fix_text(text, select=["AAC"], unsafe=True)
    assert fixed != text
    assert [found for found in check_text(fixed, select=["AAC"]) if found.fix] == []
