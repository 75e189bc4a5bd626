"""The built-in plugin: the file (FMT), MARC 21 (MRC) and ISBD punctuation (PUN)."""

from __future__ import annotations

from typing import Any

from marclint import RuleSet, Setting, hookimpl
from marclint.marc21 import content, storage


@hookimpl
def marclint_rules() -> list[RuleSet]:
    return [storage.rules, *content.RULE_SETS]


@hookimpl
def marclint_settings() -> list[Setting[Any]]:
    return [*content.SETTINGS]
