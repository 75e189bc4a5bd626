from pathlib import Path

import pytest

from marclint.testing import load_cases, rule_examples, verify_snapshot

HERE = Path(__file__).parent
CASES = load_cases(HERE) + rule_examples("MAP")


@pytest.mark.parametrize("case", CASES, ids=str)
def test_case(case):
    case.verify()


def test_snapshot():
    verify_snapshot(CASES, HERE / "snapshot.txt")
