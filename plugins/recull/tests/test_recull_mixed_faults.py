"""Records put together at random from the fields of the cases, whole or damaged."""

import random
from pathlib import Path

import pytest

from marclint.testing import check_text, fix_text
from marclint_recull.examples import FONS, SUBUNIT

FIELDS = sorted(
    {
        line.removeprefix("+")
        for path in Path(__file__).parent.glob("*.cases")
        for line in path.read_text(encoding="utf-8").splitlines()
        if line.startswith(("=", "+=")) and not line.startswith(("=LDR", "=001"))
    }
)


def damaged(line, chance):
    head, *subfields = line.split("$")
    if not subfields:
        return line[: chance.randint(7, len(line))]
    number = chance.randrange(len(subfields))
    code, value = subfields[number][0], subfields[number][1:]
    subfields[number] = code + chance.choice(["", " ", ".", "[]", "(", "<>", "٣", value[:3]])
    return "$".join([head, *chance.sample(subfields, chance.randint(1, len(subfields)))])


def mixed_record(chance):
    leader, *lines = chance.choice([FONS, FONS, FONS, SUBUNIT]).splitlines()
    for line in chance.sample(FIELDS, 12):
        if line[1:4] in ("008", "040", "245") or chance.random() < 0.7:
            lines = [old for old in lines if old[:4] != line[:4]]
        lines.append(damaged(line, chance) if chance.random() < 0.2 else line)
    return "\n".join([leader, *sorted(lines, key=lambda line: line[:4]), ""])


@pytest.mark.parametrize("seed", range(5))
def test_fixes_converge_beside_the_other_guides(seed):
    chance = random.Random(seed)
    text = "\n".join(mixed_record(chance) for _ in range(40))
    fixed = fix_text(text, unsafe=True, profile="bc")
    assert fixed != text
    assert fix_text(fixed, unsafe=True, profile="bc") == fixed
    left = check_text(fixed, profile="bc")
    assert [(f.code, f.record) for f in left if f.code.startswith("REC") and f.fix] == []
