"""Rules for what fields hold: numbers, codes, agreement between fields, and punctuation."""

from typing import Any

from marclint import RuleSet, Setting

RULE_SETS: list[RuleSet] = []
SETTINGS: list[Setting[Any]] = []
