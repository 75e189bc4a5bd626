import pytest

from marclint.testing import rule_examples


@pytest.mark.parametrize("example", rule_examples(), ids=str)
def test_documented_example(example):
    example.verify()
