"""Links from findings to their rules' pages, which are written into the user's cache folder."""

from __future__ import annotations

import os
import sys
from hashlib import blake2b
from pathlib import Path

from marclint.engine.check.linter import Linter
from marclint.engine.run.atomic_write import replacing
from marclint.model.errors import MarclintError
from marclint.model.text import Translate
from marclint.reports.rule_pages import rule_markdown


class RuleLinks:
    def __init__(self, linter: Linter, translate: Translate) -> None:
        self._linter, self._translate = linter, translate
        self._links: dict[str, str | None] = {}

    def to(self, code: str) -> str | None:
        """The address of a rule's page; None if the page cannot be written."""
        if code not in self._links:
            try:
                self._links[code] = self._write(code).as_uri()
            except (MarclintError, OSError, RuntimeError):
                self._links[code] = None
        return self._links[code]

    def _write(self, code: str) -> Path:
        page = rule_markdown(self._linter.rules[code], self._translate).encode()
        # Projects differ in language, levels and house rules, and may be open at once.
        version = blake2b(page, digest_size=6).hexdigest()
        path = _cache_folder().absolute() / "marclint" / "rules" / f"{code}-{version}.md"
        if not path.is_file():
            with replacing(path) as out:
                out.write(page)
        return path


def _cache_folder() -> Path:
    if named := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        return Path(named)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
