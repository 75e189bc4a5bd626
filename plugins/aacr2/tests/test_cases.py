from pathlib import Path

import pytest

from marclint.testing import load_cases


@pytest.mark.parametrize("case", load_cases(Path(__file__).parent), ids=str)
def test_case(case):
    case.verify()
