"""Chooses the language of messages and loads its gettext catalogues."""

from __future__ import annotations

import os
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

from marclint.model.text import Translate

LANGUAGES = ("en", "ca")
CATALOGUE = "locale/{language}/LC_MESSAGES/marclint.mo"


def locale_language() -> str:
    """The first language of the user's locale that marclint speaks."""
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    wanted = next(filter(None, names), None) or _system_locale()
    for name in wanted.lower().split(":"):
        language = name.replace("-", "_").replace(".", "_").replace("@", "_").partition("_")[0]
        if language in (*LANGUAGES, "catalan"):
            return language[:2]
    return "en"


def _system_locale() -> str:
    from locale import getlocale

    try:
        return getlocale()[0] or ""
    except ValueError:
        return ""


@cache
def translator(language: str, plugin_folders: tuple[Path, ...] = ()) -> Translate:
    """The core and each plugin keep their own catalogue. What none has stays in English."""
    if language == "en":
        return str
    translations = NullTranslations()
    for folder in (Path(__file__).parent, *plugin_folders):
        path = folder / CATALOGUE.format(language=language)
        if path.is_file():
            with path.open("rb") as catalogue:
                translations.add_fallback(GNUTranslations(catalogue))
    known: dict[str, str] = {"": ""}

    def translate(template: str) -> str:
        if template not in known:
            known[template] = translations.gettext(template)
        return known[template]

    return translate
