"""Finds the slips in a plugin's translations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from string import Formatter

from marclint.engine.plugins.source_texts import texts_in
from marclint.i18n import CATALOGUE, read_catalogue
from marclint.model.errors import within
from marclint.model.rules import Rule
from marclint.model.text import Text

_parse = Formatter().parse


def translation_slips(folder: Path, language: str, rules: Iterable[Rule]) -> Iterator[Text]:
    catalogue = read_catalogue(folder, language)
    if catalogue is None:
        path = folder / CATALOGUE.format(language=language)
        yield Text("{path} cannot be read, so its messages stay in English", path=path)
        return
    for english, translation in catalogue.items():
        # The key of a plural form is a tuple, and such entries are never used.
        if isinstance(english, str) and _has_wrong_placeholder(english, translation):
            slip = Text(
                'the translation "{translation}" has a placeholder that "{english}" lacks; '
                "where it cannot be filled in, the English is shown",
                translation=translation,
                english=english,
            )
            codes = [rule.code for rule in rules if english in texts_in(rule.check)]
            yield within(Text("rule {code}", code=codes), slip) if codes else slip


def _has_wrong_placeholder(english: str, translation: str) -> bool:
    allowed, used = _placeholders(english), _placeholders(translation)
    return allowed is not None and (used is None or not used <= allowed)


def _placeholders(template: str) -> set[str] | None:
    """The names in a template's braces; None if a brace has no partner."""
    try:
        return {name for _, name, _, _ in _parse(template) if name is not None}
    except ValueError:
        return None
