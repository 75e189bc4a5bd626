"""The options that decide how a file is checked, and how they are read from TOML."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property
from os.path import relpath
from pathlib import Path, PurePath
from typing import Any, TypeVar

from marclint.config import values
from marclint.i18n import LANGUAGES
from marclint.model.errors import naming
from marclint.model.finding import NOTE, WARNING, Level

T = TypeVar("T")
Selectors = tuple[str, ...]


@dataclass(eq=False)
class Config:
    """All the settings of a run.

    Plain data, so that it can be sent to a worker. docs/configuration.md explains each key.
    """

    source: str = ""
    """The file that it came from, for error messages."""
    folder: Path = field(default_factory=Path.cwd)
    profile: str = "auto"
    select: Selectors = ()
    ignore: Selectors = ()
    level: Level = NOTE
    fail_on: Level = WARNING
    levels: Mapping[str, Level] = field(default_factory=dict)
    trusted_fixes: Selectors = ()
    exclude: tuple[str, ...] = ()
    per_file_ignores: Mapping[str, Selectors] = field(default_factory=dict)
    per_field_ignores: Mapping[str, Selectors] = field(default_factory=dict)
    per_record_ignores: Mapping[str, Selectors] = field(default_factory=dict)
    catalogue: tuple[str, ...] = ()
    baseline: str | None = None
    encoding: str | None = None
    input_format: str | None = None
    lang: str | None = None
    plugins: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    house_rules: tuple[Mapping[str, Any], ...] = ()
    switched_off: Selectors = ()
    """Off however exactly `select` names them: from `per_file_ignores` or the command line."""
    shortcuts: bool = True
    """Whether to trust the `reads` and `hint` of rules. Tests compare both ways."""

    @cached_property
    def key(self) -> str:
        """A string that is equal for equal configurations, in any process."""
        return repr(self)

    def excludes(self, path: Path) -> bool:
        return any(self._matches(path, pattern) for pattern in self.exclude)

    def for_file(self, path: Path) -> Config:
        ignores = self.per_file_ignores.items()
        off = [code for pattern, codes in ignores if self._matches(path, pattern) for code in codes]
        return replace(self, switched_off=(*self.switched_off, *off)) if off else self

    def _matches(self, path: Path, pattern: str) -> bool:
        """Whether a path matches a pattern.

        A pattern with a slash starts at the configuration's folder; others match any name.
        """
        relative = PurePath(relpath(path, self.folder))
        pattern = pattern.rstrip("/")
        if "/" not in pattern:
            return any(fnmatchcase(name, pattern) for name in relative.parts)
        pattern = pattern.removeprefix("./").removeprefix("/")
        forms = {pattern, pattern.replace("**/", "")}
        places = (place.as_posix() for place in (relative, *relative.parents))
        return any(fnmatchcase(place, form) for place in places for form in forms)


def _table_of(parse: Callable[[object], T]) -> Callable[[object], dict[str, T]]:
    def parse_table(value: object) -> dict[str, T]:
        parsed = {}
        for key, item in values.table(value).items():
            with naming(key):
                parsed[key] = parse(item)
        return parsed

    return parse_table


KEYS: dict[str, Callable[[object], Any]] = {
    "profile": values.string,
    "select": values.strings,
    "ignore": values.strings,
    "level": values.level,
    "fail-on": values.level,
    "levels": _table_of(values.level),
    "trusted-fixes": values.strings,
    "exclude": values.strings,
    "per-file-ignores": _table_of(values.strings),
    "per-field-ignores": _table_of(values.strings),
    "per-record-ignores": _table_of(values.strings),
    "catalogue": values.strings,
    "baseline": values.string,
    "encoding": values.string,
    "input-format": values.string,
    "lang": lambda value: values.choice(value, LANGUAGES),
    "plugins": _table_of(values.table),
    "house-rules": values.tables,
}


def parse_config(settings: object, folder: Path, source: str = "") -> Config:
    options = {}
    for key, value in values.table(settings, KEYS).items():
        with naming(key):
            options[key.replace("-", "_")] = KEYS[key](value)
    return Config(source=source, folder=folder, **options)


def override(config: Config, options: Mapping[str, Any]) -> Config:
    """Lay the command line's options over a file's. A new `select` starts afresh; `ignore` adds."""
    given = {name: value for name, value in options.items() if value not in (None, ())}
    if "select" in given:
        given.setdefault("ignore", ())
    elif "ignore" in given:
        given["switched_off"] = given.pop("ignore")
    return replace(config, **given) if given else config
