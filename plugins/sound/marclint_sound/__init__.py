"""Call numbers by the Diputació de Barcelona's *Classificació d'enregistraments sonors*."""

from __future__ import annotations

from typing import Any

from pymarc import Field

from marclint import Context, Place, RuleSet, Setting, Settings, Text, hookimpl, regex
from marclint_sound import agreement, notation
from marclint_sound.call_numbers import parse
from marclint_sound.explain import spell_out
from marclint_sound.scope import is_sound_recording, readable
from marclint_sound.settings import EXTRA_NUMBERS, TAG

_TAG_OR_NUMBER = regex(r"[0-9xX]{3}[a-z]?|[0-9]+")


@hookimpl
def marclint_rules() -> list[RuleSet]:
    return [notation.rules, agreement.rules]


@hookimpl
def marclint_settings() -> list[Setting[Any]]:
    return [TAG, EXTRA_NUMBERS]


@hookimpl
def marclint_explain(thing: str, settings: Settings) -> list[Text]:
    call = parse(thing)
    if call is None or _TAG_OR_NUMBER.fullmatch(thing.strip()):
        return []
    return list(spell_out(call, settings[EXTRA_NUMBERS]))


@hookimpl
def marclint_hover(ctx: Context, field: Field | None, at: Place | None) -> list[Text]:
    if field is None or not is_sound_recording(ctx):
        return []
    calls = (call for mark, call in readable(ctx) if mark.field is field)
    return [line for call in calls for line in spell_out(call, ctx.settings[EXTRA_NUMBERS])]
