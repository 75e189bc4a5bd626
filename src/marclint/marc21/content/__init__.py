"""Rules for what fields hold: numbers, codes, agreement between fields, and punctuation."""

from typing import Any

from marclint import RuleSet, Setting
from marclint.marc21.content import (
    carriers,
    codes,
    contents,
    control_numbers,
    final_stop,
    fixed_data,
    identifiers,
    isbn_issn,
    nonfiling,
    punctuation,
    sources,
    titles,
)

RULE_SETS: list[RuleSet] = [
    isbn_issn.rules,
    identifiers.rules,
    codes.rules,
    sources.rules,
    titles.rules,
    nonfiling.rules,
    fixed_data.rules,
    carriers.rules,
    contents.rules,
    control_numbers.rules,
    punctuation.rules,
    final_stop.rules,
]
SETTINGS: list[Setting[Any]] = [final_stop.FINAL_STOP]
