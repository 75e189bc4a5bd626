"""The built-in plugin: the file (FMT), MARC 21 (MRC) and ISBD punctuation (PUN)."""

from __future__ import annotations

from typing import Any

from pymarc import Field

from marclint import Context, Place, RuleSet, Setting, Settings, Text, hookimpl
from marclint.marc21 import (
    content,
    designators,
    empty,
    fixed,
    garbled,
    linkage,
    obsolete,
    occurrences,
    spacing,
    storage,
    typing_slips,
)
from marclint.marc21.tables import SCHEMAS, edition
from marclint.marc21.tags import KIND_NAMES


@hookimpl
def marclint_rules() -> list[RuleSet]:
    structure = (fixed, designators, obsolete, occurrences, empty, linkage)
    text = (spacing, garbled, typing_slips)
    return [*(module.rules for module in (storage, *structure, *text)), *content.RULE_SETS]


@hookimpl
def marclint_settings() -> list[Setting[Any]]:
    return [*SCHEMAS.values(), *content.SETTINGS]


@hookimpl
def marclint_explain(thing: str, settings: Settings) -> list[Text]:
    from marclint.marc21.describe import explain

    return [*explain(thing, settings)]


@hookimpl
def marclint_hover(ctx: Context, field: Field | None, at: Place | None) -> list[Text]:
    from marclint.marc21.describe import hover

    return [*hover(ctx, field, at)]


@hookimpl
def marclint_version_notes() -> list[Text]:
    notes = []
    for kind, name in KIND_NAMES.items():
        number, month = edition(kind)
        notes.append(
            Text(
                "MARC 21 {format} format: Update No. {number} ({month})",
                format=Text(name),
                number=number,
                month=month,
            )
        )
    return notes
