from pathlib import Path

import pytest

from marclint.testing import load_cases, rule_examples


@pytest.mark.parametrize("case", load_cases(Path(__file__).parent) + rule_examples("MAP"), ids=str)
def test_case(case):
    case.verify()
